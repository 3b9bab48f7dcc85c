/* A patch's way to the chips. Every change takes it, whoever asks. */
#pragma once

#include "bench/calls/call.h"

/* Writes `changes` (of MuxChange), as mux_bench_apply describes. It fills the reply's batch, and
 * its devices with one for each change. */
bool mux_call_apply(MuxCall *call, const GPtrArray *changes, MuxApplyFlags flags, GError **error);
