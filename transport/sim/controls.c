#include "sim/controls.h"

#include "base/words.h"
#include "chip/simulate.h"
#include "sim/store.h"

typedef struct {
    MuxSimulator simulator;
    MuxSimStore *store;
} Controls;

/* NULL if the state cannot be had. */
static MuxSimStore *begin(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = ((Controls *)simulator)->store;
    return mux_sim_store_begin(store, error) ? store : NULL;
}

/* Saves a change that was made; passes on the failure of one that was not. */
static bool end(MuxSimStore *store, bool changed, GError **error)
{
    return mux_sim_store_end(store, changed, error) && changed;
}

static GPtrArray *list(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = begin(simulator, error);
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
    end(store, false, NULL);
    return devices;
}

static bool fit(MuxSimulator *simulator, const MuxChip *chip, const MuxPath *path, GError **error)
{
    MuxSimStore *store = begin(simulator, error);
    if (store)
        mux_sim_store_fit(store, chip, path);
    return store && end(store, true, error);
}

static GArray *list_inputs(MuxSimulator *simulator, const MuxPath *path)
{
    GArray *result = g_array_new(FALSE, FALSE, sizeof(MuxSimInput));
    MuxSimStore *store = begin(simulator, NULL);
    g_autoptr(MuxDevice) device = store ? mux_sim_store_get(store, path) : NULL;
    g_autoptr(GArray) inputs = device ? mux_simulate_list_inputs(device->chip) : NULL;
    g_autoptr(GHashTable) values = device ? mux_sim_store_get_inputs(store, device) : NULL;
    for (size_t i = 0; inputs && i < inputs->len; i++) {
        const MuxStatusInput *input = &g_array_index(inputs, MuxStatusInput, i);
        const char *text = g_hash_table_lookup(values, input->id);
        const MuxValue *value = text ? mux_field_find_value(input->field, text, NULL) : NULL;
        const MuxValue *normal =
            input->field->normal ? input->field->normal : mux_field_get_value(input->field, 0);
        const MuxSimInput copy = { g_intern_string(input->id), g_intern_string(input->label),
                                   input->field, value ? value : normal };
        g_array_append_val(result, copy);
    }
    if (store)
        end(store, false, NULL);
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
        inputs->len ? mux_suggest(parts[0], ids) : g_strdup("A chip with no status has no inputs.");
    return mux_fail(error, MUX_ERROR_INPUT, "there is no input \"%s\"\n%s", parts[0], hint);
}

static bool set_all(MuxSimStore *store, const MuxPath *path, const char *const *settings,
                    GError **error)
{
    g_autoptr(MuxDevice) device = mux_sim_store_get(store, path);
    if (!device)
        return mux_fail(error, MUX_ERROR_INPUT, "the simulated board has no chip at 0x%02x",
                        path->address);
    g_autoptr(GArray) inputs = mux_simulate_list_inputs(device->chip);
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
    MuxSimStore *store = begin(simulator, error);
    return store && end(store, set_all(store, path, settings, error), error);
}

static bool refuse(MuxSimulator *simulator, uint32_t nth, GError **error)
{
    MuxSimStore *store = begin(simulator, error);
    if (store)
        mux_sim_store_put_refusal(store, nth);
    return store && end(store, true, error);
}

static uint32_t get_refusal(MuxSimulator *simulator)
{
    MuxSimStore *store = begin(simulator, NULL);
    if (!store)
        return 0;
    const uint32_t nth = mux_sim_store_get_refusal(store);
    end(store, false, NULL);
    return nth;
}

static bool cycle_power(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = begin(simulator, error);
    if (store)
        mux_sim_store_cycle_power(store);
    return store && end(store, true, error);
}

static bool reset(MuxSimulator *simulator, GError **error)
{
    MuxSimStore *store = begin(simulator, error);
    return store && end(store, mux_sim_store_reset(store, error), error);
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
        { list, fit, list_inputs, set_inputs, refuse, get_refusal, cycle_power, reset,
          free_controls },
        mux_sim_store_new(catalog, NULL),
    };
    return &controls->simulator;
}
