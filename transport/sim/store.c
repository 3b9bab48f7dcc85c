/* Keeps the simulated board in a key file. The group [board] says which chip is at each path. Each
 * chip has its own group "PATH ID", with its state and its simulated inputs. Unused keys are never
 * removed, so a chip keeps its state while it is off the board, or while its description has a
 * mistake. While a board file is open, a second key file is used in place of the first. Every
 * program uses that second file if it exists. For speed, the parsed chips and states are cached
 * until another program changes the file, and a state is converted back to text only when the file
 * is saved. */
#include "sim/store-private.h"

#include "base/files.h"
#include "base/words.h"
#include "base/yaml-tree.h"
#include "chip/memory.h"
#include "chip/simulate.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define DEMO_BOARD_FORMAT 1
#define MOST_ADDRESSES_TAKEN 8
#define REMOVED "removed."
#define DESCRIPTION "description"
#define REFERENCE "reference"
#define STATE "state"

/* Where one simulated chip is. It is read from one key of the group [board]. */
typedef struct {
    MuxPath path;
    bool present; /* false if the user has removed the chip from the simulated board */
    char *id;
    char *description; /* the path of the user's description, or NULL */
    char *reference;   /* "CHIP:ID=VALUE", if a board file gives the chip parameters; else NULL */
} ChipLocation;

char *mux_sim_store_make_group_name(const char *id, const MuxPath *path)
{
    g_autofree char *where = mux_path_format(path);
    return g_strconcat(where, " ", id, NULL);
}

uint32_t mux_sim_store_get_number(MuxSimStore *store, const char *group, const char *key,
                                  uint32_t max, uint32_t fallback)
{
    g_autofree char *text = g_key_file_get_value(store->keys, group, key, NULL);
    uint32_t number;
    return text && mux_parse_number(text, max, &number, NULL) ? number : fallback;
}

static void unref_device(void *device)
{
    mux_device_unref(device);
}

static void forget_states(MuxSimStore *store)
{
    g_hash_table_remove_all(store->changed);
    g_hash_table_remove_all(store->devices);
    g_hash_table_remove_all(store->memories);
}

static void clear_keys(MuxSimStore *store)
{
    forget_states(store);
    g_clear_pointer(&store->locations, g_array_unref);
    g_clear_pointer(&store->keys, g_key_file_unref);
}

MuxSimStore *mux_sim_store_new(MuxCatalog *catalog, MuxBus *bus)
{
    MuxSimStore *store = g_new(MuxSimStore, 1);
    *store = (MuxSimStore){
        .catalog = catalog,
        .bus = bus,
        .folder = mux_dir_get_path(MUX_DIR_STATE, NULL),
        .own_file = mux_dir_get_path(MUX_DIR_STATE, "sim.ini"),
        .board_file = mux_dir_get_path(MUX_DIR_STATE, "sim-open-board.ini"),
        .lock = -1,
        .devices = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, unref_device),
        .memories = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, mux_sim_memory_free),
        .changed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    return store;
}

void mux_sim_store_free(MuxSimStore *store)
{
    clear_keys(store);
    g_hash_table_unref(store->changed);
    g_hash_table_unref(store->devices);
    g_hash_table_unref(store->memories);
    g_free(store->on_disk);
    g_free(store->folder);
    g_free(store->own_file);
    g_free(store->board_file);
    g_free(store);
}

static bool add_demo_chip(MuxSimStore *store, const MuxYaml *device, GError **error)
{
    if (!mux_yaml_check_keys(device, (const char *const[]){ "chip", "address", NULL }, error))
        return false;
    const MuxYaml *id = mux_yaml_get(device, "chip");
    const MuxYaml *at = mux_yaml_get(device, "address");
    if (!id || !id->text || !at || !at->text)
        return mux_yaml_fail(device, error, "a device needs a chip and an address");
    MuxPath path;
    if (!mux_path_parse(at->text, &path, error))
        return mux_yaml_add_location_to_error(at, error);
    g_autofree char *key = mux_path_format(&path);
    g_key_file_set_string(store->keys, MUX_SIM_BOARD_GROUP, key, id->text);
    return true;
}

bool mux_sim_store_has_board(MuxSimStore *store)
{
    return store->file == store->board_file;
}

