/* Finds the level changes in a stream of raw logic samples. Each sample has one bit for each
 * channel, and a channel's `source` is its bit number. */
#pragma once

#include "formats/signals/trace.h"

typedef struct {
    MuxWatch watch;
    size_t unit; /* the number of bytes in one sample; the lowest channels are in the first byte */
    uint64_t tick; /* the number of the next sample */
    uint64_t high;
    bool primed; /* if false, the next levels are passed on even if they have not changed */
} MuxSampler;

/* Processes `count` samples. Returns false if the watch's callback asks to stop. */
bool mux_sampler_feed(MuxSampler *sampler, const uint8_t *samples, size_t count);

/* Parses a sample rate such as "1.5 MHz" or "200000", and sets `period_ns` to its period. A rate of
 * 0 gives a period of 0. */
bool mux_parse_sample_rate(const char *text, double *period_ns);
