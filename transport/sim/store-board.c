/* The part of the simulator's store that comes from outside the chips: which chips a board file
 * has, and the signals on the chips' inputs and on the board's pins. */
#include "sim/store-private.h"

#define LAYOUT "layout"
#define INPUT_PINS "input-pins"
#define PINS "pins"
#define DRIVEN "driven."
#define SIMULATED "simulated."

/* Returns a checksum of which chip is where. Free the result. */
static char *checksum_chip_locations(const MuxBoard *board)
{
    g_autoptr(GString) layout = g_string_new(NULL);
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *on_board = board->devices->pdata[i];
        g_autofree char *where = mux_path_format(&on_board->device->path);
        g_string_append_printf(layout, "%s %s\n", where,
                               mux_chip_get_id_with_parameters(on_board->device->chip));
    }
    return g_compute_checksum_for_string(G_CHECKSUM_SHA1, layout->str, -1);
}

static void add_chips_of_board(MuxSimStore *store, const MuxBoard *board)
{
    /* Add the chips again only if the board file's chips have changed. So a chip that the user has
     * removed from the simulator stays removed. */
    g_autofree char *layout = checksum_chip_locations(board);
    g_autofree char *old_layout =
        g_key_file_get_value(store->keys, MUX_SIM_BOARD_GROUP, LAYOUT, NULL);
    if (g_strcmp0(layout, old_layout) == 0)
        return;
    g_clear_pointer(&store->locations, g_array_unref);
    g_key_file_remove_group(store->keys, MUX_SIM_BOARD_GROUP, NULL);
    g_key_file_set_integer(store->keys, MUX_SIM_BOARD_GROUP, "format", MUX_SIM_STORE_FORMAT);
    g_key_file_set_value(store->keys, MUX_SIM_BOARD_GROUP, LAYOUT, layout);
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *on_board = board->devices->pdata[i];
        mux_sim_store_set_chip_at_path(store, on_board->device->chip, &on_board->device->path);
    }
}

/* Returns the name of the key that stores a device's simulated inputs from the board file. That key
 * is in the group [board], and its value is a list of alternating ids and values. Free the
 * result. */
static char *make_key_for_device_inputs(const MuxDevice *device)
{
    g_autofree char *where = mux_path_format(&device->path);
    return g_strconcat(SIMULATED, where, NULL);
}

static void put_board_inputs(MuxSimStore *store, const MuxBoard *board,
                             const MuxBoardDevice *device)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; i < board->simulated->len; i++) {
        const MuxSimulatedInput *input = board->simulated->pdata[i];
        if (input->device == device)
            g_strv_builder_add_many(builder, input->id, input->value->id, NULL);
    }
    g_auto(GStrv) list = g_strv_builder_end(builder);
    g_autofree char *key = make_key_for_device_inputs(device->device);
    if (*list)
        g_key_file_set_string_list(store->keys, MUX_SIM_BOARD_GROUP, key, (const char *const *)list,
                                   g_strv_length(list));
    else
        g_key_file_remove_key(store->keys, MUX_SIM_BOARD_GROUP, key, NULL);
}

/* Returns the simulated inputs that the board file gives the device. Unref the result. */
static GHashTable *get_board_inputs(MuxSimStore *store, const MuxDevice *device)
{
    GHashTable *inputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autofree char *key = make_key_for_device_inputs(device);
    gsize length = 0;
    g_auto(GStrv) list =
        g_key_file_get_string_list(store->keys, MUX_SIM_BOARD_GROUP, key, &length, NULL);
    for (size_t i = 0; i + 1 < length; i += 2)
        g_hash_table_insert(inputs, g_strdup(list[i]), g_strdup(list[i + 1]));
    return inputs;
}

bool mux_sim_store_match_chips_to_board(MuxSimStore *store, const MuxBoard *board, GError **error)
{
    if (!board)
        return mux_sim_store_use_default_file(store, error);
    mux_sim_store_use_board_file(store);
    add_chips_of_board(store, board);
    for (size_t i = 0; i < board->devices->len; i++)
        put_board_inputs(store, board, board->devices->pdata[i]);
    g_autoptr(GPtrArray) names = g_ptr_array_sized_new(1);
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (pin->is_input)
            g_ptr_array_add(names, pin->name);
    }
    g_key_file_set_string_list(store->keys, MUX_SIM_BOARD_GROUP, INPUT_PINS,
                               (const char *const *)names->pdata, names->len);
    return true;
}

GHashTable *mux_sim_store_get_inputs(MuxSimStore *store, const MuxDevice *device)
{
    GHashTable *inputs = get_board_inputs(store, device);
    g_autofree char *group = mux_sim_store_make_group_name(device->chip->id, &device->path);
    g_auto(GStrv) keys = g_key_file_get_keys(store->keys, group, NULL, NULL);
    for (char **key = keys; key && *key; key++)
        if (g_str_has_prefix(*key, MUX_SIM_INPUT_PREFIX))
            g_hash_table_insert(inputs, g_strdup(*key + strlen(MUX_SIM_INPUT_PREFIX)),
                                g_key_file_get_value(store->keys, group, *key, NULL));
    return inputs;
}

void mux_sim_store_put_inputs(MuxSimStore *store, const MuxDevice *device, GHashTable *inputs)
{
    g_autofree char *group = mux_sim_store_make_group_name(device->chip->id, &device->path);
    mux_sim_store_remove_inputs_or_registers(store, group, true);
    g_autoptr(GHashTable) from_board = get_board_inputs(store, device);
    GHashTableIter iter;
    void *id, *value;
    for (g_hash_table_iter_init(&iter, inputs); g_hash_table_iter_next(&iter, &id, &value);) {
        g_autofree char *key = g_strconcat(MUX_SIM_INPUT_PREFIX, id, NULL);
        /* Store only the inputs whose values differ from those in the board file. The other inputs
         * then follow any later edit of that file. */
        if (g_strcmp0(value, g_hash_table_lookup(from_board, id)) != 0)
            g_key_file_set_value(store->keys, group, key, value);
    }
}

GStrv mux_sim_store_list_pins(MuxSimStore *store)
{
    if (mux_sim_store_has_board(store)) {
        GStrv names =
            g_key_file_get_string_list(store->keys, MUX_SIM_BOARD_GROUP, INPUT_PINS, NULL, NULL);
        return names ? names : g_new0(char *, 1);
    }
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (uint8_t number = MUX_FIRST_SPARE_PIN; number < MUX_N_ADAPTER_PINS; number++)
        g_strv_builder_add(names, mux_adapter_pin_name(number));
    return g_strv_builder_end(names);
}

bool mux_sim_store_is_input_pin_on(MuxSimStore *store, const char *name, bool at_rest)
{
    g_autofree char *key = g_strconcat(MUX_SIM_INPUT_PREFIX, name, NULL);
    return mux_sim_store_get_number(store, PINS, key, 1, at_rest);
}

void mux_sim_store_put_pin(MuxSimStore *store, const char *name, bool is_on)
{
    g_autofree char *key = g_strconcat(MUX_SIM_INPUT_PREFIX, name, NULL);
    g_key_file_set_integer(store->keys, PINS, key, is_on);
}

void mux_sim_store_mark_pin_driven(MuxSimStore *store, const char *name)
{
    g_autofree char *key = g_strconcat(DRIVEN, name, NULL);
    g_key_file_set_integer(store->keys, PINS, key, 1);
}

bool mux_sim_store_was_pin_driven(MuxSimStore *store, const char *name)
{
    g_autofree char *key = g_strconcat(DRIVEN, name, NULL);
    return mux_sim_store_get_number(store, PINS, key, 1, 0);
}
