/* Applies patches to the chips. Every change to a chip's settings goes through this file. */
#pragma once

#include "bench/calls/call.h"

/* Writes `changes` (a list of MuxChange) to the chips; see mux_bench_apply_changes. The call's
 * reply gets the writes, and one device for each change. */
bool mux_call_apply(MuxCall *call, const GPtrArray *changes, MuxApplyFlags flags, GError **error);
