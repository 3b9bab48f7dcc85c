/* Makes a preset from the present settings of the chips on a bench. */
#pragma once

#include "bench/bench.h"

/* Reads `devices` (a list of MuxDevice), and adds their settings to the new `preset` with
 * mux_devices_add_to_preset. `all` is the result of mux_bench_list_devices. For a chip that cannot
 * be read, the assumed state is used. Returns the devices with the states that were read. Unref the
 * result. */
GPtrArray *mux_bench_read_into_preset(MuxBench *bench, const GPtrArray *devices,
                                      const GPtrArray *all, MuxSettingsFlags flags,
                                      MuxPreset *preset, GError **error);
