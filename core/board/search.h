/* Finds the settings that take signals from a board's inputs to its outputs. Pure: the same
 * question always gets the same answer. */
#pragma once

#include "board/search-result.h"

/* Finds a plan for all `routes` (of MuxBoardRoute) together. `matched` is from
 * mux_board_copy_devices_with_states. After the plan, each named output carries its input and no
 * other. The plan disturbs no other output if that is possible, and then changes as few settings as
 * it can. It never relies on an unknown setting. An output whose state is unknown is assumed to
 * carry its last signal. Returns NULL with MUX_ERROR_INPUT if there is no path, or if the search
 * would take too long. Without `force`, it also fails if the plan disturbs an output. Free the
 * result. */
MuxRoutePlan *mux_board_plan_routes(const MuxBoard *board, const GPtrArray *matched,
                                    const GArray *routes, bool force, GError **error);
