#include "doctor.h"

#include "base/words.h"
#include "ftdi/controller.h"
#include "ftdi/measure.h"
#include "ftdi/sampler.h"
#include "ftdi/spare.h"
#include "ftdi/stopwatch.h"
#include "ftdi/wiring.h"
#include "i2c/scan.h"

#include <inttypes.h>

/* A measured rate may differ from the nominal rate by one part in this many. */
#define RATE_TOLERANCE 10

typedef enum {
    FOUND,
    ACCESS,
    ENGINE,
    ROUND_TRIP,
    COMMANDS,
    CLOCK,
    LISTENING,
    SCL,
    SDA,
    LINK,
    PULL_UPS,
    READ_BACK,
    RISE,
    TARGETS,
    N_STEPS
} Step;

static const MuxCheck steps[N_STEPS] = {
    [FOUND] = { .id = "adapter", .title = "Adapter", .part = MUX_PART_ADAPTER },
    [ACCESS] = { .id = "access", .title = "Access", .part = MUX_PART_ADAPTER },
    [ENGINE] = { .id = "engine", .title = "Engine", .part = MUX_PART_ADAPTER },
    [ROUND_TRIP] = { .id = "round_trip", .title = "Round trip", .part = MUX_PART_ADAPTER },
    [COMMANDS] = { .id = "commands", .title = "Commands", .part = MUX_PART_ADAPTER },
    [CLOCK] = { .id = "clock", .title = "Clock", .part = MUX_PART_ADAPTER },
    [LISTENING] = { .id = "listening", .title = "Listening", .part = MUX_PART_ADAPTER },
    [SCL] = { .id = "scl", .title = "SCL", .part = MUX_PART_SCL },
    [SDA] = { .id = "sda", .title = "SDA", .part = MUX_PART_SDA },
    [LINK] = { .id = "link", .title = "D1-D2 link", .part = MUX_PART_LINK },
    [PULL_UPS] = { .id = "pull_ups", .title = "Pull-ups", .part = MUX_PART_BOARD },
    [READ_BACK] = { .id = "read_back", .title = "Read-back", .part = MUX_PART_SCL },
    [RISE] = { .id = "rise", .title = "Rise", .part = MUX_PART_BOARD },
    [TARGETS] = { .id = "targets", .title = "Chips", .part = MUX_PART_BOARD },
};

/* Records the result of a check. Returns whether the doctor can go on with the next check. */
static bool G_GNUC_PRINTF(4, 5)
    record_check(GPtrArray *checks, Step step, MuxVerdict verdict, const char *format, ...)
{
    MuxCheck *check = checks->pdata[step];
    va_list args;
    va_start(args, format);
    g_free(check->detail);
    check->detail = g_strdup_vprintf(format, args);
    va_end(args);
    check->verdict = verdict;
    return verdict != MUX_CHECK_FAILED;
}

static bool record_failure(GPtrArray *checks, Step step, const GError *error)
{
    return record_check(checks, step, MUX_CHECK_FAILED, "%s", error->message);
}

static void add_measured_value(GPtrArray *checks, Step step, const char *key, int64_t value)
{
    MuxCheck *check = checks->pdata[step];
    g_return_if_fail(check->n_figures < MUX_MOST_FIGURES);
    check->figures[check->n_figures++] = (MuxMeasuredValue){ .key = key, .value = value };
}

/* Records the results of two checks: finding the adapter, and opening it. One call has done both,
 * so the code of `error` tells which one failed. */
static bool record_whether_adapter_was_found_and_opened(GPtrArray *checks, const char *label,
                                                        const GError *error)
{
    if (error && error->code != MUX_ERROR_ADAPTER && error->code != MUX_ERROR_GONE)
        return record_failure(checks, FOUND, error);
    record_check(checks, FOUND, MUX_CHECK_PASSED, "%s", error ? "Found" : label);
    return error ? record_failure(checks, ACCESS, error)
                 : record_check(checks, ACCESS, MUX_CHECK_PASSED, "Permitted, and not in use");
}

