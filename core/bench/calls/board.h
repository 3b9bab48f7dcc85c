/* Makes routes from a board's inputs to its outputs. Both the route request and sequences use
 * it. */
#pragma once

#include "bench/calls/call.h"

/* Reads the chips that carry signals, and then makes each MuxBoardRoute of `routes`. */
bool mux_call_route(MuxCall *call, const GArray *routes, bool force, GError **error);
