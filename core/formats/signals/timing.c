#include "formats/signals/timing.h"

#include "formats/signals/limits.h"

#include <inttypes.h>
#include <math.h>

#define NEVER UINT64_MAX
#define CLOCKS_PER_BYTE 9
#define BINS_PER_OCTAVE 16
#define N_BINS (64 * BINS_PER_OCTAVE + 1)
#define NAMED_STRETCHES 3
/* SCL counts as stretched if it is low for more than this many clock periods */
#define STRETCH_PERIODS 2
/* a line counts as stuck if the capture ends with it low for more than this many clock periods */
#define STUCK_PERIODS 100
#define TIMEOUT_NS 25e6 /* SMBus parts give up after this long */

/* A histogram of durations. Each bin is about 4% wider than the one before. */
typedef struct {
    uint64_t counts[N_BINS], total;
    double sums[N_BINS];
} Histogram;

typedef struct {
    uint64_t start, ticks;
} Span;

struct MuxTimingMeter {
    const MuxSignalTrace *trace;
    MuxFiltered last;
    bool is_busy;
    uint64_t clocks; /* the number of clock pulses since the last START */
    /* the tick at which each event last happened, or NEVER */
    uint64_t rose, fell, sda_moved, started, stopped;
    uint64_t sda_fell;
    bool scl_was_high, sda_was_high;
    bool answered[MUX_N_ADDRESSES];
    MuxMeasuredTime times[MUX_N_TIMES];
    Histogram periods, lows;
    /* the longest times for which SCL was low, the longest first */
    Span longest_lows[NAMED_STRETCHES];
    /* the longest time for which SDA stayed low while SCL was high, a sign of a stuck line */
    Span longest_sda_hold;
};

MuxTimingMeter *mux_timing_meter_new(const MuxSignalTrace *trace)
{
    MuxTimingMeter *meter = g_new0(MuxTimingMeter, 1);
    meter->trace = trace;
    meter->last.scl = meter->last.sda = MUX_LEVEL_UNKNOWN;
    meter->rose = meter->fell = meter->sda_moved = meter->started = meter->stopped = NEVER;
    return meter;
}

static size_t find_histogram_bin(double ticks)
{
    return ticks < 1 ? 0 : (size_t)MIN(log2(ticks) * BINS_PER_OCTAVE, N_BINS - 1);
}

static void add_duration_to_histogram(Histogram *histogram, uint64_t ticks)
{
    const size_t bin = find_histogram_bin((double)ticks);
    histogram->counts[bin]++;
    histogram->sums[bin] += (double)ticks;
    histogram->total++;
}

/* Returns the typical duration: the mean of the durations near the median. The mean is more exact
 * than one sample period. Returns 0 if the histogram is empty. */
static double find_typical_duration(const Histogram *histogram, double sample_ticks)
{
    if (!histogram->total)
        return 0;
    size_t middle = 0;
    for (uint64_t below = 0; 2 * (below += histogram->counts[middle]) < histogram->total;)
        middle++;
    const double median = histogram->sums[middle] / (double)histogram->counts[middle];
    double sum = 0, total = 0;
    for (size_t bin = find_histogram_bin(median - sample_ticks);
         bin <= find_histogram_bin(median + sample_ticks); bin++) {
        sum += histogram->sums[bin];
        total += (double)histogram->counts[bin];
    }
    return sum / total;
}

static void record_time(MuxTimingMeter *meter, MuxTimeKind kind, uint64_t from, uint64_t to)
{
    if (from == NEVER)
        return;
    const double ticks = to >= from ? (double)(to - from) : -(double)(from - to);
    MuxMeasuredTime *time = &meter->times[kind];
    if (!time->seen || ticks * meter->trace->tick_ns < time->shortest_ns)
        *time = (MuxMeasuredTime){ .seen = true,
                                   .shortest_ns = ticks * meter->trace->tick_ns,
                                   .at_ns = mux_trace_get_time(meter->trace, MIN(from, to)) };
}