static bool report_scl_and_sda_wiring(GPtrArray *checks, const MuxWiringFindings *wiring)
{
    static const Step faulty_steps[] = {
        [MUX_WIRING_GOOD] = N_STEPS, [MUX_WIRING_BUSY] = SCL,    [MUX_WIRING_UNPOWERED] = SCL,
        [MUX_WIRING_SCL_LOW] = SCL,  [MUX_WIRING_SDA_LOW] = SDA, [MUX_WIRING_CROSSED] = SDA,
        [MUX_WIRING_NO_LINK] = LINK,
    };
    static const char *const findings[] = {
        [SCL] = "D0 is high when idle",
        [SDA] = "D1 and D2 are high when idle",
        [LINK] = "D2 follows D1",
    };
    for (Step step = SCL; step <= LINK; step++) {
        if (step == faulty_steps[wiring->fault]) {
            if (wiring->fault == MUX_WIRING_UNPOWERED)
                record_check(checks, SDA, MUX_CHECK_FAILED, "SDA is held low too");
            return record_check(checks, step, MUX_CHECK_FAILED, "%s",
                                mux_wiring_describe(wiring->fault));
        }
        record_check(checks, step, MUX_CHECK_PASSED, "%s", findings[step]);
        if (step == SDA && wiring->freed_after) {
            g_autofree char *text = mux_wiring_describe_bus_recovery(wiring);
            record_check(checks, SDA, MUX_CHECK_WARNING, "%s", text);
        }
    }
    if (!wiring->slow_pins)
        return record_check(
            checks, PULL_UPS, MUX_CHECK_PASSED,
            "No pull-up seems to be missing, but short leads can hide a missing one");
    return record_check(
        checks, PULL_UPS, MUX_CHECK_WARNING,
        "%s slowly: a pull-up is probably missing\nPull each line up with 2.2 to 4.7 kΩ, "
        "and keep the leads short.",
        wiring->slow_pins == MUX_PIN_SCL       ? "SCL rises"
        : wiring->slow_pins == MUX_PIN_SDA_OUT ? "SDA rises"
                                               : "SCL and SDA rise");
}

static void report_mpsse_engine(GPtrArray *checks, const MuxEngine *engine)
{
    if (engine->link->model->open_drain)
        record_check(checks, ENGINE, MUX_CHECK_PASSED,
                     "The engine answers correctly, and has open-drain pins");
    else
        record_check(checks, ENGINE, MUX_CHECK_WARNING,
                     "The adapter answers correctly, but the %s has no open-drain mode, and "
                     "drives the lines high\n"
                     "Use this adapter on a 3.3 V bus only, or use an FT232H.",
                     engine->link->model->name);
}

static bool is_rate_near_nominal(uint32_t measured, uint32_t nominal)
{
    return ABS((int64_t)measured - nominal) <= nominal / RATE_TOLERANCE;
}

static bool measure_round_trip(GPtrArray *checks, MuxEngine *engine, MuxRoundTrip *trip)
{
    g_autoptr(GError) error = NULL;
    if (!mux_stopwatch_time_round_trip(engine, trip, &error))
        return record_failure(checks, ROUND_TRIP, error);
    add_measured_value(checks, ROUND_TRIP, "median_us", trip->median_us);
    add_measured_value(checks, ROUND_TRIP, "least_us", trip->least_us);
    return record_check(checks, ROUND_TRIP, MUX_CHECK_PASSED,
                        "USB answers in %" PRId64 " µs, and in %" PRId64 " µs at best",
                        trip->median_us, trip->least_us);
}

