/* Turns what a search has decided into a plan, and checks that plan against the trace. Only
 * core/board/search*.c use it. */
#pragma once

#include "board/search-graph.h"

/* Returns a rule of a chip that the decided values would break, or NULL. `device` becomes that
 * chip. */
const MuxProhibition *mux_search_find_prohibition(const MuxSearchGraph *graph,
                                                  const MuxBoardDevice **device);
/* Returns the plan that sends the decided values. Returns NULL unless each output is then known to
 * carry exactly what was asked. Free the result. */
MuxRoutePlan *mux_search_make_plan(const MuxSearchGraph *graph);
