/* One field's samples over time, for a plot. Its memory is bounded, and the extremes of any span of
 * time are found without a walk over the samples. One thread at a time may use a series. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct MuxSeries MuxSeries;

typedef struct {
    int64_t time_ns;
    double number;
} MuxSeriesPoint;

/* The samples in a span of time. With a `count` of 0, the other members mean nothing. */
typedef struct {
    size_t count;
    double lowest, highest;
    MuxSeriesPoint first, last;
} MuxSeriesSpan;

/* It keeps the newest `max_samples`, and takes memory only as they come. Free the result. */
MuxSeries *mux_series_new(size_t max_samples);
/* `series` may be NULL. */
void mux_series_free(MuxSeries *series);
/* Removes all samples, and forgets the extremes. */
void mux_series_clear(MuxSeries *series);
/* A time before the last sample's is taken as the last sample's. NAN is ignored. */
void mux_series_append(MuxSeries *series, int64_t time_ns, double number);

size_t mux_series_count(const MuxSeries *series);
/* Index 0 is the oldest sample that is kept. `index` must be less than the count. */
MuxSeriesPoint mux_series_get(const MuxSeries *series, size_t index);
/* Returns the index of the first sample at or after `time_ns`, or the count if there is none. */
size_t mux_series_find(const MuxSeries *series, int64_t time_ns);

/* Returns the samples from `from_ns` up to, but without, `to_ns`. */
MuxSeriesSpan mux_series_summarize_time_range(const MuxSeries *series, int64_t from_ns,
                                              int64_t to_ns);
/* Cuts that span into `n_columns` equal ones, and fills `columns`. Each sample is in exactly one.
 */
void mux_series_summarize_per_column(const MuxSeries *series, int64_t from_ns, int64_t to_ns,
                                     size_t n_columns, MuxSeriesSpan *columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxSeries, mux_series_free)
