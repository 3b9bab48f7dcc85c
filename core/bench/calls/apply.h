/* The one path from a patch to the chips. Every change takes this path. */
#pragma once

#include "bench/calls/call.h"

/* Writes `changes` (of MuxChange) to the chips; see mux_bench_apply_changes. The call's reply gets
 * the writes, and one device for each change. */
bool mux_call_apply(MuxCall *call, const GPtrArray *changes, MuxApplyFlags flags, GError **error);
