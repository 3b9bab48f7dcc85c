/* Reads status fields of the chips on one segment, round after round, in one batch. */
#pragma once

#include "bench/calls/call.h"

typedef struct {
    const MuxDevice *device; /* the call's own */
    const MuxField *field;
} MuxSampledField;

/* Reads those of `fields` (of MuxSampledField) whose chips are on `via` and are not held. It reads
 * from 1 to `most_rounds` rounds. `samples` (of MuxSample) must already have one round of all
 * `fields`. Each further round starts as a copy of that round. */
bool mux_call_read_burst(MuxCall *call, const GArray *fields, const MuxSegment *via,
                         size_t most_rounds, GArray *samples, GError **error);
