/* A series: the samples of one field over time, for a plot. Its memory use is limited. It finds the
 * minimum and maximum of any time range without visiting each sample. Only one thread at a time may
 * use a series. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct MuxSeries MuxSeries;

typedef struct {
    int64_t time_ns;
    double number;
} MuxSeriesPoint;

/* A summary of the samples in a time range. If `count` is 0, the other members are not valid. */
typedef struct {
    size_t count;
    double lowest, highest;
    MuxSeriesPoint first, last;
} MuxSeriesSpan;

/* Returns an empty series that keeps the newest `max_samples` samples. It allocates memory only as
 * samples arrive. Free the result. */
MuxSeries *mux_series_new(size_t max_samples);
/* Frees the series. `series` may be NULL. */
void mux_series_free(MuxSeries *series);
/* Removes all samples, and resets the minimum and the maximum. */
void mux_series_clear(MuxSeries *series);
/* Appends a sample. If `time_ns` is earlier than the last sample's time, that time is used instead.
 * A NAN is ignored. */
void mux_series_append(MuxSeries *series, int64_t time_ns, double number);

size_t mux_series_count(const MuxSeries *series);
/* Returns one sample. Index 0 is the oldest sample that is kept. `index` must be less than the
 * number of samples. */
MuxSeriesPoint mux_series_get(const MuxSeries *series, size_t index);
/* Returns the index of the first sample at or after `time_ns`, or the count if there is none. */
size_t mux_series_find(const MuxSeries *series, int64_t time_ns);

/* Returns a summary of the samples from `from_ns` up to, but not including, `to_ns`. */
MuxSeriesSpan mux_series_summarize_time_range(const MuxSeries *series, int64_t from_ns,
                                              int64_t to_ns);
/* Divides the time from `from_ns` to `to_ns` into `n_columns` equal parts, and stores a summary of
 * each part in `columns`. Each sample counts in exactly one part. */
void mux_series_summarize_per_column(const MuxSeries *series, int64_t from_ns, int64_t to_ns,
                                     size_t n_columns, MuxSeriesSpan *columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSeries, mux_series_free)
