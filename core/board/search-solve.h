/* The solver: for each goal of a search graph, it chooses one of the goal's alternatives. Only
 * core/board/search*.c use it. */
#pragma once

#include "board/search-graph.h"

typedef struct {
    MuxRoutePlan *plan; /* the cheapest plan that was found, or NULL; the caller must free it */
    bool gave_up;       /* true if the search reached its step limit before it found a plan */
    /* If a chip's prohibition prevented a plan, these are that prohibition and that chip. Otherwise
     * they are NULL. */
    const MuxProhibition *prohibition;
    const MuxBoardDevice *prohibiting_device;
} MuxSolution;

/* Searches for the cheapest plan, in a limited number of steps. The graph is unchanged
 * afterwards. */
MuxSolution mux_search_solve(MuxSearchGraph *graph, bool may_disturb);
