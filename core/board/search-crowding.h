/* Quickly detects that the board has too few switches for the requested signals. The full search
 * would need very long to find that out. Only core/board/search*.c use this. */
#pragma once

#include "board/search-graph.h"

/* Returns true if it is certain that `goals` (a list of MuxGoal, each for a different board input)
 * cannot all be met together. It adds the number of steps that it took to `n_steps`. */
bool mux_goals_cannot_all_be_met(const GPtrArray *goals, size_t *n_steps);
