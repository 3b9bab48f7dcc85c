#include "log/series.h"
#include "suite.h"

#include <math.h>

static void it_keeps_the_newest_samples(void)
{
    g_autoptr(MuxSeries) series = mux_series_new(3);
    const double numbers[] = { 9, NAN, -1, 2, 3, 4 };
    for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
        mux_series_append(series, 10 * (int64_t)i, numbers[i]);
    CU_ASSERT_EQUAL(mux_series_count(series), 3);
    CU_ASSERT_EQUAL(mux_series_get(series, 0).time_ns, 30);

    mux_series_append(series, 0, 7);
    CU_ASSERT_EQUAL(mux_series_get(series, 2).time_ns, 50);
    mux_series_clear(series);
    CU_ASSERT_EQUAL(mux_series_summarize_time_range(series, INT64_MIN, INT64_MAX).count, 0);
}

static void a_spike_is_in_one_column_at_any_zoom(void)
{
    g_autoptr(MuxSeries) series = mux_series_new(100000);
    for (int64_t i = 0; i < 100000; i++)
        mux_series_append(series, i, i == 54321 ? 1.9 : 0.4);
    const int64_t views[][2] = { { 0, 100000 }, { 54320, 54323 }, { INT64_MIN, INT64_MAX } };
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        MuxSeriesSpan columns[7];
        mux_series_summarize_per_column(series, views[i][0], views[i][1], G_N_ELEMENTS(columns),
                                        columns);
        size_t n_spikes = 0, n_samples = 0;
        for (size_t k = 0; k < G_N_ELEMENTS(columns); k++) {
            n_spikes += columns[k].count && columns[k].highest == 1.9;
            n_samples += columns[k].count;
        }
        CU_ASSERT_EQUAL(n_spikes, 1);
        CU_ASSERT_EQUAL(n_samples, i == 1 ? 3 : 100000);
    }
}

/* The numbers drift down, so that a block which still counted an overwritten sample would show. */
static void spans_agree_with_a_walk_while_the_ring_turns(void)
{
    enum { KEPT = 4500, TOTAL = 15000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(MuxSeries) series = mux_series_new(KEPT);
    g_autofree double *numbers = g_new(double, TOTAL);
    size_t n_wrong = 0;
    for (int end = 1; end <= TOTAL; end++) {
        numbers[end - 1] = g_rand_double_range(random, 0, 50) - end;
        mux_series_append(series, end - 1, numbers[end - 1]);
        if (end % 7)
            continue;
        const int oldest = MAX(0, end - KEPT);
        const int from = end % 2 ? oldest : g_rand_int_range(random, oldest, end);
        const int to = end % 3 ? g_rand_int_range(random, from, end) + 1 : end;
        double lowest = INFINITY, highest = -INFINITY;
        for (int i = from; i < to; i++) {
            lowest = MIN(lowest, numbers[i]);
            highest = MAX(highest, numbers[i]);
        }
        const MuxSeriesSpan span = mux_series_summarize_time_range(series, from, to);
        n_wrong += span.lowest != lowest || span.highest != highest;
        n_wrong += span.first.number != numbers[from] || span.last.number != numbers[to - 1];
    }
    CU_ASSERT_EQUAL(n_wrong, 0);
}

const CU_TestInfo tests[] = {
    { "it keeps the newest samples", it_keeps_the_newest_samples },
    { "a spike is in one column at any zoom", a_spike_is_in_one_column_at_any_zoom },
    { "spans agree with a walk while the ring turns",
      spans_agree_with_a_walk_while_the_ring_turns },
    CU_TEST_INFO_NULL,
};
