/* Detects that there are more signals than switches to carry them. Trying every order of the
 * signals would take far longer. Only core/board/search*.c use this. */
#pragma once

#include "board/search-graph.h"

/* Whether `goals` (of MuxGoal, each for a different board input) certainly cannot all be met at
 * once. It adds its work to `n_steps`. */
bool mux_goals_cannot_all_be_met(const GPtrArray *goals, size_t *n_steps);
