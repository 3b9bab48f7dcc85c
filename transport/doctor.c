#include "doctor.h"

#include "adapters.h"
#include "base/words.h"
#include "bench/bench.h"
#include "ftdi/controller.h"
#include "ftdi/wiring.h"

typedef enum { FOUND, ACCESS, ENGINE, CLOCK, SCL, SDA, LINK, PULL_UPS, TARGETS, N_STEPS } Step;

static const MuxCheck steps[N_STEPS] = {
    [FOUND] = { "adapter", "Adapter", MUX_PART_ADAPTER },
    [ACCESS] = { "access", "Access", MUX_PART_ADAPTER },
    [ENGINE] = { "engine", "Engine", MUX_PART_ADAPTER },
    [CLOCK] = { "clock", "Clock", MUX_PART_ADAPTER },
    [SCL] = { "scl", "SCL", MUX_PART_SCL },
    [SDA] = { "sda", "SDA", MUX_PART_SDA },
    [LINK] = { "link", "D1-D2 link", MUX_PART_LINK },
    [PULL_UPS] = { "pull_ups", "Pull-ups", MUX_PART_BOARD },
    [TARGETS] = { "targets", "Chips", MUX_PART_BOARD },
};

/* Returns whether the examination can go on. */
static bool G_GNUC_PRINTF(4, 5)
    judge(GPtrArray *checks, Step step, MuxVerdict verdict, const char *format, ...)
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

static bool fail(GPtrArray *checks, Step step, const GError *error)
{
    return judge(checks, step, MUX_CHECK_FAILED, "%s", error->message);
}

/* Finding and opening are one call, and the error tells which of them failed. */
static bool judge_opening(GPtrArray *checks, const char *label, const GError *error)
{
    if (error && error->code != MUX_ERROR_ADAPTER && error->code != MUX_ERROR_GONE)
        return fail(checks, FOUND, error);
    judge(checks, FOUND, MUX_CHECK_PASSED, "%s", error ? "Found" : label);
    return error ? fail(checks, ACCESS, error)
                 : judge(checks, ACCESS, MUX_CHECK_PASSED, "Permitted, and not in use");
}

static bool judge_lines(GPtrArray *checks, const MuxWiring *wiring)
{
    static const Step culprits[] = {
        [MUX_WIRING_SOUND] = N_STEPS, [MUX_WIRING_BUSY] = SCL,    [MUX_WIRING_UNPOWERED] = SCL,
        [MUX_WIRING_SCL_LOW] = SCL,   [MUX_WIRING_SDA_LOW] = SDA, [MUX_WIRING_CROSSED] = SDA,
        [MUX_WIRING_NO_LINK] = LINK,
    };
    static const char *const findings[] = {
        [SCL] = "D0 is high when idle",
        [SDA] = "D1 and D2 are high when idle",
        [LINK] = "D2 follows D1",
    };
    for (Step step = SCL; step <= LINK; step++) {
        if (step == culprits[wiring->fault]) {
            if (wiring->fault == MUX_WIRING_UNPOWERED)
                judge(checks, SDA, MUX_CHECK_FAILED, "SDA is held low too");
            return judge(checks, step, MUX_CHECK_FAILED, "%s", mux_wiring_describe(wiring->fault));
        }
        judge(checks, step, MUX_CHECK_PASSED, "%s", findings[step]);
        if (step == SDA && wiring->freed_after) {
            g_autofree char *text = mux_wiring_describe_freeing(wiring);
            judge(checks, SDA, MUX_CHECK_WARNING, "%s", text);
        }
    }
    if (!wiring->slow_pins)
        return judge(checks, PULL_UPS, MUX_CHECK_PASSED,
                     "No slow edge was seen, which does not prove that there are pull-ups");
    return judge(checks, PULL_UPS, MUX_CHECK_WARNING,
                 "%s slowly: a pull-up is probably missing\nPull each line up with 2.2 to 4.7 kΩ, "
                 "and keep the leads short.",
                 wiring->slow_pins == MUX_PIN_SCL       ? "SCL rises"
                 : wiring->slow_pins == MUX_PIN_SDA_OUT ? "SDA rises"
                                                        : "SCL and SDA rise");
}

