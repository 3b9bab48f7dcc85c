#include "bench/preset-from-bench.h"

#include "bench/snapshot.h"

GPtrArray *mux_bench_read_into_preset(MuxBench *bench, const GPtrArray *devices,
                                      const GPtrArray *all, MuxSettingsFlags flags,
                                      MuxPreset *preset, GError **error)
{
    g_return_val_if_fail(bench && devices && all && preset, NULL);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    for (size_t i = 0; i < devices->len; i++)
        mux_changes_add(changes, devices->pdata[i], NULL);
    if (!mux_bench_read_settings(bench, changes, flags, error))
        return NULL;
    g_autoptr(GPtrArray) read = mux_devices_new();
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        g_ptr_array_add(read, mux_device_copy(change->device));
    }
    if (!mux_devices_add_to_preset(read, all, preset, error))
        return NULL;
    for (size_t i = 0; i < read->len; i++) {
        MuxDevice *device = read->pdata[i];
        if (!device->chip->readable)
            mux_state_lower_register_certainty(device->state, MUX_SOURCE_REMEMBERED);
    }
    return g_steal_pointer(&read);
}
