/* Takes many readings of status fields in one batch. All chips must be on one segment. */
#pragma once

#include "bench/calls/call.h"

typedef struct {
    const MuxDevice *device; /* the device in the call's list, not a copy */
    const MuxField *field;
} MuxSampledField;

/* Reads a burst of samples. It reads only those `fields` (of MuxSampledField) whose chip is on the
 * segment `via`, has power and is not in reset. A round is one sample of each field, and it reads
 * from 1 to `most_rounds` rounds. `samples` (of MuxSample) must already hold one round, and further
 * rounds are appended. */
bool mux_call_read_burst(MuxCall *call, const GArray *fields, const MuxSegment *via,
                         size_t most_rounds, GArray *samples, GError **error);