static bool measure_mpsse_command_times(GPtrArray *checks, MuxEngine *engine)
{
    g_autoptr(GError) error = NULL;
    MuxCommandTimes times = { 0 };
    if (!mux_measure_pin_command_times(engine, &times, &error))
        return record_failure(checks, COMMANDS, error);
    add_measured_value(checks, COMMANDS, "set_ns", times.set_ns);
    add_measured_value(checks, COMMANDS, "read_ns", times.read_ns);
    g_autofree char *finding = g_strdup_printf(
        "Setting the pins takes %u ns, and reading them %u ns", times.set_ns, times.read_ns);
    const bool sets_too_fast = times.set_ns < MUX_MPSSE_COMMAND_NS &&
                               !is_rate_near_nominal(times.set_ns, MUX_MPSSE_COMMAND_NS);
    const bool reads_too_fast = times.read_ns < MUX_MPSSE_BYTE_NS &&
                                !is_rate_near_nominal(times.read_ns, MUX_MPSSE_BYTE_NS);
    if (!sets_too_fast && !reads_too_fast)
        return record_check(checks, COMMANDS, MUX_CHECK_PASSED, "%s", finding);
    return record_check(
        checks, COMMANDS, MUX_CHECK_WARNING,
        "%s, but muxbench assumes at least %d and %d ns\n"
        "A START, a STOP or a clock may be too short. Use a lower speed, and send a bug report.",
        finding, MUX_MPSSE_COMMAND_NS, MUX_MPSSE_BYTE_NS);
}

static bool measure_clock(GPtrArray *checks, MuxEngine *engine, const MuxRoundTrip *trip)
{
    g_autoptr(GError) error = NULL;
    uint32_t standard_hz = 0, fast_hz = 0;
    if (!mux_stopwatch_time_clock(engine, MUX_SPEED_STANDARD, trip, &standard_hz, &error) ||
        !mux_stopwatch_time_clock(engine, MUX_SPEED_FAST, trip, &fast_hz, &error))
        return record_failure(checks, CLOCK, error);
    add_measured_value(checks, CLOCK, "standard_hz", standard_hz);
    add_measured_value(checks, CLOCK, "fast_hz", fast_hz);
    const uint32_t nominal_standard_hz = mux_timing_for_speed(MUX_SPEED_STANDARD).clock_hz;
    const uint32_t nominal_fast_hz = mux_timing_for_speed(MUX_SPEED_FAST).clock_hz;
    g_autofree char *finding =
        g_strdup_printf("Measured %.0f kHz for 100k parts, and %.0f kHz for 400k",
                        standard_hz / 1e3, fast_hz / 1e3);
    if (is_rate_near_nominal(standard_hz, nominal_standard_hz) &&
        is_rate_near_nominal(fast_hz, nominal_fast_hz))
        return record_check(checks, CLOCK, MUX_CHECK_PASSED, "%s", finding);
    return record_check(checks, CLOCK, MUX_CHECK_WARNING,
                        "%s, but %.0f and %.0f kHz were set\n"
                        "On a busy computer the measured speed is too low, so run the check again. "
                        "If the result is the same, look at SCL with a scope before you write.",
                        finding, nominal_standard_hz / 1e3, nominal_fast_hz / 1e3);
}

static char *describe_rise_time(MuxRise rise)
{
    return rise.most_ns ? g_strdup_printf("in %u to %u ns", rise.least_ns, rise.most_ns)
                        : g_strdup("too fast to measure");
}

