/* Routes from connector to connector, for the calls and the sequences that make them. */
#pragma once

#include "bench/calls/call.h"

/* Reads the chips that signals pass, and makes each MuxBoardRoute of `routes`. */
bool mux_call_route(MuxCall *call, const GArray *routes, bool force, GError **error);
