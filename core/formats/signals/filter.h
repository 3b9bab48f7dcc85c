/* Filters SCL and SDA in the way that a chip's inputs do. Spikes are removed. If SDA changes just
 * before SCL falls, that change is delayed until SCL has fallen. */
#pragma once

#include "formats/input/options.h"

/* The levels of SCL and SDA from the time `tick` until the next change. */
typedef struct {
    uint64_t tick;
    MuxLevel scl, sda;
    uint64_t early_ticks; /* if the filter has delayed this SDA change, by how many ticks */
} MuxFiltered;

typedef struct {
    uint64_t spikes; /* the number of spikes that the filter ignored */
    uint64_t early;  /* the number of SDA changes that were delayed */
} MuxFilterCounts;

typedef struct MuxFilter MuxFilter;
typedef void (*MuxFilteredFunc)(const MuxFiltered *change, void *data);

/* Creates a filter that removes spikes of up to `glitch_ns`; see MuxReadOptions. If `tick_ns` is 0,
 * nothing is filtered. Free the result with g_free. */
MuxFilter *mux_filter_new(double tick_ns, int64_t glitch_ns, MuxFilteredFunc func, void *data);
/* Gives the filter the new levels of both lines, which start at `tick`. The filter passes them to
 * `func` later, after it has seen a few more changes. */
void mux_filter_feed(MuxFilter *filter, uint64_t tick, MuxLevel scl, MuxLevel sda);
/* Passes on the changes that are still in the filter's queue. */
void mux_filter_flush(MuxFilter *filter);
MuxFilterCounts mux_filter_get_counts(const MuxFilter *filter);