static void judge_engine(GPtrArray *checks, const MuxEngine *engine)
{
    g_autofree char *standard = mux_format_speed(mux_timing_for(MUX_SPEED_STANDARD).clock_hz);
    g_autofree char *fast = mux_format_speed(mux_timing_for(MUX_SPEED_FAST).clock_hz);
    judge(checks, CLOCK, MUX_CHECK_PASSED, "SCL runs at %s for 100k parts, and at %s for 400k",
          standard, fast);
    if (engine->link->model->open_drain)
        judge(checks, ENGINE, MUX_CHECK_PASSED, "In step, with open-drain pins");
    else
        judge(checks, ENGINE, MUX_CHECK_WARNING,
              "In step, but the %s has no open-drain mode and drives the lines high\n"
              "Use it on a 3.3 V bus only, or use an FT232H.",
              engine->link->model->name);
}

static MuxBus *examine_ftdi(GPtrArray *checks, const char *adapter)
{
    g_autoptr(GError) error = NULL;
    MuxLink *link = mux_link_open(adapter, &error);
    if (!judge_opening(checks, link ? link->label : NULL, error))
        return NULL;
    g_autoptr(MuxEngine) engine = mux_engine_new(link, &error);
    MuxWiring wiring;
    if (!engine || !mux_wiring_examine(engine, &wiring, &error)) {
        fail(checks, ENGINE, error);
        return NULL;
    }
    judge_engine(checks, engine);
    return judge_lines(checks, &wiring) ? mux_controller_new(g_steal_pointer(&engine)) : NULL;
}

static MuxBus *examine_other(GPtrArray *checks, const char *adapter, MuxCatalog *catalog)
{
    g_autoptr(GError) error = NULL;
    MuxBus *bus = mux_connector()->open(adapter, catalog, &error);
    if (judge_opening(checks, bus ? bus->label : NULL, error))
        for (Step step = ENGINE; step < TARGETS; step++)
            judge(checks, step, MUX_CHECK_SKIPPED, "Only an FTDI adapter can check this");
    return bus;
}

static void look_for_targets(GPtrArray *checks, MuxBus *bus)
{
    g_autoptr(MuxBench) bench = mux_bench_new(&(MuxBenchHooks){ NULL });
    mux_bench_connect(bench, bus);
    g_autoptr(GError) error = NULL;
    bool answered[MUX_N_ADDRESSES];
    if (!mux_bench_scan(bench, answered, &error)) {
        fail(checks, TARGETS, error);
        return;
    }
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned address = 0; address < G_N_ELEMENTS(answered); address++)
        if (answered[address])
            g_string_append_printf(list, "%s0x%02x", list->len ? ", " : "", address);
    if (list->len)
        judge(checks, TARGETS, MUX_CHECK_PASSED, "Answering at %s", list->str);
    else
        judge(checks, TARGETS, MUX_CHECK_FAILED, "%s", MUX_NOBODY_ANSWERS);
}

static void free_check(gpointer check)
{
    g_free(((MuxCheck *)check)->detail);
    g_free(check);
}

GPtrArray *mux_doctor_examine(const char *adapter, MuxCatalog *catalog)
{
    GPtrArray *checks = g_ptr_array_new_with_free_func(free_check);
    for (Step step = FOUND; step < N_STEPS; step++) {
        g_ptr_array_add(checks, g_memdup2(&steps[step], sizeof *steps));
        judge(checks, step, MUX_CHECK_SKIPPED, "Not reached");
    }
    MuxBus *bus = mux_ftdi_is_adapter(adapter) ? examine_ftdi(checks, adapter)
                                               : examine_other(checks, adapter, catalog);
    if (bus)
        look_for_targets(checks, bus);
    return checks;
}
