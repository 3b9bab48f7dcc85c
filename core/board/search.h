/* Finds the chip settings that connect a board's inputs to its outputs. It does no I/O, and the
 * same request always gives the same plan. */
#pragma once

#include "board/search-result.h"

/* Finds one plan that makes all `routes` (a list of MuxBoardRoute). `matched` has the devices'
 * states, from mux_board_copy_devices_with_states. After the plan, each requested output carries
 * its input and no other. If possible, the plan disturbs no other output; among such plans, it
 * changes the fewest settings. It never relies on an unknown setting. An output with an unknown
 * state is assumed to carry its last signal. Returns NULL with MUX_ERROR_INPUT if there is no path,
 * or if the search would take too long. It also fails if the plan disturbs an output, unless
 * `force` is set. Free the result. */
MuxRoutePlan *mux_board_plan_routes(const MuxBoard *board, const GPtrArray *matched,
                                    const GArray *routes, bool force, GError **error);
