/* Pairs the steps of two recordings, and decides for each pair whether it is a difference. */
#pragma once

#include "bench/compare/steps.h"

typedef struct {
    /* the row number in each recording, from 1; 0 if that recording has no row here */
    uint32_t rows[MUX_N_SIDES];
    MuxPairKind kind : 8;
    MuxStepUse use : 8; /* whether the pair was compared, or the reason why it was ignored */
} MuxJudgedPair;

/* Lines up the two recordings side by side, and returns a list of MuxJudgedPair. A pair has one
 * step, such as a transaction, from each recording, or from only one. `steps` has each recording's
 * list of MuxComparedStep. `edits` says which steps match; it comes from mux_align, and leaves out
 * the ignored steps. If the work is cancelled, the list is incomplete. Unref it. */
GArray *mux_pairs_list(MuxRowReader readers[MUX_N_SIDES], GArray *const steps[MUX_N_SIDES],
                       const GByteArray *edits, MuxCompareFlags flags, GCancellable *cancellable);
