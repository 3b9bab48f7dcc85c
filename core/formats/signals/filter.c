/* The spike filter for SCL and SDA. It keeps level changes in a queue, so that it can look at later
 * changes when it judges each one. */
#include "formats/signals/filter.h"

#define QUEUE 128
/* the longest spike that an I²C input must ignore (tSP in the specification) */
#define SPIKE_NS 50
/* a target delays SDA internally by this long, to cover the falling edge of SCL */
#define HOLD_NS 300
#define CLOCKS_PER_BYTE 9
#define MOST_TICKS 1e18

enum { SCL, SDA };

typedef struct {
    uint64_t tick;
    /* the spike limit for a pulse that starts with this change: the pulse is ignored if it lasts at
     * most this many ticks */
    uint64_t spike_ticks;
    MuxLevel levels[2];
} Change;

/* The first clock pulses after a START, before filtering. If they are regular, they are a real
 * clock and not spikes, even if they are very fast. */
typedef struct {
    bool is_running, sda_moved;
    uint64_t start; /* the START's number in the queue */
    unsigned rises;
    uint64_t last_edge, last_rise, shortest_period, longest_period;
    /* the longest high time and the longest low time of these clock pulses; the longest are used
     * because spikes are short */
    uint64_t longest_high, longest_low;
} ClockCheck;

struct MuxFilter {
    MuxFilteredFunc func;
    void *data;
    bool adapts;
    uint64_t usual_spike_ticks, spike_ticks, hold_ticks;
    MuxFilterCounts counts;

    Change queue[QUEUE];
    /* Changes are numbered in order. These are the numbers of the oldest queued change and of the
     * next new one. The queue is a ring, indexed by that number modulo its size. */
    uint64_t first, end;
    MuxLevel fed[2];
    ClockCheck check;

    /* The levels of SCL and SDA before the oldest queued change: `raw` as sampled, and `steady`
     * with the spikes removed. */
    MuxLevel raw[2], steady[2];
    MuxFiltered passed;
    bool is_holding, is_busy;
    uint64_t held_at, longest_early;
    uint64_t clocks; /* the number of clock pulses since the last START or STOP */
    uint64_t rose_at, last_high;
};

static uint64_t to_ticks(double span_ns, double tick_ns)
{
    /* The small addition keeps a span of exactly N ticks from being rounded down. */
    return tick_ns > 0 && span_ns > 0 ? (uint64_t)MIN(span_ns / tick_ns + 1e-6, MOST_TICKS) : 0;
}

MuxFilter *mux_filter_new(double tick_ns, int64_t glitch_ns, MuxFilteredFunc func, void *data)
{
    MuxFilter *filter = g_new0(MuxFilter, 1);
    filter->func = func;
    filter->data = data;
    filter->usual_spike_ticks = to_ticks(glitch_ns ? (double)glitch_ns : SPIKE_NS, tick_ns);
    filter->spike_ticks = filter->usual_spike_ticks;
    filter->adapts = !glitch_ns && filter->spike_ticks;
    filter->last_high = UINT64_MAX;
    filter->hold_ticks = to_ticks(HOLD_NS, tick_ns);
    for (int line = SCL; line <= SDA; line++)
        filter->fed[line] = filter->raw[line] = filter->steady[line] = MUX_LEVEL_UNKNOWN;
    filter->passed.scl = filter->passed.sda = MUX_LEVEL_UNKNOWN;
    return filter;
}

static Change *get_queued_change(MuxFilter *filter, uint64_t number)
{
    return &filter->queue[number % QUEUE];
}

/* Whether the queued change `number` starts a spike on `line`: that is, whether the line changes
 * back within the spike limit. */
static bool is_change_the_start_of_a_spike(MuxFilter *filter, uint64_t number, int line)
{
    const Change *change = get_queued_change(filter, number);
    while (change->spike_ticks && ++number < filter->end) {
        const Change *later = get_queued_change(filter, number);
        if (later->tick - change->tick > change->spike_ticks)
            return false;
        /* Two changes with the same time are an effect of rounded times, and do not count as a
         * spike. */
        if (later->levels[line] != change->levels[line])
            return later->tick > change->tick;
    }
    return false;
}

/* Returns the queue position of the next fall of SCL, not counting spikes. It looks only up to the
 * hold time after `tick`. If SCL does not fall by then, it returns the position of the first later
 * change, or the end of the queue. */
static uint64_t find_next_scl_fall(MuxFilter *filter, uint64_t tick)
{
    for (uint64_t number = filter->first + 1; number < filter->end; number++) {
        if (get_queued_change(filter, number)->tick - tick > filter->hold_ticks)
            return number;
        if (get_queued_change(filter, number)->levels[SCL] == MUX_LEVEL_LOW &&
            !is_change_the_start_of_a_spike(filter, number, SCL))
            return number;
    }
    return filter->end;
}

/* The oldest queued change is a change of SDA while SCL is high, which normally means a START or a
 * STOP. This returns true if it is really the next data bit, which came slightly before SCL
 * fell. */
