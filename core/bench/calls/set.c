/* The calls that write to chips. Each one builds changes, which apply.c then writes. Only a chip
 * action is sent directly. */
#include "bench/calls/apply.h"
#include "bench/calls/devices.h"
#include "bench/calls/handlers.h"
#include "bench/calls/read.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "bench/snapshot.h"
#include "chip/contents.h"

static void start_dry_run_if_requested(MuxCall *call, MuxApplyFlags flags)
{
    if (flags & MUX_APPLY_DRY_RUN)
        mux_call_start_dry_run(call);
}

static bool update_device_list_for_swapped_chips(MuxCall *call, const GPtrArray *changes,
                                                 GError **error)
{
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        const MuxDevice *there = mux_devices_find(call->devices, &change->device->path);
        if (there && !mux_device_is_same(there, change->device) &&
            !mux_call_add_device_to_list(call, change->device, true, error))
            return false;
    }
    return true;
}

bool mux_handle_apply(MuxCall *call, GError **error)
{
    const MuxApplyRequest *request = &call->request->apply;
    start_dry_run_if_requested(call, request->flags);
    const bool replaces = request->flags & MUX_APPLY_REPLACE && !call->is_dry_run;
    return (!replaces || update_device_list_for_swapped_chips(call, request->changes, error)) &&
           mux_call_apply(call, request->changes, request->flags, error);
}

static bool state_contradicts_patch(const MuxDevice *device, const MuxPatch *patch)
{
    g_autoptr(MuxPatch) own = mux_patch_convert_to_description(patch, device->chip, NULL);
    if (!own)
        return false;
    for (size_t i = 0; i < mux_patch_count(own); i++)
        if (mux_state_is_setting_in_force(device->state, mux_patch_nth(own, i)) == MUX_NO)
            return true;
    return false;
}

/* Reads the chip to check that it is still in the expected state. The polls may not have noticed a
 * power cycle yet. */
static bool check_expected_state(MuxCall *call, const MuxChange *expected, GError **error)
{
    const MuxDevice *device = mux_call_find_or_add_device(call, expected->device, error);
    if (!device || !mux_call_read_all(call, device, false, error))
        return false;
    const bool step_came_after_loss =
        expected->device->lost_state && !state_contradicts_patch(device, expected->patch);
    if (!device->lost_state || step_came_after_loss)
        return true;
    g_autofree char *name = mux_device_describe(device);
    return mux_fail(error, MUX_ERROR_STALE,
                    "Nothing was undone or redone: the %s no longer holds what was sent\n"
                    "The chip lost power, or another controller wrote to it. Set the fields that "
                    "you want again.",
                    name);
}

bool mux_handle_undo(MuxCall *call, GError **error)
{
    const MuxUndoRequest *request = &call->request->undo;
    for (size_t i = 0; i < request->expected->len; i++)
        if (!check_expected_state(call, request->expected->pdata[i], error))
            return false;
    return mux_call_apply(call, request->changes, MUX_APPLY_NEW_LABELS | MUX_APPLY_SHOWS_BLOCKED,
                          error);
}

/* Writes every setting of the changes, even those that the chip seems to hold. It does not warn
 * about blocked routes, because the user did not ask for a route. */
static bool write_all_settings(MuxCall *call, const GPtrArray *changes, GError **error)
{
    const MuxApplyFlags flags =
        call->request->restore.flags | MUX_APPLY_EVERYTHING | MUX_APPLY_SHOWS_BLOCKED;
    return mux_call_apply(call, changes, flags, error);
}

bool mux_handle_reset(MuxCall *call, GError **error)
{
    const MuxRestoreRequest *request = &call->request->restore;
    start_dry_run_if_requested(call, request->flags);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    for (size_t i = 0; i < request->devices->len; i++) {
        MuxDevice *device = request->devices->pdata[i];
        if (!mux_chip_check_not_memory(device->chip, error))
            return false;
        g_autoptr(MuxPatch) patch = mux_patch_new_power_on(device->chip);
        if (!mux_patch_count(patch))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "The power-on settings of %s are not known, so they cannot be written\n"
                            "muxctl action %s shows whether the chip can reset itself.",
                            device->name, device->name);
        mux_changes_add(changes, device, patch);
    }
    return write_all_settings(call, changes, error);
}

