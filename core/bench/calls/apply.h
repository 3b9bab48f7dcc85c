/* The one path from a patch to the chips. Every change takes this path. */
#pragma once

#include "bench/calls/call.h"

/* Writes `changes` (of MuxChange), as mux_bench_apply_changes describes. It fills the reply's
 * batch, and its devices with one for each change. */
bool mux_call_apply(MuxCall *call, const GPtrArray *changes, MuxApplyFlags flags, GError **error);
