/* Tests a unit against its board and a preset, with the result pass or fail. It uses only the
 * bench's other calls, so it does the same for every client. */
#pragma once

#include "bench/bench.h"
#include "bench/findings.h"

/* Checks each device of the board or the list, and of `preset`, which may be NULL. It changes no
 * setting, and restores bus switches. A unit that fails is not an error. NULL means that the checks
 * could not be run, as when the adapter has gone. Free the result. */
MuxVerification *mux_bench_verify(MuxBench *bench, const MuxPreset *preset, MuxVerifyFlags flags,
                                  GError **error);
