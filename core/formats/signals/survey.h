/* Tells from the signals alone which pairs of a capture's channels are an I²C bus. */
#pragma once

#include "formats/signals/trace.h"

typedef struct {
    const MuxChannel *scl, *sda;
    int64_t score; /* above 0 if it carries I²C */
    bool has_acks;
} MuxChannelPair;

/* Of const MuxChannel: `clocks` may be SCL and `datas` SDA. Returns every MuxChannelPair that
 * carries I²C, the best first. Only the first of long lists are tried, and the file is read only
 * until one pair is certain. With `is_named`, a name says that there is an I²C bus, so little
 * traffic is enough. Unref the result. */
GArray *mux_survey_channels(MuxSignalTrace *trace, const GPtrArray *clocks, const GPtrArray *datas,
                            bool is_named);
/* Scores `pairs` (of MuxChannelPair), reading until each is certain. Only the first are tried. */
void mux_survey_pairs(MuxSignalTrace *trace, GArray *pairs);