static void report_rise_times(GPtrArray *checks, const MuxLines *lines)
{
    const uint32_t top_hz = mux_lines_find_top_speed(lines);
    add_measured_value(checks, RISE, "scl_least_ns", lines->scl.least_ns);
    add_measured_value(checks, RISE, "scl_most_ns", lines->scl.most_ns);
    add_measured_value(checks, RISE, "sda_least_ns", lines->sda.least_ns);
    add_measured_value(checks, RISE, "sda_most_ns", lines->sda.most_ns);
    add_measured_value(checks, RISE, "top_speed_hz", top_hz);
    g_autofree char *scl = describe_rise_time(lines->scl);
    g_autofree char *sda = describe_rise_time(lines->sda);
    g_autofree char *top_speed = mux_format_speed(top_hz);
    const bool is_slow = top_hz < MUX_SPEED_FAST;
    record_check(
        checks, RISE, is_slow ? MUX_CHECK_WARNING : MUX_CHECK_PASSED,
        "The lines allow %s: SCL rises %s, and SDA %s%s", top_speed, scl, sda,
        is_slow
            ? "\nA higher speed is refused. To go faster, use stronger pull-ups or shorter leads."
            : "");
}

static bool measure_line_rise_times(GPtrArray *checks, MuxEngine *engine, MuxLines *lines)
{
    g_autoptr(GError) error = NULL;
    if (!mux_measure_lines(engine, lines, &error))
        return record_failure(checks, READ_BACK, error);
    if (!lines->is_read_back)
        return record_check(
            checks, READ_BACK, MUX_CHECK_FAILED,
            "SCL or SDA does not reach the level that the adapter sets\n"
            "Check the pull-ups, and that no buffer lies between the adapter and the bus.");
    report_rise_times(checks, lines);
    return record_check(checks, READ_BACK, MUX_CHECK_PASSED,
                        "SCL reads low when it is pulled, and high when it is released");
}

/* Skips the listening check if a spare pin is in use. Returns true if it skipped the check. */
static bool skip_listening_check_if_pins_in_use(GPtrArray *checks, const MuxFtdiModel *model,
                                                MuxPinsInUse pins)
{
    if (pins.holding_bus)
        return record_check(checks, LISTENING, MUX_CHECK_SKIPPED,
                            "Not measured: listening would let go of the pins that are held");
    return pins.wired & mux_spare_list_pins_driven_while_listening(model) &&
           record_check(checks, LISTENING, MUX_CHECK_SKIPPED,
                        "Not measured: listening drives C1 and C2, and the board uses one of them");
}

static void measure_listening_sample_rate(GPtrArray *checks, MuxLink *link)
{
    g_autoptr(GError) error = NULL;
    uint32_t rate = 0;
    if (!mux_sampler_measure_rate(link, &rate, &error)) {
        record_failure(checks, LISTENING, error);
        return;
    }
    add_measured_value(checks, LISTENING, "sample_rate_hz", rate);
    if (is_rate_near_nominal(rate, MUX_LISTEN_RATE))
        record_check(checks, LISTENING, MUX_CHECK_PASSED, "Measured %.1f million samples a second",
                     rate / 1e6);
    else
        record_check(
            checks, LISTENING, MUX_CHECK_WARNING,
            "Measured %.1f million samples a second, but listening needs %.1f million\n"
            "Do not rely on listening. Use a high-speed USB port with no hub, and check again.",
            rate / 1e6, MUX_LISTEN_RATE / 1e6);
}

static MuxBus *open_ftdi(GPtrArray *checks, const char *adapter)
{
    g_autoptr(GError) error = NULL;
    MuxLink *link = mux_link_open(adapter, &error);
    if (!record_whether_adapter_was_found_and_opened(checks, link ? link->label : NULL, error))
        return NULL;
    MuxEngine *engine = mux_engine_new(link, &error);
    if (!engine)
        record_failure(checks, ENGINE, error);
    return engine ? mux_controller_new(engine) : NULL;
}

static void report_fixed_clock(GPtrArray *checks, uint32_t hz)
{
    g_autofree char *speed = mux_format_speed(hz);
    if (hz > MUX_SPEED_STANDARD)
        record_check(checks, CLOCK, MUX_CHECK_WARNING,
                     "SCL runs at %s, which is too fast for 100 kHz chips\n"
                     "The kernel's driver sets this speed. For such chips, use a slower bus or an "
                     "FTDI adapter.",
                     speed);
    else
        record_check(checks, CLOCK, MUX_CHECK_PASSED, "SCL runs at %s, set by the kernel's driver",
                     speed);
}

