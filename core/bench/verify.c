/* Reads the chips and pins for mux_bench_verify; verify-judge.c then judges the values. Each device
 * is read in separate calls, so that one failing device does not stop the others. */
#include "bench/verify.h"

#include "bench/boards.h"
#include "bench/verify-judge.h"
#include "chip/pins.h"

static void free_reading_members(void *data)
{
    MuxDeviceReading *reading = data;
    mux_device_unref(reading->device);
    g_free(reading->problem);
}

/* Choosing the devices to verify */

static MuxDeviceReading *find_reading(const GArray *readings, const MuxPath *path)
{
    for (size_t i = 0; i < readings->len; i++) {
        MuxDeviceReading *reading = &g_array_index(readings, MuxDeviceReading, i);
        if (mux_path_equal(&reading->device->path, path))
            return reading;
    }
    return NULL;
}

static void add_device_to_verify(GArray *readings, MuxDevice *device, const MuxPresetDevice *wanted)
{
    MuxDeviceReading *there = find_reading(readings, &device->path);
    if (!there) {
        const MuxDeviceReading reading = { .device = mux_device_ref(device), .wanted = wanted };
        g_array_append_val(readings, reading);
        return;
    }
    there->wanted = wanted;
    /* If no board file is open, a preset may name a different chip than the one that is listed at
     * this path. Check the preset's chip then. */
    if (!mux_device_is_same(there->device, device)) {
        mux_device_unref(there->device);
        there->device = mux_device_ref(device);
    }
}

/* Returns an empty MuxDeviceReading for each device of the board, and then for each other device of
 * the preset. Unref the result. */
static GArray *list_devices_to_verify(MuxBench *bench, const MuxBoard *board,
                                      const MuxPreset *preset, GError **error)
{
    g_autoptr(GPtrArray) listed = mux_bench_list_devices(bench, error);
    if (!listed)
        return NULL;
    g_autoptr(GPtrArray) changes =
        preset ? mux_bench_make_changes_from_preset(bench, preset, false, error)
               : mux_changes_new();
    if (!changes)
        return NULL;
    GArray *readings = g_array_new(FALSE, FALSE, sizeof(MuxDeviceReading));
    g_array_set_clear_func(readings, free_reading_members);
    g_autoptr(GPtrArray) matched = mux_board_copy_devices_with_states(board, listed);
    for (size_t i = 0; i < matched->len; i++)
        add_device_to_verify(readings, matched->pdata[i], NULL);
    if (!preset)
        return readings;
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        add_device_to_verify(readings, change->device, preset->devices->pdata[i]);
    }
    return readings;
}

/* Reading them */

/* Whether the error is about the unit under test, and not about the adapter or the request. */
static bool is_error_of_unit_under_test(const GError *error)
{
    return g_error_matches(error, MUX_ERROR, MUX_ERROR_SILENT) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_REFUSED) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_MISMATCH) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_STRETCH) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_WIRING);
}

static char *copy_first_line_of_error(const GError *error)
{
    return g_strndup(error->message, strcspn(error->message, "\n"));
}

/* Whether the board file has a limit on one of the device's flags that a read clears. Verify then
 * reads those flags, although it normally skips them. */
static bool has_limit_on_clear_on_read_flag(const MuxBoard *board, const MuxDevice *device)
{
    for (size_t i = 0; i < board->limits->len; i++) {
        const MuxLimit *limit = board->limits->pdata[i];
        if (mux_path_equal(&limit->device->device->path, &device->path) &&
            mux_field_clears_on_read(limit->field))
            return true;
    }
    return false;
}

static void replace_device(MuxDeviceReading *reading, MuxDevice *device)
{
    mux_device_unref(reading->device);
    reading->device = mux_device_ref(device);
}

static bool read_settings(MuxBench *bench, MuxDeviceReading *reading, MuxSettingsFlags flags,
                          GError **error)
{
    /* For a chip with no description, only the registers that the preset names are read. */
    const bool is_plain = reading->device->chip->is_plain;
    g_autoptr(GPtrArray) changes = mux_changes_new();
    const MuxChange *change =
        mux_changes_add(changes, reading->device, is_plain ? reading->wanted->fields : NULL);
    if (!mux_bench_read_settings(bench, changes, flags, error))
        return false;
    replace_device(reading, change->device);
    return true;
}

/* Reads the device's status. It uses the flag READ_POLL, so that the bus switches are restored
 * afterwards. A poll is normally not allowed to select a channel before the user has done so. Here
 * it is allowed, because verify has just selected the channel to read the settings. */
static bool read_status(MuxBench *bench, MuxDeviceReading *reading, GError **error)
{
    if (!reading->device->chip->n_status_registers)
        return true;
    const MuxReadFlags flags =
        MUX_READ_STATUS | MUX_READ_POLL | (reading->read_flags ? MUX_READ_CLEARING : 0);
    g_autoptr(MuxDevice) device =
        mux_bench_refresh_device_state(bench, reading->device, flags, error);
    if (device)
        replace_device(reading, device);
    return device != NULL;
}

/* Returns why the device must not be read, or NULL. Free the result. */
static char *explain_why_device_is_not_read(const MuxDeviceReading *reading)
{
    const MuxDevice *device = reading->device;
    if (device->held_by)
        return g_strdup_printf("the pin %s keeps it %s", device->held_by,
                               device->is_unpowered ? "without power" : "in reset");
    const bool has_named_register = reading->wanted && mux_patch_count(reading->wanted->fields);
    if (device->chip->is_plain && !has_named_register)
        return g_strdup("it has no description, and no preset names a register to read");
    return NULL;
}

