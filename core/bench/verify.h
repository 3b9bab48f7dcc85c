/* Tests a unit against its board file and a preset. The result is pass or fail. It is built from
 * the bench's other calls, so it behaves the same for every client. */
#pragma once

#include "bench/bench.h"
#include "bench/findings.h"

/* Checks each listed device, and each device of `preset`, which may be NULL. It changes no setting,
 * and restores the bus switches. A unit that fails a check is not an error. It returns NULL only if
 * the checks could not be run, for example because the adapter was unplugged. Free the result. */
MuxVerification *mux_bench_verify(MuxBench *bench, const MuxPreset *preset, MuxVerifyFlags flags,
                                  GError **error);
