#include "bench/calls/check-stored.h"

#include "bench/calls/select.h"
#include "chip/contents.h"
#include "chip/plan.h"

#define MOST_LISTED 8

static void warn_of_differences(MuxCall *call, const MuxDevice *device, const MuxPatch *patch)
{
    g_autoptr(GString) list = g_string_new(NULL);
    size_t count = 0;
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        const MuxSetting setting = mux_patch_nth(patch, i);
        if (mux_state_is_setting_in_force(device->state, setting) != MUX_NO ||
            ++count > MOST_LISTED)
            continue;
        g_string_append_printf(
            list, "%s%s reads back %s, not %s", list->len ? "; " : "", setting.field->id,
            mux_state_get_value(device->state, setting.field)->id, setting.value->id);
    }
    if (count > MOST_LISTED)
        g_string_append_printf(list, "; and %zu more", count - MOST_LISTED);
    if (count)
        mux_host_notify(call->host,
                        "Warning: %s did not keep what was written: %s\n"
                        "If it is an EEPROM, check its write-protect pin, and use its own chip "
                        "type instead of plain registers.",
                        device->name, list->str);
}

void mux_call_warn_if_read_back_differs(MuxCall *call, const MuxDevice *device,
                                        const MuxPatch *patch)
{
    g_autoptr(GPtrArray) reads = mux_batch_new();
    for (size_t i = 0; i < mux_patch_count(patch); i++)
        mux_plan_read_range(device->chip, device->path.address,
                            mux_patch_nth(patch, i).field->indexes[0], 1, false, reads);
    if (!reads->len)
        return;
    MuxTxn *first = reads->pdata[0];
    first->wait_us = MUX_UNKNOWN_MEMORY_WRITE_US;
    g_autoptr(GError) error = NULL;
    if (mux_call_select_segment_and_read(call, device, reads, &error))
        warn_of_differences(call, device, patch);
    else
        mux_host_notify(call->host, "Warning: %s was written, but could not be read back: %.*s",
                        device->name, (int)strcspn(error->message, "\n"), error->message);
}