static MuxBus *open_non_ftdi_adapter(GPtrArray *checks, const MuxTransport *transport,
                                     const char *adapter, MuxCatalog *catalog)
{
    g_autoptr(GError) error = NULL;
    MuxBus *bus = transport->open(adapter, catalog, &error);
    record_whether_adapter_was_found_and_opened(checks, bus ? bus->label : NULL, error);
    return bus;
}

static void append_address(GString *list, unsigned address)
{
    g_string_append_printf(list, "%s0x%02x", list->len ? ", " : "", address);
}

/* Reports clock stretching if any probe saw SCL stay low. It appends the finding and its remedy to
 * `text`, and marks the stretching addresses in `check`. Returns whether there was any
 * stretching. */
static bool report_clock_stretching_seen_in_probes(const GPtrArray *probes, MuxCheck *check,
                                                   GString *text)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (size_t i = 0; i < probes->len; i++) {
        const MuxTxn *probe = probes->pdata[i];
        if (probe->stretched && probe->outcome == MUX_OUTCOME_NACK) {
            g_string_append(text,
                            "; SCL also stays low where nothing answers: clock stretching after "
                            "each START\nWait for the clock with --stretch, or with the same "
                            "choice in the window.");
            return true;
        }
    }
    for (size_t i = 0; i < probes->len; i++) {
        const MuxTxn *probe = probes->pdata[i];
        check->saw_clock = probe->wait_for_clock;
        check->stretched[probe->messages[0].address] = probe->stretched;
        if (probe->stretched)
            append_address(list, probe->messages[0].address);
    }
    if (list->len)
        g_string_append_printf(text,
                               "; clock stretching at %s\nWait for the clock with --stretch, or "
                               "with the same choice in the window.",
                               list->str);
    return list->len > 0;
}

static void scan_bus_for_targets(GPtrArray *checks, MuxBus *bus, bool wait_for_clock)
{
    g_autoptr(GPtrArray) probes = mux_scan_new_batch(bus, NULL);
    for (size_t i = 0; i < probes->len; i++)
        ((MuxTxn *)probes->pdata[i])->wait_for_clock = wait_for_clock;
    g_autoptr(GError) error = NULL;
    if (!mux_bus_run(bus, probes, NULL, &error)) {
        record_failure(checks, TARGETS, error);
        return;
    }
    MuxScanResult results[MUX_N_ADDRESSES];
    mux_scan_get_results(bus, probes, results);
    g_autoptr(GString) answered = g_string_new(NULL);
    g_autoptr(GString) owned = g_string_new(NULL);
    for (unsigned address = 0; address < MUX_N_ADDRESSES; address++)
        if (results[address] == MUX_SCAN_ANSWERED || results[address] == MUX_SCAN_OWNED)
            append_address(results[address] == MUX_SCAN_OWNED ? owned : answered, address);
    if (!answered->len && !owned->len) {
        record_check(checks, TARGETS, MUX_CHECK_FAILED, "%s%s", MUX_NOBODY_ANSWERS,
                     bus->no_empty_write
                         ? " This adapter probes by reading, so a chip that can only be "
                           "written does not answer."
                         : "");
        return;
    }
    g_string_prepend(answered, answered->len ? "Answering at " : "No free address answers");
    if (owned->len)
        g_string_append_printf(answered, "; a kernel driver owns %s", owned->str);
    const bool stretched =
        report_clock_stretching_seen_in_probes(probes, checks->pdata[TARGETS], answered);
    record_check(checks, TARGETS, stretched ? MUX_CHECK_WARNING : MUX_CHECK_PASSED, "%s",
                 answered->str);
}

