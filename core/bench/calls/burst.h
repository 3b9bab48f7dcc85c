/* Reads status fields of the chips on one segment, round after round, in one batch. */
#pragma once

#include "bench/calls/call.h"

typedef struct {
    const MuxDevice *device; /* the call's own */
    const MuxField *field;
} MuxSampledField;

/* Reads those of `fields` (of MuxSampledField) whose chips are on `via` and are not held. It reads
 * at least one round, and at most `most_rounds`. `samples` (of MuxSample) has a round of all
 * `fields` already; further rounds start as copies of that. */
bool mux_call_read_burst(MuxCall *call, const GArray *fields, const MuxSegment *via,
                         size_t most_rounds, GArray *samples, GError **error);