static bool is_sda_change_data_and_not_start_or_stop(MuxFilter *filter)
{
    const uint64_t tick = get_queued_change(filter, filter->first)->tick;
    const uint64_t number = find_next_scl_fall(filter, tick);
    const bool is_bus_idle = !filter->is_busy && filter->clocks < 2;
    if (number == filter->end || is_bus_idle)
        return false;

    const uint64_t fall = get_queued_change(filter, number)->tick, early = fall - tick;
    const uint64_t high = MIN(fall - filter->rose_at, filter->last_high);
    /* If rounded times give the clock a length of 0, nothing can be measured. The changes are then
     * taken in their recorded order. */
    if (!high)
        return false;
    /* The SDA change counts as early data only if it is within the hold time before SCL falls. It
     * must also be in the last third of SCL's high time, because a very fast simulated clock may be
     * high for less than the hold time. */
    if (early > filter->hold_ticks || early > high / 3)
        return false;
    /* SDA has changed while SCL is still high. After a whole byte, that is probably a repeated
     * START. Treat it as early data only if SCL falls very soon after, or if the capture's other
     * data bits come equally early. */
    const bool may_restart = filter->steady[SDA] == MUX_LEVEL_LOW &&
                             filter->clocks % CLOCKS_PER_BYTE == 1 && filter->clocks > 1;
    if (may_restart)
        return early <= MAX(high / 8, filter->longest_early / 4 * 5);
    filter->longest_early = MAX(filter->longest_early, early);
    return true;
}

static void deliver_change(MuxFilter *filter, uint64_t tick)
{
    MuxFiltered *passed = &filter->passed;
    const MuxLevel scl = filter->steady[SCL], sda = filter->steady[SDA];
    if (scl == passed->scl && (sda == passed->sda || filter->is_holding))
        return;
    if (scl == MUX_LEVEL_HIGH && passed->scl == MUX_LEVEL_HIGH) {
        if (passed->sda != MUX_LEVEL_UNKNOWN && sda != MUX_LEVEL_UNKNOWN &&
            is_sda_change_data_and_not_start_or_stop(filter)) {
            filter->is_holding = true;
            filter->held_at = tick;
            filter->counts.early++;
            return;
        }
        filter->is_busy = sda == MUX_LEVEL_LOW;
        filter->clocks = 0;
    } else if (scl == MUX_LEVEL_HIGH) {
        filter->rose_at = tick;
        filter->clocks++;
    } else if (passed->scl == MUX_LEVEL_HIGH) {
        filter->last_high = filter->clocks ? tick - filter->rose_at : UINT64_MAX;
    }
    *passed = (MuxFiltered){ .tick = tick,
                             .scl = scl,
                             .sda = sda,
                             .early_ticks = filter->is_holding ? tick - filter->held_at : 0 };
    filter->is_holding = false;
    filter->func(passed, filter->data);
}

static void process_oldest_queued_change(MuxFilter *filter)
{
    const Change *change = get_queued_change(filter, filter->first);
    for (int line = SCL; line <= SDA; line++) {
        const MuxLevel level = change->levels[line];
        if (level != filter->raw[line] && level != filter->steady[line]) {
            if (filter->steady[line] == MUX_LEVEL_UNKNOWN ||
                !is_change_the_start_of_a_spike(filter, filter->first, line))
                filter->steady[line] = level;
            else
                filter->counts.spikes++;
        }
        filter->raw[line] = level;
    }
    deliver_change(filter, change->tick);
    filter->first++;
}

static void record_clock_edge_timing(ClockCheck *check, uint64_t tick, bool rises)
{
    uint64_t *longest = rises ? &check->longest_low : &check->longest_high;
    if (check->rises)
        *longest = MAX(*longest, tick - check->last_edge);
    if (check->rises && rises) {
        check->shortest_period = MIN(check->shortest_period, tick - check->last_rise);
        check->longest_period = MAX(check->longest_period, tick - check->last_rise);
        check->is_running = check->longest_period / 3 <= check->shortest_period;
    }
    check->last_edge = tick;
    check->last_rise = rises ? tick : check->last_rise;
    check->rises += rises;
}

/* Shortens the spike limit if it would remove a real, fast clock. Restores the limit for a slow
 * clock. */
static void adapt_spike_limit_to_clock(MuxFilter *filter, uint64_t tick, MuxLevel scl, MuxLevel sda)
{
    ClockCheck *check = &filter->check;
    const bool stays_high = scl == MUX_LEVEL_HIGH && filter->fed[SCL] == MUX_LEVEL_HIGH;
    if (stays_high && sda == MUX_LEVEL_LOW)
        *check =
            (ClockCheck){ .is_running = true, .start = filter->end, .shortest_period = UINT64_MAX };
    else if (sda != filter->fed[SDA])
        check->sda_moved = true;
    if (check->is_running && scl != filter->fed[SCL])
        record_clock_edge_timing(check, tick, scl == MUX_LEVEL_HIGH);
    if (!check->is_running || !check->sda_moved || check->rises < CLOCKS_PER_BYTE - 1)
        return;

    check->is_running = false;
    filter->spike_ticks =
        MIN(filter->usual_spike_ticks, MIN(check->longest_high, check->longest_low) / 4);
    for (uint64_t number = MAX(check->start, filter->first); number < filter->end; number++)
        get_queued_change(filter, number)->spike_ticks = filter->spike_ticks;
}

void mux_filter_feed(MuxFilter *filter, uint64_t tick, MuxLevel scl, MuxLevel sda)
{
    if (scl == filter->fed[SCL] && sda == filter->fed[SDA])
        return;
    if (filter->adapts)
        adapt_spike_limit_to_clock(filter, tick, scl, sda);
    filter->fed[SCL] = scl;
    filter->fed[SDA] = sda;
    *get_queued_change(filter, filter->end++) =
        (Change){ .tick = tick, .spike_ticks = filter->spike_ticks, .levels = { scl, sda } };
    if (filter->end - filter->first == QUEUE)
        process_oldest_queued_change(filter);
}

void mux_filter_flush(MuxFilter *filter)
{
    while (filter->first < filter->end)
        process_oldest_queued_change(filter);
}

MuxFilterCounts mux_filter_get_counts(const MuxFilter *filter)
{
    return filter->counts;
}
