/* Finds the pairs of channels in a capture that are an I²C bus, from their signals alone. */
#pragma once

#include "formats/signals/trace.h"

typedef struct {
    const MuxChannel *scl, *sda;
    int64_t score; /* above 0 if the pair carries I²C traffic */
    bool has_acks;
} MuxChannelPair;

/* Returns each MuxChannelPair that carries I²C traffic, the best first. `clocks` are the channels
 * to try as SCL, and `datas` those to try as SDA (both of const MuxChannel). If a list is very
 * long, only its first channels are tried. Reading stops as soon as one pair is certain. Set
 * `is_named` if a channel's name suggests I²C; less traffic is then needed. Unref the result. */
GArray *mux_find_channel_pairs_that_carry_i2c(MuxSignalTrace *trace, const GPtrArray *clocks,
                                              const GPtrArray *datas, bool is_named);
/* Gives each MuxChannelPair in `pairs` its `score`. It reads the capture only until each result is
 * certain. If the list is long, only its first pairs are tried. */
void mux_score_channel_pairs_as_i2c(MuxSignalTrace *trace, GArray *pairs);
