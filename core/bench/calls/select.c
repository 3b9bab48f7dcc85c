#include "bench/calls/select.h"

#include "bench/calls/follow-pins.h"
#include "bench/calls/wire.h"
#include "chip/plan.h"
#include "chip/route.h"

void mux_call_mark_switch_as_already_selected(MuxCall *call, const MuxDevice *device)
{
    const MuxField *channels = device->chip->channels;
    const MuxValue *value = channels ? mux_state_get_value(device->state, channels) : NULL;
    if (value && mux_state_get_source(device->state, channels) >= MUX_SOURCE_SENT)
        mux_selections_put(
            call->selections,
            (MuxSelection){ .chip = device->chip, .path = device->path, .value = value });
}

static bool save_selection_for_restore(MuxCall *call, const MuxDevice *device, GError **error)
{
    const MuxField *channels = device->chip->channels;
    g_autoptr(GPtrArray) reads = mux_batch_new();
    if (!mux_selections_find(call->selections, &device->path))
        mux_plan_read_registers(device->chip, device->path.address, false, reads);
    if (!mux_call_read_on_selected_segment(call, device, reads, error))
        return false;
    if (reads->len)
        mux_call_mark_switch_as_already_selected(call, device);
    const MuxValue *value = mux_state_get_value(device->state, channels);
    const MuxSelection old = { .chip = device->chip,
                               .path = device->path,
                               .value = value ? value : mux_route_get_off_setting(channels).value };
    g_array_append_val(call->old_selections, old);
    return true;
}

/* Writes one bus switch's channels. The channels that lead to that switch must already be on. */
static bool send_selection(MuxCall *call, const MuxSelection *selection, GError **error)
{
    const MuxDevice *device = mux_devices_find(call->devices, &selection->path);
    const uint8_t address = device->path.address;
    if (call->old_selections && !save_selection_for_restore(call, device, error))
        return false;
    const MuxSelection *made = mux_selections_find(call->selections, &device->path);
    if (made && made->value == selection->value)
        return true;

    g_autoptr(MuxPatch) patch = mux_selection_get_patch(selection);
    g_autoptr(GPtrArray) reads = mux_batch_new();
    mux_plan_reads_needed_for_patch(device->state, address, patch, MUX_PLAN_TOUCHED_ONLY, reads);
    if (!mux_call_read_on_selected_segment(call, device, reads, error))
        return false;
    g_autoptr(GPtrArray) writes = mux_plan_build(
        device->state, address, patch, MUX_PLAN_TOUCHED_ONLY | MUX_PLAN_EVERYTHING, error);
    if (!writes || !mux_call_write(call, device, writes, error))
        return false;
    mux_selections_put(call->selections, *selection);
    call->host->user_selected |= !call->is_poll && !call->is_dry_run;
    return true;
}

bool mux_call_send_selections(MuxCall *call, const GArray *chosen, GError **error)
{
    for (size_t i = 0; i < chosen->len; i++)
        if (!send_selection(call, &g_array_index(chosen, MuxSelection, i), error))
            return false;
    return true;
}

bool mux_call_select_segment(MuxCall *call, const MuxSegment *via, MuxReach reach, GError **error)
{
    g_autoptr(GArray) chosen =
        mux_switching_list_selections_for_segment(call->devices, call->selections, via, reach);
    return mux_call_send_selections(call, chosen, error);
}

bool mux_call_select_segment_and_read(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                      GError **error)
{
    return !batch->len ||
           (mux_check_device_is_not_off_or_in_reset(device, error) &&
            mux_call_select_segment(call, &device->path.via, MUX_REACH_SEGMENT, error) &&
            mux_call_read_on_selected_segment(call, device, batch, error));
}

void mux_call_start_saving_selections(MuxCall *call)
{
    call->old_selections = mux_selections_new();
}

bool mux_call_restore_selections(MuxCall *call, bool done, GError **error)
{
    g_autoptr(GArray) old = g_steal_pointer(&call->old_selections);
    call->must_finish = true;
    /* Restore the switches in reverse order. Each switch can then still be reached when it is
     * written. */
    for (size_t i = old->len; i-- > 0;) {
        const MuxSelection *selection = &g_array_index(old, MuxSelection, i);
        const bool is_overwritten_next =
            i && mux_path_equal(&g_array_index(old, MuxSelection, i - 1).path, &selection->path);
        if (!is_overwritten_next && !send_selection(call, selection, done ? error : NULL))
            return false;
    }
    return done;
}
