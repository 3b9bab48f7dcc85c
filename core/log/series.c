/* Stores the samples of one reading in a ring buffer. To find the minimum and maximum of a range
 * quickly, it also keeps summaries at several levels. A block of level 0 summarises FAN samples, a
 * block of level 1 summarises FAN blocks of level 0, and so on. A block is reset when its first
 * sample is overwritten, and then covers only its new samples for a while. That is harmless,
 * because a search uses a block only if all of it lies inside the searched range. */
#include "log/series.h"

#include <math.h>

#define FAN_BITS 4
#define N_LEVELS 5

typedef struct {
    double lowest, highest;
} Extremes;

static const Extremes NO_EXTREMES = { .lowest = INFINITY, .highest = -INFINITY };

struct MuxSeries {
    size_t max_samples;
    size_t oldest;            /* the position of the oldest sample in the ring buffer */
    GArray *slots;            /* of MuxSeriesPoint */
    GArray *levels[N_LEVELS]; /* of Extremes */
};

static size_t get_block_size(size_t level)
{
    return (size_t)1 << (FAN_BITS * (level + 1));
}

static void update_min_and_max(Extremes *extremes, double lowest, double highest)
{
    extremes->lowest = MIN(extremes->lowest, lowest);
    extremes->highest = MAX(extremes->highest, highest);
}

MuxSeries *mux_series_new(size_t max_samples)
{
    g_return_val_if_fail(max_samples > 0 && max_samples <= G_MAXINT, NULL);
    MuxSeries *series = g_new(MuxSeries, 1);
    *series = (MuxSeries){ .max_samples = max_samples,
                           .slots = g_array_new(FALSE, FALSE, sizeof(MuxSeriesPoint)) };
    for (size_t level = 0; level < N_LEVELS; level++)
        series->levels[level] = g_array_new(FALSE, FALSE, sizeof(Extremes));
    return series;
}

void mux_series_free(MuxSeries *series)
{
    if (!series)
        return;
    for (size_t level = 0; level < N_LEVELS; level++)
        g_array_unref(series->levels[level]);
    g_array_unref(series->slots);
    g_free(series);
}

void mux_series_clear(MuxSeries *series)
{
    g_return_if_fail(series);
    for (size_t level = 0; level < N_LEVELS; level++)
        g_array_set_size(series->levels[level], 0);
    g_array_set_size(series->slots, 0);
    series->oldest = 0;
}

size_t mux_series_count(const MuxSeries *series)
{
    g_return_val_if_fail(series, 0);
    return series->slots->len;
}

static size_t get_ring_buffer_position(const MuxSeries *series, size_t index)
{
    const size_t slot = series->oldest + index;
    return slot < series->slots->len ? slot : slot - series->slots->len;
}

MuxSeriesPoint mux_series_get(const MuxSeries *series, size_t index)
{
    g_return_val_if_fail(series && index < series->slots->len, (MuxSeriesPoint){ 0 });
    return g_array_index(series->slots, MuxSeriesPoint, get_ring_buffer_position(series, index));
}

static void update_min_max_blocks(MuxSeries *series, size_t slot, double number)
{
    for (size_t level = 0; level < N_LEVELS; level++) {
        GArray *blocks = series->levels[level];
        const size_t size = get_block_size(level);
        if (slot / size == blocks->len)
            g_array_set_size(blocks, blocks->len + 1);
        Extremes *block = &g_array_index(blocks, Extremes, slot / size);
        if (slot % size == 0)
            *block = NO_EXTREMES;
        update_min_and_max(block, number, number);
    }
}

void mux_series_append(MuxSeries *series, int64_t time_ns, double number)
{
    g_return_if_fail(series);
    if (isnan(number))
        return;
    const size_t count = series->slots->len;
    const int64_t last_ns = count ? mux_series_get(series, count - 1).time_ns : time_ns;
    size_t slot = count;
    if (count < series->max_samples) {
        g_array_set_size(series->slots, series->slots->len + 1);
    } else {
        slot = series->oldest;
        series->oldest = slot + 1 < count ? slot + 1 : 0;
    }
    g_array_index(series->slots, MuxSeriesPoint, slot) =
        (MuxSeriesPoint){ .time_ns = MAX(time_ns, last_ns), .number = number };
    update_min_max_blocks(series, slot, number);
}

size_t mux_series_find(const MuxSeries *series, int64_t time_ns)
{
    g_return_val_if_fail(series, 0);
    size_t low = 0, high = series->slots->len;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (mux_series_get(series, middle).time_ns < time_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Updates `extremes` with the minimum and maximum of the samples from `slot` up to `end`. It uses
 * the largest summary blocks that fit in the range. */
static void find_min_and_max_in_range(const MuxSeries *series, size_t slot, size_t end,
                                      Extremes *extremes)
{
    while (slot < end) {
        size_t n_fitting = 0;
        while (n_fitting < N_LEVELS && slot % get_block_size(n_fitting) == 0 &&
               get_block_size(n_fitting) <= end - slot)
            n_fitting++;
        if (n_fitting) {
            const size_t size = get_block_size(n_fitting - 1);
            const Extremes *block =
                &g_array_index(series->levels[n_fitting - 1], Extremes, slot / size);
            update_min_and_max(extremes, block->lowest, block->highest);
            slot += size;
        } else {
            const double number = g_array_index(series->slots, MuxSeriesPoint, slot).number;
            update_min_and_max(extremes, number, number);
            slot++;
        }
    }
}

/* Returns a summary of the samples from the index `first` up to, but not including, `end`. */
static MuxSeriesSpan summarize_index_range(const MuxSeries *series, size_t first, size_t end)
{
    if (first >= end)
        return (MuxSeriesSpan){ .count = 0 };
    const size_t count = end - first, slot = get_ring_buffer_position(series, first);
    const size_t n_before_wrap = MIN(count, series->slots->len - slot);
    Extremes extremes = NO_EXTREMES;
    find_min_and_max_in_range(series, slot, slot + n_before_wrap, &extremes);
    find_min_and_max_in_range(series, 0, count - n_before_wrap, &extremes);
    return (MuxSeriesSpan){ .count = count,
                            .lowest = extremes.lowest,
                            .highest = extremes.highest,
                            .first = mux_series_get(series, first),
                            .last = mux_series_get(series, end - 1) };
}

MuxSeriesSpan mux_series_summarize_time_range(const MuxSeries *series, int64_t from_ns,
                                              int64_t to_ns)
{
    return summarize_index_range(series, mux_series_find(series, from_ns),
                                 mux_series_find(series, to_ns));
}

void mux_series_summarize_per_column(const MuxSeries *series, int64_t from_ns, int64_t to_ns,
                                     size_t n_columns, MuxSeriesSpan *columns)
{
    g_return_if_fail(series && (columns || !n_columns));
    /* Subtract as unsigned numbers, because the difference may not fit into int64_t. */
    const uint64_t length = to_ns > from_ns ? (uint64_t)to_ns - (uint64_t)from_ns : 0;
    size_t first = mux_series_find(series, from_ns);
    for (size_t i = 0; i < n_columns; i++) {
        /* This is length * (i + 1) / n_columns, computed in two parts so that it cannot
         * overflow. */
        const uint64_t offset =
            length / n_columns * (i + 1) + length % n_columns * (i + 1) / n_columns;
        const size_t end = mux_series_find(series, (int64_t)((uint64_t)from_ns + offset));
        columns[i] = summarize_index_range(series, first, end);
        first = end;
    }
}
