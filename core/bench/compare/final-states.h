/* Compares the states of the chips and pins at the end of two recordings. */
#pragma once

#include "bench/compare/polls.h"

typedef struct {
    MuxRowReader *readers; /* one for each side */
    MuxCompareFlags flags;
    const MuxPollFindings *polls;
    /* The pairs that differ, as an array of MuxPair. A field that one of these pairs writes is
     * compared even if only one recording knows it. Any other field is compared only if both
     * recordings know it. */
    const GArray *differences;
} MuxFinalStatesRequest;

/* Returns the differences, as MuxStateDifference pointers that the array frees. Unref it. */
GPtrArray *mux_final_states_compare(const MuxFinalStatesRequest *request);
