#include "bench/calls/stretchers.h"

#include "bench/track.h"

static char *describe_wait_for_clock(const MuxPath *path)
{
    g_autofree char *place = mux_path_format(path);
    return g_strdup_printf("%s has stretched the clock before, so muxbench waits for the clock",
                           place);
}

/* Returns the path of a chip that is known to stretch the clock, if a message for `path` would
 * reach that chip. Otherwise it returns NULL. A message for a bus switch channel also reaches the
 * chips between the adapter and that switch. */
static const MuxPath *find_clock_stretching_chip(const MuxHost *host, const MuxPath *path)
{
    const GArray *stretchers = mux_inventory_get_clock_stretching_paths(host->inventory);
    for (size_t i = 0; i < stretchers->len; i++) {
        const MuxPath *stretcher = &g_array_index(stretchers, MuxPath, i);
        if (stretcher->address == path->address &&
            mux_segment_contains(&stretcher->via, &path->via))
            return stretcher;
    }
    return NULL;
}

void mux_call_set_txn_clock_stretch_flag(MuxCall *call, const MuxSegment *via, MuxTxn *txn)
{
    txn->wait_for_clock |= call->request->stretch;
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        txn->wait_for_clock |=
            device->chip->stretch && mux_txn_has_message_for_address(txn, device->path.address);
    }
    for (size_t m = 0; m < txn->n_messages; m++) {
        if (txn->wait_for_clock)
            break;
        const MuxPath path = { .via = *via, .address = txn->messages[m].address };
        const MuxPath *stretcher = find_clock_stretching_chip(call->host, &path);
        if (!stretcher)
            continue;
        txn->wait_for_clock = true;
        g_autofree char *text = describe_wait_for_clock(stretcher);
        mux_host_notify_once(call->host, text);
    }
}

void mux_call_record_clock_stretching(MuxCall *call, const MuxPath *path)
{
    MuxHost *host = call->host;
    const MuxDevice *device = mux_devices_find(call->devices, path);
    if (find_clock_stretching_chip(host, path) || (device && device->chip->stretch))
        return;
    g_hash_table_add(host->caller->told, describe_wait_for_clock(path));
    g_autofree char *place = mux_path_format(path);
    if (mux_inventory_set_stretches_clock(host->inventory, path, true, NULL))
        mux_host_notify(host, "%s stretches the clock, so muxbench waits for the clock from now on",
                        place);
}

static void forget_clock_stretching_chip(MuxHost *host, const MuxPath *path)
{
    g_autofree char *place = mux_path_format(path);
    if (mux_inventory_set_stretches_clock(host->inventory, path, false, NULL))
        mux_host_notify(
            host,
            "%s did not stretch the clock in this check, so muxbench no longer waits for the clock",
            place);
}

void mux_call_replace_stretching_targets(MuxCall *call, const bool stretched[MUX_N_ADDRESSES])
{
    const GArray *stored = mux_inventory_get_clock_stretching_paths(call->host->inventory);
    g_autoptr(GArray) before = g_array_new(FALSE, FALSE, sizeof(MuxPath));
    g_array_append_vals(before, stored->data, stored->len);
    /* The probe may have reached a chip behind any bus switch channel that was on, so the chip's
     * exact path is not known. It is added only if the list has no chip with that address yet. */
    bool is_stored[MUX_N_ADDRESSES] = { false };
    for (size_t i = 0; i < before->len; i++) {
        const MuxPath *path = &g_array_index(before, MuxPath, i);
        is_stored[path->address] = true;
        if (!stretched[path->address])
            forget_clock_stretching_chip(call->host, path);
    }
    for (uint8_t address = 0; address < MUX_N_ADDRESSES; address++) {
        if (stretched[address] && !is_stored[address])
            mux_call_record_clock_stretching(call, &(MuxPath){ .address = address });
    }
}
