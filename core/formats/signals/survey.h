/* Tells from the signals alone which pairs of a capture's channels are an I²C bus. */
#pragma once

#include "formats/signals/trace.h"

typedef struct {
    const MuxChannel *scl, *sda;
    int64_t score; /* above 0 if it carries I²C */
    bool has_acks;
} MuxChannelPair;

/* Returns every MuxChannelPair that carries I²C, the best first. `clocks` are the candidates for
 * SCL, and `datas` those for SDA (of const MuxChannel). Only the start of a long list is tried, and
 * the file is read only until one pair is certain. `is_named` means that a name suggests an I²C
 * bus, so little traffic is enough. Unref the result. */
GArray *mux_find_channel_pairs_that_carry_i2c(MuxSignalTrace *trace, const GPtrArray *clocks,
                                              const GPtrArray *datas, bool is_named);
/* Scores `pairs` (of MuxChannelPair). It reads until each pair is certain. Only the start of a long
 * list is tried. */
void mux_score_channel_pairs_as_i2c(MuxSignalTrace *trace, GArray *pairs);
