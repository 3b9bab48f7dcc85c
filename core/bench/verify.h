/* Pass or fail for a unit: every check of its board, and of a preset. It is made of the bench's
 * other calls, so it does the same for every client. */
#pragma once

#include "bench/bench.h"
#include "bench/findings.h"

/* Checks each device of the board, or of the list, and of `preset`, which may be NULL. It changes
 * no setting, and puts bus switches back. A unit that fails is no error: NULL means that the checks
 * could not be run, as when the adapter has gone. Free the result. */
MuxVerification *mux_bench_verify(MuxBench *bench, const MuxPreset *preset, MuxVerifyFlags flags,
                                  GError **error);