static void create_empty_key_file(MuxSimStore *store)
{
    clear_keys(store);
    store->keys = g_key_file_new();
    g_key_file_set_integer(store->keys, MUX_SIM_BOARD_GROUP, "format", MUX_SIM_STORE_FORMAT);
}

static bool start_demo_board(MuxSimStore *store, GError **error)
{
    create_empty_key_file(store);
    g_autofree char *path = mux_dir_get_path(MUX_DIR_SHIPPED, "sim-board.yaml");
    g_autoptr(MuxYaml) root = mux_yaml_load(path, error);
    if (!root || !mux_yaml_check_format_version(root, DEMO_BOARD_FORMAT, error))
        return false;
    const MuxYaml *devices = mux_yaml_get(root, "devices");
    if (!devices)
        return true;
    for (size_t i = 0; i < devices->n_items; i++)
        if (!add_demo_chip(store, devices->items[i], error))
            return false;
    return true;
}

static bool parse_file(MuxSimStore *store, size_t length, GError **error)
{
    if (!store->on_disk)
        return start_demo_board(store, error);
    clear_keys(store);
    store->keys = g_key_file_new();
    const bool whole =
        g_utf8_validate_len(store->on_disk, length, NULL) &&
        g_key_file_load_from_data(store->keys, store->on_disk, length, G_KEY_FILE_NONE, NULL);
    const uint32_t format =
        whole ? mux_sim_store_get_number(store, MUX_SIM_BOARD_GROUP, "format", UINT32_MAX, 0) : 0;
    if (format > MUX_SIM_STORE_FORMAT)
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "%s is from a newer muxbench (format %u)\n"
                        "Upgrade, or delete the file to go back to the demo board.",
                        store->file, format);
    if (format) {
        g_key_file_set_integer(store->keys, MUX_SIM_BOARD_GROUP, "format", MUX_SIM_STORE_FORMAT);
        return true;
    }
    if (mux_sim_store_has_board(store)) {
        /* The state file was damaged. It belonged to a user's board file, so start with no chips.
         * They are added again when a program next opens that board file. */
        create_empty_key_file(store);
        return true;
    }
    if (store->bus)
        mux_bus_notify(store->bus, "%s is damaged, so the simulator goes back to the demo board",
                       store->file);
    return start_demo_board(store, error);
}

static bool load_file(MuxSimStore *store, GError **error)
{
    g_autofree char *text = NULL;
    size_t length = 0;
    const char *file = store->board_file;
    if (!g_file_get_contents(file, &text, &length, NULL)) {
        file = store->own_file;
        g_file_get_contents(file, &text, &length, NULL);
    }
    /* If an earlier save failed, the board exists only in memory. Keep it, and do not load the
     * file. */
    const bool is_unsaved_board = mux_sim_store_has_board(store) && !store->on_disk;
    const bool is_unchanged = file == store->file && g_strcmp0(text, store->on_disk) == 0;
    if (store->keys && (is_unchanged || is_unsaved_board))
        return true;
    store->file = file;
    g_free(store->on_disk);
    store->on_disk = g_steal_pointer(&text);
    return parse_file(store, length, error);
}

bool mux_sim_store_use_default_file(MuxSimStore *store, GError **error)
{
    if (!mux_sim_store_has_board(store))
        return true;
    g_unlink(store->board_file);
    clear_keys(store);
    return load_file(store, error);
}

void mux_sim_store_use_board_file(MuxSimStore *store)
{
    if (mux_sim_store_has_board(store))
        return;
    store->file = store->board_file;
    g_clear_pointer(&store->on_disk, g_free);
    create_empty_key_file(store);
}

bool mux_sim_store_lock_and_load(MuxSimStore *store, GError **error)
{
    if (!mux_folder_lock(store->folder, &store->lock))
        return mux_fail(error, MUX_ERROR_ADAPTER,
                        "another program keeps the simulator locked\n"
                        "Resume or end any muxctl or muxbench that is suspended.");
    if (load_file(store, error))
        return true;
    clear_keys(store);
    mux_sim_store_save_and_unlock(store, false, NULL);
    return false;
}

void mux_sim_store_remove_inputs_or_registers(MuxSimStore *store, const char *group, bool inputs)
{
    g_auto(GStrv) keys = g_key_file_get_keys(store->keys, group, NULL, NULL);
    for (char **key = keys; key && *key; key++) {
        const bool names_chip = g_str_equal(*key, DESCRIPTION) || g_str_equal(*key, REFERENCE);
        if (g_str_has_prefix(*key, MUX_SIM_INPUT_PREFIX) == inputs && !names_chip &&
            !g_str_equal(*key, MUX_SIM_CELLS_KEY))
            g_key_file_remove_key(store->keys, group, *key, NULL);
    }
}

