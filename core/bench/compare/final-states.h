/* Compares the states of the chips and pins at the end of two recordings. */
#pragma once

#include "bench/compare/polls.h"

typedef struct {
    MuxRowReader *readers; /* one reader for each recording */
    MuxCompareFlags flags;
    const MuxPollFindings *polls;
    /* The pairs of rows that differ, as an array of MuxPair. Normally a field is compared only if
     * both recordings know its value. A field that one of these pairs writes is compared even if
     * only one recording knows it. */
    const GArray *differences;
} MuxFinalStatesRequest;

/* Returns the differences, as MuxStateDifference pointers that the array frees. Unref it. */
GPtrArray *mux_final_states_compare(const MuxFinalStatesRequest *request);