static bool read_device(MuxBench *bench, const MuxBoard *board, MuxDeviceReading *reading,
                        MuxVerifyFlags flags, GError **error)
{
    reading->problem = explain_why_device_is_not_read(reading);
    if (reading->problem) {
        reading->answer = MUX_RESULT_NOT_CHECKED;
        return true;
    }
    reading->read_flags =
        flags & MUX_VERIFY_CLEAR || has_limit_on_clear_on_read_flag(board, reading->device);
    g_autoptr(GError) failure = NULL;
    if (read_settings(bench, reading, MUX_SETTINGS_PROBE, &failure) &&
        read_status(bench, reading, &failure)) {
        reading->answer = MUX_RESULT_PASSED;
        return true;
    }
    if (!is_error_of_unit_under_test(failure)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return false;
    }
    reading->answer = MUX_RESULT_FAILED;
    reading->problem = copy_first_line_of_error(failure);
    return true;
}

/* Alarm pins */

typedef struct {
    MuxBoardView *view; /* a view with the levels of the adapter's pins; or NULL */
    char *problem;      /* why the pins could not be read; or NULL */
} AdapterPins;

static void free_adapter_pins_members(AdapterPins *pins)
{
    g_clear_pointer(&pins->view, mux_board_view_free);
    g_free(pins->problem);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(AdapterPins, free_adapter_pins_members)

static bool has_alarm_pin_on_adapter(const MuxBoard *board)
{
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (pin->is_alarm && !pin->expander)
            return true;
    }
    return false;
}

/* Reads the adapter's alarm pins. A failure is returned as a text in `problem`. If the adapter was
 * unplugged, the next bench call reports that. */
static AdapterPins read_adapter_pins(MuxBench *bench, const MuxBoard *board)
{
    g_autoptr(GError) failure = NULL;
    MuxBoardView *view =
        has_alarm_pin_on_adapter(board) ? mux_bench_read_pins(bench, true, &failure) : NULL;
    return (AdapterPins){ .view = view,
                          .problem = failure ? copy_first_line_of_error(failure) : NULL };
}

static MuxPinLevel get_adapter_level(const AdapterPins *pins, const MuxBoardPin *pin)
{
    if (!pins->view)
        return MUX_PIN_UNKNOWN;
    for (size_t i = 0; i < pins->view->pins->len; i++) {
        const MuxPinState *state = &g_array_index(pins->view->pins, MuxPinState, i);
        if (g_str_equal(state->name, pin->name) && state->source == MUX_SOURCE_READ)
            return state->level;
    }
    return MUX_PIN_UNKNOWN;
}

static MuxPinLevel get_expander_level(const GArray *readings, const MuxBoardPin *pin)
{
    const MuxDeviceReading *reading = find_reading(readings, &pin->expander->device->path);
    bool is_high = false;
    if (reading->answer != MUX_RESULT_PASSED ||
        !mux_chip_pin_get_level(reading->device->state, pin->expander_pin, &is_high))
        return MUX_PIN_UNKNOWN;
    return is_high ? MUX_PIN_HIGH : MUX_PIN_LOW;
}

static void check_alarm_pins(MuxVerification *verification, const MuxBoard *board,
                             const AdapterPins *adapter, const GArray *readings,
                             MuxVerifyFlags flags)
{
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (!pin->is_alarm)
            continue;
        if (pin->expander)
            mux_verification_add_pin_finding(verification, pin, get_expander_level(readings, pin),
                                             NULL, flags);
        else
            mux_verification_add_pin_finding(verification, pin, get_adapter_level(adapter, pin),
                                             adapter->problem, flags);
    }
}

/* The whole */

MuxVerification *mux_bench_verify(MuxBench *bench, const MuxPreset *preset, MuxVerifyFlags flags,
                                  GError **error)
{
    g_return_val_if_fail(bench, NULL);
    g_autoptr(MuxBoardView) view = mux_bench_get_board(bench, error);
    if (!view)
        return NULL;
    /* Fail if the board file has a mistake. Its last good version may have outdated limits, and
     * could pass a unit that should fail. */
    if (view->problem) {
        mux_fail(error, MUX_ERROR_INPUT, "%s", view->problem);
        return NULL;
    }
    const MuxBoard *board = view->board;
    g_autoptr(GArray) readings = list_devices_to_verify(bench, board, preset, error);
    if (!readings)
        return NULL;
    if (!readings->len) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "There is no device to verify\nOpen a board, give a preset, or add devices.");
        return NULL;
    }

    /* Read the pins before the chips. Reading a chip's flags may clear them, and so turn off its
     * alarm pin. */
    g_auto(AdapterPins) adapter_pins = read_adapter_pins(bench, board);
    g_autoptr(MuxVerification) verification = mux_verification_new();
    for (size_t i = 0; i < readings->len; i++) {
        MuxDeviceReading *reading = &g_array_index(readings, MuxDeviceReading, i);
        if (!read_device(bench, board, reading, flags, error))
            return NULL;
        mux_verification_add_device_findings(verification, board, reading, flags);
    }
    check_alarm_pins(verification, board, &adapter_pins, readings, flags);

    const size_t *counts = verification->counts;
    const bool is_incomplete = flags & MUX_VERIFY_STRICT && counts[MUX_RESULT_NOT_CHECKED];
    verification->has_passed = !counts[MUX_RESULT_FAILED] && !is_incomplete;
    return g_steal_pointer(&verification);
}
