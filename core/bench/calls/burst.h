/* Takes many readings of status fields in one batch. All chips must be on one segment. */
#pragma once

#include "bench/calls/call.h"

typedef struct {
    const MuxDevice *device; /* the call's working copy of the device */
    const MuxField *field;
} MuxSampledField;

/* Reads a burst of samples from the chips on the segment `via`. Of `fields` (a list of
 * MuxSampledField), it skips those whose chip is on another segment, has no power or is in reset.
 * It reads 1 to `most_rounds` rounds; a round is one sample of each field. `samples` (a list of
 * MuxSample) must already have room for one round; further rounds are appended. */
bool mux_call_read_burst(MuxCall *call, const GArray *fields, const MuxSegment *via,
                         size_t most_rounds, GArray *samples, GError **error);
