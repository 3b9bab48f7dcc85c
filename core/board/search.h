/* Finds the settings that take signals from a board's inputs to its outputs. Pure: the same
 * question always gets the same answer. */
#pragma once

#include "board/search-result.h"

/* Solves `routes` (of MuxBoardRoute) together. `matched` is from mux_board_match_devices.
 * Afterwards each of those outputs carries its input and no other. The plan disturbs no other
 * output if that can be done, and then changes as few settings as it can.
 *
 * A setting that is unknown is never relied on. An output whose state is unknown is taken to carry
 * what it last did.
 *
 * Returns NULL with MUX_ERROR_INPUT if there is no path, if the search would take too long, or,
 * without `force`, if the plan disturbs an output. Free the result. */
MuxRoutePlan *mux_board_find_routes(const MuxBoard *board, const GPtrArray *matched,
                                    const GArray *routes, bool force, GError **error);
