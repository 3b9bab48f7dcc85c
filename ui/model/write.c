#include "model/write.h"

#include "bench/boards.h"
#include "model/changes.h"

static bool apply_changes(const MuxWrite *write, MuxBench *bench, GError **error)
{
    /* The changes are copied, because the bench modifies its argument while the main thread reads
     * the original. */
    g_autoptr(GPtrArray) changes = mux_changes_copy_for_current_devices(write->changes, NULL);
    const MuxApplyFlags flags = MUX_APPLY_NEW_LABELS | MUX_APPLY_SHOWS_BLOCKED |
                                (write->may_replace ? MUX_APPLY_REPLACE : 0);
    g_autoptr(GPtrArray) batch = mux_bench_apply_changes(
        bench, changes, flags, write->is_click ? NULL : write->title, error);
    return batch != NULL;
}

bool mux_write_run(MuxWrite *write, MuxBench *bench, GError **error)
{
    g_return_val_if_fail(write && bench, false);
    const MuxChange *first = write->changes->len ? write->changes->pdata[0] : NULL;
    g_autoptr(GPtrArray) devices = mux_devices_new();
    if (first)
        g_ptr_array_add(devices, mux_device_ref(first->device));
    g_autoptr(GPtrArray) batch = NULL;
    switch (write->kind) {
    case MUX_WRITE_CHANGES:
        return apply_changes(write, bench, error);
    case MUX_WRITE_STEP:
        return mux_bench_undo(bench, write->changes, write->expected, write->title, error);
    case MUX_WRITE_RAW:
        return mux_bench_run_script(bench, write->script, &write->via, NULL, write->flags,
                                    write->title, error);
    case MUX_WRITE_POWER_CYCLED:
        return mux_bench_mark_all_power_cycled(bench, error);
    case MUX_WRITE_ROUTES:
        batch = mux_bench_make_routes(bench, (const char *const *)write->routes,
                                      write->may_disturb ? MUX_APPLY_FORCE : 0, NULL, error);
        break;
    case MUX_WRITE_RESET:
        batch = mux_bench_reset_to_power_on(bench, devices, 0, error);
        break;
    case MUX_WRITE_RESEND:
        batch = mux_bench_resend_settings(bench, NULL, 0, error);
        break;
    case MUX_WRITE_ACTION:
        batch = mux_bench_run_action(bench, devices->pdata[0], write->title, 0, error);
        break;
    case MUX_WRITE_PINS:
        return mux_bench_set_pins(bench, (const char *const *)write->pins, error);
    case MUX_WRITE_SEQUENCE:
        batch = mux_bench_run_sequence(bench, write->title, false, error);
        break;
    }
    return batch != NULL;
}

void mux_write_clear(MuxWrite *write)
{
    g_return_if_fail(write);
    g_free(write->title);
    g_strfreev(write->routes);
    g_ptr_array_unref(write->changes);
    g_clear_pointer(&write->expected, g_ptr_array_unref);
    g_clear_pointer(&write->script, mux_script_free);
    g_strfreev(write->pins);
}
