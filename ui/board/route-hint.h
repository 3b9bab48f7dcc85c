/* The hint for a route through the board. It shows the signal's path, the settings that would be
 * sent, and the outputs that would be disturbed. */
#pragma once

#include "board/route-cell.h"
#include "common/hint.h"

#define MUX_ROUTE_HINT_LINES 3

/* Shows the hint for `cell`: the `plan` that a click would carry out. If there is no plan, it shows
 * `error` instead. `path` may be NULL. */
void mux_route_hint_show(MuxHintLines *lines, MuxBoardModel *model, MuxRouteCell *cell,
                         const MuxRoutePlan *plan, const MuxSignalPath *path, const GError *error);
