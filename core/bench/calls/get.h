/* Reads a device's status, for the status call and for sequences. */
#pragma once

#include "bench/calls/call.h"

/* Reads the status of the call's own `device`, as mux_bench_read_status describes. */
bool mux_call_read_status(MuxCall *call, const MuxDevice *device, const char *const *ids,
                          bool clear, GError **error);