static void put_changed_states(MuxSimStore *store)
{
    GHashTableIter iter;
    void *group;
    for (g_hash_table_iter_init(&iter, store->changed);
         g_hash_table_iter_next(&iter, &group, NULL);) {
        const MuxDevice *device = g_hash_table_lookup(store->devices, group);
        g_autoptr(GString) line = g_string_new(NULL);
        mux_state_print(device->state, line);
        mux_sim_store_remove_inputs_or_registers(store, group, false);
        g_key_file_set_value(store->keys, group, STATE, line->str);
        const MuxSimMemory *memory = g_hash_table_lookup(store->memories, group);
        if (memory)
            mux_sim_memory_save(memory, store->keys, group);
    }
    g_hash_table_remove_all(store->changed);
}

static bool save_store(MuxSimStore *store, GError **error)
{
    put_changed_states(store);
    g_autofree char *text = g_key_file_to_data(store->keys, NULL, NULL);
    if (g_strcmp0(text, store->on_disk) == 0)
        return true;
    if (!mux_file_save(store->file, text, MUX_SAVE_QUICK, error))
        return false;
    g_free(store->on_disk);
    store->on_disk = g_steal_pointer(&text);
    return true;
}

bool mux_sim_store_save_and_unlock(MuxSimStore *store, bool save, GError **error)
{
    const bool saved = !save || save_store(store, error);
    if (store->lock >= 0)
        close(store->lock);
    store->lock = -1;
    return saved;
}

static void free_chip_location_members(void *data)
{
    const ChipLocation *location = data;
    g_free(location->id);
    g_free(location->description);
    g_free(location->reference);
}

static int compare_chip_locations(const void *a, const void *b)
{
    const ChipLocation *first = a, *second = b;
    const int order = mux_path_compare(&first->path, &second->path);
    return order ? order : first->present - second->present;
}

/* Parses one key of the group [board] as a chip's path, and fills in `location`. Returns false if
 * the key is about something else. */
static bool parse_chip_location(MuxSimStore *store, const char *key, ChipLocation *location)
{
    *location = (ChipLocation){ .present = !g_str_has_prefix(key, REMOVED) };
    const char *where = location->present ? key : key + strlen(REMOVED);
    if (!g_str_has_prefix(where, "0x") || !mux_path_parse(where, &location->path, NULL))
        return false;
    location->id = g_key_file_get_string(store->keys, MUX_SIM_BOARD_GROUP, key, NULL);
    if (!location->id)
        return false;
    g_autofree char *group = mux_sim_store_make_group_name(location->id, &location->path);
    g_autofree char *uri = g_key_file_get_value(store->keys, group, DESCRIPTION, NULL);
    location->description = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
    location->reference = g_key_file_get_string(store->keys, group, REFERENCE, NULL);
    return true;
}

static GArray *get_chip_locations(MuxSimStore *store)
{
    if (store->locations)
        return store->locations;
    store->locations = g_array_new(FALSE, FALSE, sizeof(ChipLocation));
    g_array_set_clear_func(store->locations, free_chip_location_members);
    g_auto(GStrv) keys = g_key_file_get_keys(store->keys, MUX_SIM_BOARD_GROUP, NULL, NULL);
    for (char **key = keys; *key; key++) {
        ChipLocation location;
        if (parse_chip_location(store, *key, &location))
            g_array_append_val(store->locations, location);
    }
    g_array_sort(store->locations, compare_chip_locations);
    return store->locations;
}

/* Looks the chip up in the catalog each time, because the user may edit a description while the
 * simulator runs. */
static const MuxChip *find_chip(MuxSimStore *store, const ChipLocation *location)
{
    const MuxChip *chip =
        location->reference ? mux_catalog_find(store->catalog, location->reference, NULL) : NULL;
    if (chip)
        return chip;
    return mux_catalog_find_by_id_or_file(store->catalog, location->id, location->description,
                                          NULL);
}

