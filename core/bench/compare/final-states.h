/* Compares the states of the chips and pins at the end of two recordings. */
#pragma once

#include "bench/compare/polls.h"

typedef struct {
    MuxRowReader *readers; /* one for each side */
    MuxCompareFlags flags;
    const MuxPollFindings *polls;
    /* An array of MuxPair: the differences. A field that one of them writes is listed even if the
     * other recording does not know it. Any other field is listed only if both know it. */
    const GArray *differences;
} MuxFinalStatesRequest;

/* Returns the differences, as MuxStateDifference pointers that the array frees. Unref it. */
GPtrArray *mux_final_states_compare(const MuxFinalStatesRequest *request);