static void record_low_time(MuxTimingMeter *meter, Span low)
{
    add_duration_to_histogram(&meter->lows, low.ticks);
    for (size_t i = 0; i < NAMED_STRETCHES; i++) {
        if (low.ticks > meter->longest_lows[i].ticks) {
            const Span shorter = meter->longest_lows[i];
            meter->longest_lows[i] = low;
            low = shorter;
        }
    }
}

static void on_scl_rise(MuxTimingMeter *meter, uint64_t tick)
{
    if (meter->is_busy && meter->fell != NEVER) {
        record_time(meter, MUX_TIME_LOW, meter->fell, tick);
        record_time(meter, MUX_TIME_DATA_SETUP, meter->sda_moved, tick);
        record_low_time(meter, (Span){ .start = meter->fell, .ticks = tick - meter->fell });
        if (meter->clocks)
            record_time(meter, MUX_TIME_PERIOD, meter->rose, tick);
        if (meter->clocks++ % CLOCKS_PER_BYTE)
            add_duration_to_histogram(&meter->periods, tick - meter->rose);
    }
    meter->rose = tick;
}

static void on_scl_fall(MuxTimingMeter *meter, uint64_t tick)
{
    if (meter->is_busy && meter->clocks)
        record_time(meter, MUX_TIME_HIGH, meter->rose, tick);
    else if (meter->is_busy)
        record_time(meter, MUX_TIME_START_HOLD, meter->started, tick);
    meter->fell = tick;
    meter->sda_moved = NEVER;
}

static void on_start_or_stop(MuxTimingMeter *meter, uint64_t tick, bool is_start)
{
    if (meter->is_busy)
        record_time(meter, is_start ? MUX_TIME_START_SETUP : MUX_TIME_STOP_SETUP,
                    meter->clocks ? meter->rose : NEVER, tick);
    else if (is_start)
        record_time(meter, MUX_TIME_BUS_FREE, meter->stopped, tick);
    *(is_start ? &meter->started : &meter->stopped) = is_start || meter->is_busy ? tick : NEVER;
    meter->is_busy = is_start;
    meter->clocks = 0;
}

/* Called when SDA changes. If SCL is high, that is a START or a STOP. Otherwise it is a new data
 * bit, and the data hold time is measured. */
static void on_sda_change(MuxTimingMeter *meter, const MuxFiltered *change)
{
    const bool scl_stays_high = change->scl == MUX_LEVEL_HIGH && meter->last.scl == MUX_LEVEL_HIGH;
    if (scl_stays_high) {
        on_start_or_stop(meter, change->tick, change->sda == MUX_LEVEL_LOW);
        return;
    }
    if (meter->is_busy && meter->sda_moved == NEVER)
        record_time(meter, MUX_TIME_DATA_HOLD, meter->fell, change->tick - change->early_ticks);
    meter->sda_moved = change->tick;
}

void mux_timing_meter_feed(MuxTimingMeter *meter, const MuxFiltered *change)
{
    const MuxFiltered last = meter->last;
    const uint64_t tick = change->tick;
    const bool is_high = change->scl == MUX_LEVEL_HIGH, was_high = last.scl == MUX_LEVEL_HIGH;
    const bool sda_moves = change->sda != last.sda && change->sda != MUX_LEVEL_UNKNOWN &&
                           last.sda != MUX_LEVEL_UNKNOWN;
    if (was_high && last.sda == MUX_LEVEL_LOW && tick - last.tick > meter->longest_sda_hold.ticks)
        meter->longest_sda_hold = (Span){ .start = last.tick, .ticks = tick - last.tick };
    meter->is_busy = meter->is_busy && change->scl != MUX_LEVEL_UNKNOWN;

    if (change->scl == MUX_LEVEL_LOW && last.scl != MUX_LEVEL_LOW)
        on_scl_fall(meter, tick);
    if (sda_moves)
        on_sda_change(meter, change);
    if (is_high && last.scl == MUX_LEVEL_LOW)
        on_scl_rise(meter, tick);
    if (change->sda == MUX_LEVEL_LOW && last.sda != MUX_LEVEL_LOW)
        meter->sda_fell = tick;
    meter->scl_was_high |= is_high;
    meter->sda_was_high |= change->sda == MUX_LEVEL_HIGH;
    meter->last = *change;
}