GArray *mux_sim_store_list(MuxSimStore *store, int address)
{
    GArray *chips = g_array_new(FALSE, FALSE, sizeof(MuxBusChip));
    const GArray *locations = get_chip_locations(store);
    for (size_t i = 0; i < locations->len; i++) {
        const ChipLocation *location = &g_array_index(locations, ChipLocation, i);
        const bool wants_all = address == MUX_SIM_ANY_ADDRESS;
        const bool is_near = address >= location->path.address &&
                             address < location->path.address + MOST_ADDRESSES_TAKEN;
        const MuxChip *chip = wants_all || is_near ? find_chip(store, location) : NULL;
        if (!chip ||
            !(wants_all || mux_chip_answers_at(chip, location->path.address, (uint8_t)address)))
            continue;
        const MuxBusChip there = { .chip = g_intern_string(mux_chip_get_id_with_parameters(chip)),
                                   .path = location->path,
                                   .present = location->present };
        g_array_append_val(chips, there);
    }
    return chips;
}

/* Reads a chip's state from a file of format 1. That format has one key for the register pointer,
 * and one for each register that differs from its power-on value. */
static MuxState *read_chip_state_of_format_1(MuxSimStore *store, const char *group,
                                             const MuxChip *chip)
{
    MuxState *state = mux_state_new(chip, MUX_SOURCE_SENT);
    if (!chip->is_plain) {
        for (size_t i = 0; i < chip->n_registers; i++) {
            const MuxRegister *reg = &chip->registers[i];
            g_autofree char *key = g_strdup_printf("at.0x%02x", reg->number);
            if (reg->kind == MUX_REGISTER_CONTROL &&
                g_key_file_has_key(store->keys, group, key, NULL))
                mux_state_set_register(
                    state, i, mux_sim_store_get_number(store, group, key, UINT8_MAX, reg->power_on),
                    MUX_SOURCE_SENT);
        }
    }
    uint8_t pointer = (uint8_t)mux_sim_store_get_number(store, group, "pointer", UINT8_MAX, 0),
            ack = MUX_ACK_YES;
    g_autoptr(GHashTable) no_inputs = mux_labels_new();
    if (pointer && chip->number_bits)
        mux_simulate_message(state, no_inputs,
                             &(MuxMessage){ .length = 1, .data = &pointer, .acks = &ack });
    return state;
}

static MuxDevice *read_device(MuxSimStore *store, const char *group, const MuxChip *chip,
                              const MuxPath *path)
{
    g_autofree char *line = g_key_file_get_value(store->keys, group, STATE, NULL);
    MuxState *state = line ? mux_state_parse(chip, line, NULL) : NULL;
    MuxDevice *device = mux_device_new(NULL, chip, path);
    mux_state_free(device->state);
    device->state = state ? state : read_chip_state_of_format_1(store, group, chip);
    return device;
}

MuxDevice *mux_sim_store_get(MuxSimStore *store, const MuxPath *path)
{
    GArray *locations = get_chip_locations(store);
    unsigned index = 0;
    if (!g_array_binary_search(locations, &(ChipLocation){ .path = *path, .present = true },
                               compare_chip_locations, &index))
        return NULL;
    const ChipLocation *location = &g_array_index(locations, ChipLocation, index);
    const MuxChip *chip = find_chip(store, location);
    if (!chip)
        return NULL;
    g_autofree char *group = mux_sim_store_make_group_name(chip->id, path);
    MuxDevice *device = g_hash_table_lookup(store->devices, group);
    if (!device || device->chip != chip) {
        device = device ? mux_device_copy_with_description(device, chip)
                        : read_device(store, group, chip, path);
        g_hash_table_insert(store->devices, g_strdup(group), device);
        g_hash_table_remove(store->memories, group);
    }
    return mux_device_ref(device);
}

MuxSimMemory *mux_sim_store_get_memory(MuxSimStore *store, const MuxDevice *device)
{
    g_autofree char *group = mux_sim_store_make_group_name(device->chip->id, &device->path);
    MuxSimMemory *memory = g_hash_table_lookup(store->memories, group);
    if (!memory) {
        memory = mux_sim_memory_load(device->chip->memory, store->keys, group);
        g_hash_table_insert(store->memories, g_steal_pointer(&group), memory);
    }
    return memory;
}

void mux_sim_store_mark_changed(MuxSimStore *store, const MuxDevice *device)
{
    g_hash_table_add(store->changed,
                     mux_sim_store_make_group_name(device->chip->id, &device->path));
}

