/* Chooses a way for each goal of a graph. Only core/board/search*.c use it. */
#pragma once

#include "board/search-graph.h"

typedef struct {
    MuxRoutePlan *plan; /* the cheapest that was found, or NULL. The caller frees it */
    bool gave_up;       /* true if the search reached its step limit before it found a plan */
    /* A chip's rule that prevented a plan, and that chip; or NULL. */
    const MuxProhibition *prohibition;
    const MuxBoardDevice *prohibiting_device;
} MuxSolution;

/* Takes a limited number of steps, and leaves the graph as it was. */
MuxSolution mux_search_solve(MuxSearchGraph *graph, bool may_disturb);
