#include "formats/signals/limits.h"

/* A measured clock may be this factor above a speed mode's highest rate, and still count as that
 * mode. */
#define RATE_TOLERANCE 1.05

typedef struct {
    const char *name;
    double limits_ns[MUX_N_TIMES]; /* by MuxTimeKind */
} Mode;

static const Mode modes[] = {
    { .name = "Standard mode", .limits_ns = { 10000, 4700, 4000, 4000, 4700, 250, 0, 4000, 4700 } },
    { .name = "Fast mode", .limits_ns = { 2500, 1300, 600, 600, 600, 100, 0, 600, 1300 } },
    { .name = "Fast mode Plus", .limits_ns = { 1000, 500, 260, 260, 260, 50, 0, 260, 500 } },
};

/* Returns the slowest mode that allows `hz`, or else the fastest mode. */
static const Mode *find_i2c_speed_mode(double hz)
{
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(modes) &&
           hz > RATE_TOLERANCE * 1e9 / modes[i].limits_ns[MUX_TIME_PERIOD])
        i++;
    return &modes[i];
}

/* Compares a time with its limit. Each end of a measured time may be up to one sample late, so the
 * true time may differ by one sample. */
static MuxTimingVerdict compare_time_with_limit(const MuxMeasuredTime *time, double limit_ns,
                                                double sample_ns)
{
    if (!time->seen)
        return MUX_TIMING_NOT_SEEN;
    return time->shortest_ns - sample_ns >= limit_ns   ? MUX_TIMING_OK
           : time->shortest_ns + sample_ns <= limit_ns ? MUX_TIMING_VIOLATED
                                                       : MUX_TIMING_TOO_CLOSE;
}

static void add_limits(MuxTiming *timing, const char *name, const Mode *mode, double period_ns)
{
    for (size_t i = 0; i < timing->limits->len; i++)
        if (g_str_equal(g_array_index(timing->limits, MuxTimingLimits, i).name, name))
            return;
    MuxTimingLimits limits = { .name = g_strdup(name) };
    for (size_t kind = 0; kind < MUX_N_TIMES; kind++) {
        limits.limits_ns[kind] = kind == MUX_TIME_PERIOD ? period_ns : mode->limits_ns[kind];
        limits.verdicts[kind] = compare_time_with_limit(&timing->times[kind],
                                                        limits.limits_ns[kind], timing->sample_ns);
    }
    g_array_append_val(timing->limits, limits);
}

/* Reports a time that is too short. If it violates several limits, it reports the strictest, and
 * names each mode or chip that has that limit. */
static void report_violation(MuxTiming *timing, MuxTimeKind kind)
{
    g_autoptr(GString) names = g_string_new(NULL);
    double strictest_ns = 0;
    for (size_t i = 0; i < timing->limits->len; i++) {
        const MuxTimingLimits *limits = &g_array_index(timing->limits, MuxTimingLimits, i);
        if (limits->verdicts[kind] != MUX_TIMING_VIOLATED || limits->limits_ns[kind] < strictest_ns)
            continue;
        if (limits->limits_ns[kind] > strictest_ns)
            g_string_truncate(names, 0);
        strictest_ns = limits->limits_ns[kind];
        g_string_append_printf(names, "%s%s", names->len ? " and " : "", limits->name);
    }
    if (!names->len)
        return;
    const MuxMeasuredTime *time = &timing->times[kind];
    g_autofree char *shortfall =
        mux_timing_format_measured_and_required(time->shortest_ns, strictest_ns);
    mux_timing_add_finding(timing, "violation", time->at_ns, "%s is %s for %s.", time->label,
                           shortfall, names->str);
}

void mux_timing_check_against_i2c_limits(MuxTiming *timing, const MuxReadOptions *options,
                                         const bool answered[MUX_N_ADDRESSES])
{
    const Mode *mode = find_i2c_speed_mode(timing->clock_hz);
    add_limits(timing, mode->name, mode, mode->limits_ns[MUX_TIME_PERIOD]);
    for (size_t i = 0; i < options->n_chips; i++) {
        const MuxChip *chip = options->chips[i].chip;
        /* Plain registers stand for any chip, so they have no limits of their own. */
        if (chip->max_hz && !chip->is_plain && answered[options->chips[i].address])
            add_limits(timing, chip->name, find_i2c_speed_mode(chip->max_hz), 1e9 / chip->max_hz);
    }
    for (MuxTimeKind kind = 0; kind < MUX_N_TIMES; kind++)
        report_violation(timing, kind);
}
