#include "sim/controls.h"

#include "base/words.h"
#include "chip/simulate.h"
#include "sim/store.h"

typedef struct {
    MuxSimulator simulator;
    MuxSimStore *store;
} Controls;

/* Locks and loads the simulator's state. Returns NULL if that fails. */
static MuxSimStore *lock_and_load_store(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = ((Controls *)simulator)->store;
    return mux_sim_store_lock_and_load(store, error) ? store : NULL;
}

/* Unlocks the simulator's state. It saves the state if the change succeeded. Otherwise it returns
 * false, and the change's error stays set. */
static bool save_and_unlock_store(MuxSimStore *store, bool changed, GError **error)
{
    return mux_sim_store_save_and_unlock(store, changed, error) && changed;
}

static bool match_simulated_chips_to_open_board(MuxSimulator *simulator, const MuxBoardView *view,
                                                GError **error)
{
    const MuxBoard *board = view->board->name ? view->board : NULL;
    /* A board file is open, but has a mistake at the moment. Keep the simulated chips as they
     * are. */
    if (!board && view->problem)
        return true;
    MuxSimStore *store = lock_and_load_store(simulator, error);
    if (!store)
        return false;
    const bool is_used = mux_sim_store_match_chips_to_board(store, board, error);
    return mux_sim_store_save_and_unlock(store, is_used && board, error) && is_used;
}

static GPtrArray *list_chips(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    if (!store)
        return NULL;
    GPtrArray *devices = mux_devices_new();
    g_autoptr(GArray) chips = mux_sim_store_list(store, MUX_SIM_ANY_ADDRESS);
    for (size_t i = 0; i < chips->len; i++) {
        const MuxBusChip *there = &g_array_index(chips, MuxBusChip, i);
        g_autoptr(MuxDevice) device =
            there->present ? mux_sim_store_get(store, &there->path) : NULL;
        if (device)
            g_ptr_array_add(devices, mux_device_copy(device));
    }
    save_and_unlock_store(store, false, NULL);
    return devices;
}

static bool put_chip_on_simulated_board(MuxSimulator *simulator, const MuxChip *chip,
                                        const MuxPath *path, GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    if (store)
        mux_sim_store_set_chip_at_path(store, chip, path);
    return store && save_and_unlock_store(store, true, error);
}

static GArray *list_inputs(MuxSimulator *simulator, const MuxPath *path)
{
    GArray *result = g_array_new(FALSE, FALSE, sizeof(MuxSimInput));
    MuxSimStore *store = lock_and_load_store(simulator, NULL);
    g_autoptr(MuxDevice) device = store ? mux_sim_store_get(store, path) : NULL;
    g_autoptr(GArray) inputs = device ? mux_simulate_list_status_inputs(device->chip) : NULL;
    g_autoptr(GHashTable) values = device ? mux_sim_store_get_inputs(store, device) : NULL;
    if (inputs) {
        for (size_t i = 0; i < inputs->len; i++) {
            const MuxStatusInput *input = &g_array_index(inputs, MuxStatusInput, i);
            const char *text = g_hash_table_lookup(values, input->id);
            const MuxValue *value = text ? mux_field_find_value(input->field, text, NULL) : NULL;
            const MuxValue *normal = input->field->normal
                                         ? input->field->normal
                                         : mux_field_get_nth_value(input->field, 0);
            const MuxSimInput copy = { .id = g_intern_string(input->id),
                                       .label = g_intern_string(input->label),
                                       .field = input->field,
                                       .value = value ? value : normal };
            g_array_append_val(result, copy);
        }
    }
    if (store)
        save_and_unlock_store(store, false, NULL);
    return result;
}

static bool set_input(const GArray *inputs, const char *text, GHashTable *values, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    if (!parts[0] || !parts[1])
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not INPUT=VALUE\nmuxctl sim show CHIP lists the inputs.", text);
    g_autofree const char **ids = g_new0(const char *, inputs->len + 1);
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxStatusInput *input = &g_array_index(inputs, MuxStatusInput, i);
        ids[i] = input->id;
        if (g_ascii_strcasecmp(input->id, parts[0]) != 0)
            continue;
        const MuxValue *value = mux_field_find_value(input->field, parts[1], error);
        if (value)
            g_hash_table_insert(values, g_strdup(input->id), g_strdup(value->id));
        else if (!g_str_equal(input->id, input->field->id))
            g_prefix_error(error, "%s: ", input->id);
        return value != NULL;
    }
    g_autofree char *hint =
        inputs->len ? mux_suggest_similar_words(parts[0], ids)
                    : g_strdup("This chip has no status, so it has no simulated inputs.");
    return mux_fail(error, MUX_ERROR_INPUT, "there is no input \"%s\"\n%s", parts[0], hint);
}

static bool set_all_inputs(MuxSimStore *store, const MuxPath *path, const char *const *settings,
                           GError **error)
{
    g_autoptr(MuxDevice) device = mux_sim_store_get(store, path);
    if (!device)
        return mux_fail(error, MUX_ERROR_INPUT, "the simulated board has no chip at 0x%02x",
                        path->address);
    g_autoptr(GArray) inputs = mux_simulate_list_status_inputs(device->chip);
    g_autoptr(GHashTable) values = mux_sim_store_get_inputs(store, device);
    for (; *settings; settings++)
        if (!set_input(inputs, *settings, values, error))
            return false;
    mux_sim_store_put_inputs(store, device, values);
    return true;
}

