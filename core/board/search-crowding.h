/* Sees that signals outnumber the switches that they could pass. Trying every order of them would
 * take far longer. Only core/board/search*.c use it. */
#pragma once

#include "board/search-graph.h"

/* Whether `goals` (of MuxGoal, each for another board input) are sure to be too many for their open
 * ways. It adds its work to `n_steps`. */
bool mux_goals_are_crowded(const GPtrArray *goals, size_t *n_steps);
