/* Describes a route through the board: its path, what it sends, and what it disturbs. */
#pragma once

#include "board/route-cell.h"
#include "common/hint.h"

#define MUX_ROUTE_HINT_LINES 3

/* Shows what a click on `cell` would do: `plan`, or else the `error` that says why there is none.
 * `path` may be NULL. */
void mux_route_hint_show(MuxHintLines *lines, MuxBoardModel *model, MuxRouteCell *cell,
                         const MuxRoutePlan *plan, const MuxSignalPath *path, const GError *error);