static void scan_at_safe_speed(GPtrArray *checks, MuxBus *bus, const MuxLines *lines)
{
    /* The result is ignored, because an FTDI adapter accepts any speed. */
    mux_bus_set_speed(bus, MIN(mux_lines_find_top_speed(lines), MUX_SPEED_STANDARD), NULL);
    /* This scan waits for clock stretching, so it is safe for a chip that stretches. Only an FTDI
     * adapter can also report which chips did so. */
    scan_bus_for_targets(checks, bus, true);
    mux_bus_set_speed(bus, MUX_SPEED_STANDARD, NULL);
}

/* Runs the checks for an FTDI adapter. Those that test only the adapter do not touch SCL or SDA, so
 * they run even if the wiring is faulty. */
static void examine_ftdi(GPtrArray *checks, MuxBus *bus, MuxPinsInUse pins)
{
    MuxEngine *engine = mux_controller_get_engine(bus);
    g_autoptr(GError) error = NULL;
    MuxWiringFindings wiring;
    if (!mux_wiring_examine(engine, &wiring, &error)) {
        record_failure(checks, ENGINE, error);
        return;
    }
    report_mpsse_engine(checks, engine);
    MuxRoundTrip trip = { 0 };
    if (!measure_round_trip(checks, engine, &trip) ||
        !measure_mpsse_command_times(checks, engine) || !measure_clock(checks, engine, &trip))
        return;
    MuxLines lines = { 0 };
    if (report_scl_and_sda_wiring(checks, &wiring) &&
        measure_line_rise_times(checks, engine, &lines))
        scan_at_safe_speed(checks, bus, &lines);
    /* Test listening last, because listening takes the FTDI chip out of its I²C mode. */
    if (!engine->failed && !skip_listening_check_if_pins_in_use(checks, engine->link->model, pins))
        measure_listening_sample_rate(checks, engine->link);
}

static void examine_non_ftdi_adapter(GPtrArray *checks, MuxBus *bus)
{
    for (Step step = ENGINE; step < TARGETS; step++)
        record_check(checks, step, MUX_CHECK_SKIPPED, "Only an FTDI adapter can check this");
    if (bus->clock_is_fixed && bus->clock_hz)
        report_fixed_clock(checks, bus->clock_hz);
    scan_bus_for_targets(checks, bus, false);
}

/* Sets a bus that is already open back to the default speed. */
static bool reset_bus_speed(GPtrArray *checks, MuxBus *bus)
{
    g_autoptr(GError) error = NULL;
    record_whether_adapter_was_found_and_opened(checks, bus->label, NULL);
    return mux_bus_set_speed(bus, MUX_SPEED_STANDARD, &error) ||
           record_failure(checks, ACCESS, error);
}

static void free_check(gpointer check)
{
    g_free(((MuxCheck *)check)->detail);
    g_free(check);
}

GPtrArray *mux_doctor_examine(const MuxTransport *transport, const char *adapter,
                              MuxCatalog *catalog, MuxPinsInUse pins)
{
    g_return_val_if_fail(transport && adapter, NULL);
    GPtrArray *checks = g_ptr_array_new_with_free_func(free_check);
    for (Step step = FOUND; step < N_STEPS; step++) {
        g_ptr_array_add(checks, g_memdup2(&steps[step], sizeof *steps));
        record_check(checks, step, MUX_CHECK_SKIPPED, "Not reached");
    }
    const bool is_ftdi = mux_ftdi_is_adapter(adapter);
    g_autoptr(MuxBus) opened = NULL;
    if (!pins.holding_bus)
        opened = is_ftdi ? open_ftdi(checks, adapter)
                         : open_non_ftdi_adapter(checks, transport, adapter, catalog);
    MuxBus *bus =
        pins.holding_bus && reset_bus_speed(checks, pins.holding_bus) ? pins.holding_bus : opened;
    if (bus && is_ftdi)
        examine_ftdi(checks, bus, pins);
    else if (bus)
        examine_non_ftdi_adapter(checks, bus);
    return checks;
}
