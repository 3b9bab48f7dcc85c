/* Reads a device's status, for the status call and for sequences. */
#pragma once

#include "bench/calls/call.h"

/* Reads the status of `device`, which must be one of the call's devices. The arguments are the same
 * as for mux_bench_read_status. */
bool mux_call_read_status(MuxCall *call, const MuxDevice *device, const char *const *ids,
                          bool clear, GError **error);
