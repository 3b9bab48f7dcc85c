/* Filters SCL and SDA as a target's inputs do. Spikes are ignored. If SDA changes just before SCL
 * falls, that change is delayed until SCL has fallen. */
#pragma once

#include "formats/input/options.h"

/* The levels of SCL and SDA from the time `tick` until the next change. */
typedef struct {
    uint64_t tick;
    MuxLevel scl, sda;
    uint64_t early_ticks; /* SDA really changed this many ticks earlier */
} MuxFiltered;

typedef struct {
    uint64_t spikes; /* the number of spikes that the filter ignored */
    uint64_t early;  /* the number of SDA changes that were delayed */
} MuxFilterCounts;

typedef struct MuxFilter MuxFilter;
typedef void (*MuxFilteredFunc)(const MuxFiltered *change, void *data);

/* `glitch_ns` is as in MuxReadOptions. With a `tick_ns` of 0 nothing is filtered. Free the result
 * with g_free. */
MuxFilter *mux_filter_new(double tick_ns, int64_t glitch_ns, MuxFilteredFunc func, void *data);
/* Feeds the levels of both lines from `tick` on. `func` gets them later, after a few more changes
 * have been fed. */
void mux_filter_feed(MuxFilter *filter, uint64_t tick, MuxLevel scl, MuxLevel sda);
/* Passes on the changes that are still held. */
void mux_filter_flush(MuxFilter *filter);
MuxFilterCounts mux_filter_get_counts(const MuxFilter *filter);