void mux_sim_store_set_chip_at_path(MuxSimStore *store, const MuxChip *chip, const MuxPath *path)
{
    g_clear_pointer(&store->locations, g_array_unref);
    g_autofree char *key = mux_path_format(path);
    g_autofree char *removed = g_strconcat(REMOVED, key, NULL);
    if (!chip) {
        g_autofree char *id = g_key_file_get_string(store->keys, MUX_SIM_BOARD_GROUP, key, NULL);
        if (id)
            g_key_file_set_string(store->keys, MUX_SIM_BOARD_GROUP, removed, id);
        g_key_file_remove_key(store->keys, MUX_SIM_BOARD_GROUP, key, NULL);
        return;
    }
    g_key_file_remove_key(store->keys, MUX_SIM_BOARD_GROUP, removed, NULL);
    g_key_file_set_string(store->keys, MUX_SIM_BOARD_GROUP, key, chip->id);
    /* The path of the description is stored, because the next program could not find the
     * description by its id. */
    g_autofree char *group = mux_sim_store_make_group_name(chip->id, path);
    g_autofree char *file = chip->is_users ? g_canonicalize_filename(chip->path, NULL) : NULL;
    g_autofree char *uri = file ? g_filename_to_uri(file, NULL, NULL) : NULL;
    if (uri)
        g_key_file_set_value(store->keys, group, DESCRIPTION, uri);
    else
        g_key_file_remove_key(store->keys, group, DESCRIPTION, NULL);
    const char *reference = mux_chip_get_id_with_parameters(chip);
    const bool has_parameters =
        !g_str_equal(reference, chip->id) && g_strcmp0(reference, chip->path) != 0;
    if (has_parameters)
        g_key_file_set_string(store->keys, group, REFERENCE, reference);
    else
        g_key_file_remove_key(store->keys, group, REFERENCE, NULL);
}

uint32_t mux_sim_store_get_byte_number_to_nack(MuxSimStore *store)
{
    return mux_sim_store_get_number(store, MUX_SIM_BOARD_GROUP, "refuse", UINT32_MAX, 0);
}

void mux_sim_store_put_byte_number_to_nack(MuxSimStore *store, uint32_t nth)
{
    if (nth)
        g_key_file_set_uint64(store->keys, MUX_SIM_BOARD_GROUP, "refuse", nth);
    else
        g_key_file_remove_key(store->keys, MUX_SIM_BOARD_GROUP, "refuse", NULL);
}

void mux_sim_store_power_on(MuxSimStore *store, const MuxPath *path)
{
    g_autoptr(MuxDevice) device = mux_sim_store_get(store, path);
    if (!device)
        return;
    mux_state_free(device->state);
    device->state = mux_state_new(device->chip, MUX_SOURCE_SENT);
    if (device->chip->memory)
        mux_sim_memory_power_on(mux_sim_store_get_memory(store, device));
    mux_sim_store_mark_changed(store, device);
}

void mux_sim_store_cycle_power(MuxSimStore *store)
{
    forget_states(store);
    g_auto(GStrv) groups = g_key_file_get_groups(store->keys, NULL);
    for (char **group = groups; *group; group++)
        if (!g_str_equal(*group, MUX_SIM_BOARD_GROUP))
            mux_sim_store_remove_inputs_or_registers(store, *group, false);
}

bool mux_sim_store_reset(MuxSimStore *store, GError **error)
{
    if (!mux_sim_store_has_board(store))
        return start_demo_board(store, error);
    mux_sim_store_cycle_power(store);
    mux_sim_store_put_byte_number_to_nack(store, 0);
    g_auto(GStrv) groups = g_key_file_get_groups(store->keys, NULL);
    for (char **group = groups; *group; group++) {
        if (!g_str_equal(*group, MUX_SIM_BOARD_GROUP))
            mux_sim_store_remove_inputs_or_registers(store, *group, true);
        g_key_file_remove_key(store->keys, *group, MUX_SIM_CELLS_KEY, NULL);
    }
    g_autoptr(GArray) chips = mux_sim_store_list(store, MUX_SIM_ANY_ADDRESS);
    for (size_t i = 0; i < chips->len; i++) {
        const MuxBusChip *there = &g_array_index(chips, MuxBusChip, i);
        if (!there->present)
            mux_sim_store_set_chip_at_path(
                store, mux_catalog_find(store->catalog, there->chip, NULL), &there->path);
    }
    return true;
}