static bool set_inputs(MuxSimulator *simulator, const MuxPath *path, const char *const *settings,
                       GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    return store &&
           save_and_unlock_store(store, set_all_inputs(store, path, settings, error), error);
}

/* Returns the word for a pin's value: "on" or "off", or with no board file "high" or "low". */
static const char *get_word_for_pin_level(MuxSimStore *store, bool is_on)
{
    if (mux_sim_store_has_board(store))
        return is_on ? "on" : "off";
    return mux_drive_name(is_on ? MUX_DRIVE_HIGH : MUX_DRIVE_LOW);
}

static GArray *list_pins(MuxSimulator *simulator)
{
    GArray *pins = g_array_new(FALSE, FALSE, sizeof(MuxSimPin));
    MuxSimStore *store = lock_and_load_store(simulator, NULL);
    if (!store)
        return pins;
    g_auto(GStrv) names = mux_sim_store_list_pins(store);
    for (char **name = names; *name; name++) {
        const bool is_on =
            mux_sim_store_is_input_pin_on(store, *name, !mux_sim_store_has_board(store));
        const MuxSimPin pin = { .name = g_intern_string(*name),
                                .value = get_word_for_pin_level(store, is_on) };
        g_array_append_val(pins, pin);
    }
    save_and_unlock_store(store, false, NULL);
    return pins;
}

/* Parses "PIN=VALUE". Returns the item of `names` that PIN names, and sets `is_on`. Returns NULL
 * with an error if the text is wrong. */
static const char *parse_pin(MuxSimStore *store, GStrv names, const char *text, bool *is_on,
                             GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    if (!parts[0] || !parts[1]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "\"%s\" is not PIN=VALUE\n"
                 "Set pins and a chip's inputs in separate commands.",
                 text);
        return NULL;
    }
    char **name = names;
    while (*name && g_ascii_strcasecmp(*name, parts[0]) != 0)
        name++;
    if (!*name) {
        g_autofree char *hint =
            *names ? mux_suggest_similar_words(parts[0], (const char *const *)names)
                   : g_strdup("No pin in the board file has \"input: true\".");
        mux_fail(error, MUX_ERROR_INPUT, "the simulated board has no input pin \"%s\"\n%s",
                 parts[0], hint);
        return NULL;
    }
    const char *on = get_word_for_pin_level(store, true),
               *off = get_word_for_pin_level(store, false);
    *is_on = g_ascii_strcasecmp(parts[1], on) == 0;
    if (*is_on || g_ascii_strcasecmp(parts[1], off) == 0)
        return *name;
    mux_fail(error, MUX_ERROR_INPUT,
             "the pin %s cannot be \"%s\"\n"
             "Write %s or %s.",
             *name, parts[1], on, off);
    return NULL;
}

static bool set_pins(MuxSimulator *simulator, const char *const *settings, GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    if (!store)
        return false;
    g_auto(GStrv) names = mux_sim_store_list_pins(store);
    bool is_on = false, are_valid = true;
    for (size_t i = 0; settings[i]; i++) {
        are_valid = parse_pin(store, names, settings[i], &is_on, error) != NULL;
        if (!are_valid)
            break;
    }
    if (are_valid) {
        for (size_t i = 0; settings[i]; i++) {
            const char *name = parse_pin(store, names, settings[i], &is_on, NULL);
            mux_sim_store_put_pin(store, name, is_on);
        }
    }
    return save_and_unlock_store(store, are_valid, error);
}

static bool set_byte_number_to_nack(MuxSimulator *simulator, uint32_t nth, GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    if (store)
        mux_sim_store_put_byte_number_to_nack(store, nth);
    return store && save_and_unlock_store(store, true, error);
}

static uint32_t get_byte_number_to_nack(MuxSimulator *simulator)
{
    MuxSimStore *store = lock_and_load_store(simulator, NULL);
    if (!store)
        return 0;
    const uint32_t nth = mux_sim_store_get_byte_number_to_nack(store);
    save_and_unlock_store(store, false, NULL);
    return nth;
}

static bool cycle_power(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    if (store)
        mux_sim_store_cycle_power(store);
    return store && save_and_unlock_store(store, true, error);
}

static bool reset_board(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = lock_and_load_store(simulator, error);
    return store && save_and_unlock_store(store, mux_sim_store_reset(store, error), error);
}

static void free_controls(MuxSimulator *simulator)
{
    mux_sim_store_free(((Controls *)simulator)->store);
    g_free(simulator);
}

MuxSimulator *mux_sim_open_controls(MuxCatalog *catalog)
{
    Controls *controls = g_new(Controls, 1);
    *controls = (Controls){
        .simulator = { .follow_board = match_simulated_chips_to_open_board,
                       .list = list_chips,
                       .fit = put_chip_on_simulated_board,
                       .list_inputs = list_inputs,
                       .set_inputs = set_inputs,
                       .list_pins = list_pins,
                       .set_pins = set_pins,
                       .refuse = set_byte_number_to_nack,
                       .get_refusal = get_byte_number_to_nack,
                       .cycle_power = cycle_power,
                       .reset = reset_board,
                       .free = free_controls },
        .store = mux_sim_store_new(catalog, NULL),
    };
    return &controls->simulator;
}