static const MuxStateFile *find_state_file(const MuxCall *call, const MuxDevice *device)
{
    return mux_state_files_find(mux_knowledge_get_files(call->knowledge), &device->path);
}

/* Adds a change that writes the device's last sent settings again. It fails if those settings are
 * unknown, because the change would then reset the chip. */
static bool add_change_that_resends_settings(MuxCall *call, const MuxDevice *asked,
                                             GPtrArray *changes, GError **error)
{
    MuxDevice *device = mux_call_find_or_add_device(call, asked, error);
    if (!device || !mux_chip_check_not_memory(device->chip, error))
        return false;
    const MuxPatch *sent = mux_knowledge_get_sent_settings(call->knowledge, device);
    if (!sent && (find_state_file(call, device) || !device->chip->readable)) {
        g_autofree char *name = mux_device_describe(device);
        return mux_fail(error, MUX_ERROR_INPUT,
                        "muxbench remembers no settings of the %s, so it cannot send them again\n"
                        "Use muxctl set, or muxctl reset to write its power-on state.",
                        name);
    }
    mux_changes_add(changes, device, sent);
    return true;
}

/* Returns the devices that have settings to send again. A device whose state file is damaged is
 * included too, so that the user gets an error for it. */
static GPtrArray *list_written_devices(const MuxCall *call, GPtrArray *left_out)
{
    GPtrArray *written = mux_devices_new();
    for (size_t i = 0; i < call->devices->len; i++) {
        MuxDevice *device = call->devices->pdata[i];
        const MuxStateFile *file = find_state_file(call, device);
        const bool was_written =
            mux_knowledge_get_sent_settings(call->knowledge, device) || (file && file->damaged);
        if (was_written && !device->held_by && mux_device_has_settings(device, left_out))
            g_ptr_array_add(written, mux_device_ref(device));
    }
    return written;
}

bool mux_handle_resend(MuxCall *call, GError **error)
{
    const MuxRestoreRequest *request = &call->request->restore;
    start_dry_run_if_requested(call, request->flags);
    g_autoptr(GPtrArray) left_out = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) written = list_written_devices(call, left_out);
    if (!request->devices->len) {
        for (size_t i = 0; i < left_out->len; i++)
            mux_host_notify(call->host, "%s", (const char *)left_out->pdata[i]);
    }
    const GPtrArray *devices = request->devices->len ? request->devices : written;
    if (!devices->len)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "muxbench remembers no settings for the adapter %s, so it cannot send them again\n"
            "Use muxctl set, or muxctl preset apply.",
            call->host->id);
    g_autoptr(GPtrArray) changes = mux_changes_new();
    for (size_t i = 0; i < devices->len; i++)
        if (!add_change_that_resends_settings(call, devices->pdata[i], changes, error))
            return false;
    return write_all_settings(call, changes, error);
}

bool mux_handle_run_action(MuxCall *call, GError **error)
{
    const MuxActRequest *request = &call->request->act;
    start_dry_run_if_requested(call, request->flags);
    const MuxDevice *device = mux_call_find_or_add_device(call, request->device, error);
    const MuxAction *action =
        device ? mux_chip_find_action(device->chip, request->action, error) : NULL;
    if (!action)
        return false;
    call->title = action->label;
    call->reply->batch = mux_batch_new();
    /* The register is read first. An action may be one bit of a register, and the other bits must
     * not change. */
    g_autoptr(GPtrArray) reads = mux_batch_new();
    mux_plan_reads_needed_for_action(device->state, device->path.address, action, reads);
    if ((!action->resets && !mux_call_read_all(call, device, false, error)) ||
        !mux_call_read_and_detect_power_loss(call, device, reads, error))
        return false;
    g_autoptr(GPtrArray) writes = mux_plan_action(device->state, device->path.address, action);
    if (!mux_call_select_segment(call, &device->path.via, MUX_REACH_SEGMENT, error) ||
        !mux_call_write(call, device, writes, error))
        return false;
    return call->is_dry_run || mux_bus_pause(action->wait_us, NULL, error);
}
