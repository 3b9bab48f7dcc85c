/* Turns the values that a search has chosen into a plan. It checks the plan by tracing the signals.
 * Only core/board/search*.c use it. */
#pragma once

#include "board/search-graph.h"

/* Returns a prohibition that the chosen values would break, or NULL. It sets `device` to the chip
 * that has the prohibition. */
const MuxProhibition *mux_search_find_prohibition(const MuxSearchGraph *graph,
                                                  const MuxBoardDevice **device);
/* Returns the plan that writes the chosen values. Returns NULL unless each output would then surely
 * carry exactly the requested input. Free the result. */
MuxRoutePlan *mux_search_make_plan(const MuxSearchGraph *graph);