void mux_timing_meter_record_answered_addresses(MuxTimingMeter *meter, const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (!message->headless && message->address_ack == MUX_ACK_YES)
            meter->answered[message->address] = true;
    }
}

static char *format_duration(const MuxTimingMeter *meter, uint64_t ticks)
{
    return mux_timing_format_span((double)ticks * meter->trace->tick_ns);
}

static void report_clock_stretching(const MuxTimingMeter *meter, double period, MuxTiming *timing)
{
    const size_t last_usual = find_histogram_bin(STRETCH_PERIODS * period);
    uint64_t left = 0;
    if (period > 0) {
        for (size_t bin = last_usual + 1; bin < N_BINS; bin++)
            left += meter->lows.counts[bin];
    }
    for (size_t i = 0; i < NAMED_STRETCHES; i++) {
        if (!left)
            break;
        const Span low = meter->longest_lows[i];
        g_autofree char *span = format_duration(meter, low.ticks);
        g_autofree char *more = --left && i + 1 == NAMED_STRETCHES
                                    ? g_strdup_printf(" There are %" PRIu64 " more.", left)
                                    : g_strdup("");
        mux_timing_add_finding(
            timing, "stretch", mux_trace_get_time(meter->trace, low.start),
            "SCL is low for %s: a target stretches the clock, or the controller waits. I²C allows "
            "that.%s%s",
            span,
            (double)low.ticks * meter->trace->tick_ns > TIMEOUT_NS
                ? " SMBus parts give up after 25 ms."
                : "",
            more);
    }
}

static void add_stuck_line_finding(const MuxTimingMeter *meter, const char *line, Span low,
                                   const char *until, MuxTiming *timing)
{
    g_autofree char *span = format_duration(meter, low.ticks);
    mux_timing_add_finding(timing, "stuck", mux_trace_get_time(meter->trace, low.start),
                           "%s is stuck low for %s%s.", line, span, until);
}

static void find_stuck_lines(const MuxTimingMeter *meter, double period, uint64_t end,
                             MuxTiming *timing)
{
    static const char *const to_the_end = ", to the end of the capture";
    const double timeout = TIMEOUT_NS / meter->trace->tick_ns;
    const double longest = period > 0 ? STUCK_PERIODS * period : timeout;
    const bool stands = (double)(end - meter->last.tick) > longest;
    if (meter->last.scl == MUX_LEVEL_LOW && (stands || !meter->scl_was_high))
        add_stuck_line_finding(meter, "SCL",
                               (Span){ .start = meter->fell, .ticks = end - meter->fell },
                               to_the_end, timing);
    /* SDA is reported as stuck only if SCL is not. While SCL is held low, a low SDA is just a data
     * bit that waits for its clock. */
    const bool bus_looks_idle = stands && meter->last.scl == MUX_LEVEL_HIGH;
    if (meter->last.sda == MUX_LEVEL_LOW && (bus_looks_idle || !meter->sda_was_high))
        add_stuck_line_finding(meter, "SDA",
                               (Span){ .start = meter->sda_fell, .ticks = end - meter->sda_fell },
                               to_the_end, timing);
    if ((double)meter->longest_sda_hold.ticks > MAX(longest, timeout))
        add_stuck_line_finding(meter, "SDA", meter->longest_sda_hold, "", timing);
}

MuxTiming *mux_timing_meter_report(MuxTimingMeter *meter, uint64_t end_tick)
{
    const MuxSignalTrace *trace = meter->trace;
    MuxTiming *timing = mux_timing_new(meter->times);
    timing->sample_ns = MAX(trace->sample_ns, trace->tick_ns);
    const double period =
        find_typical_duration(&meter->periods, timing->sample_ns / trace->tick_ns);
    timing->clock_hz = period > 0 ? 1e9 / (period * trace->tick_ns) : 0;
    find_stuck_lines(meter, period, MAX(end_tick, meter->last.tick), timing);
    report_clock_stretching(meter, period, timing);
    mux_timing_check_against_i2c_limits(timing, &trace->input->options, meter->answered);
    return timing;
}
