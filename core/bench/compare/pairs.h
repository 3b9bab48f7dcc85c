/* Lays the steps of two recordings side by side, and judges each pair. */
#pragma once

#include "bench/compare/steps.h"

typedef struct {
    uint32_t rows[MUX_N_SIDES]; /* as in MuxPair */
    MuxPairKind kind : 8;
    MuxStepUse use : 8; /* whether it was compared, or why not */
} MuxJudgedPair;

/* Returns all `steps` (of MuxComparedStep) as pairs (of MuxJudgedPair). `edits` is from mux_align,
 * for the steps that are compared. After a cancellation the list is incomplete. Unref it. */
GArray *mux_pairs_list(MuxRowReader readers[MUX_N_SIDES], GArray *const steps[MUX_N_SIDES],
                       const GByteArray *edits, MuxCompareFlags flags, GCancellable *cancellable);
