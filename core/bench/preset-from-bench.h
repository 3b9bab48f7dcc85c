/* Makes a preset of what the chips on a bench hold now. */
#pragma once

#include "bench/bench.h"

/* Reads `devices` (of MuxDevice), and adds them to a new `preset` as mux_devices_add_to_preset
 * does. `all` is from mux_bench_list_devices. Returns the devices as they were read. The state of a
 * chip that cannot be read is only assumed. Unref the result. */
GPtrArray *mux_bench_read_into_preset(MuxBench *bench, const GPtrArray *devices,
                                      const GPtrArray *all, MuxSettingsFlags flags,
                                      MuxPreset *preset, GError **error);
