/* Finds out which addresses answer, on one segment or on each channel of a switch. */
#include "bench/calls/handlers.h"
#include "bench/calls/select.h"
#include "bench/calls/wire.h"

static bool scan_segment(MuxCall *call, const MuxSegment *via, MuxReach reach, GError **error)
{
    if (!mux_call_select_segment(call, via, reach, error))
        return false;
    bool write_only[MUX_N_ADDRESSES] = { false };
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        write_only[device->path.address] |= mux_segment_contains(&device->path.via, via) &&
                                            !device->chip->readable && !device->chip->memory &&
                                            !device->chip->n_status_registers;
    }
    MuxBus *bus = call->host->bus;
    g_autoptr(GPtrArray) batch = mux_scan_new_batch(bus, write_only);
    const MuxSending sending = { .via = *via,
                                 .kind = MUX_ENTRY_SCAN,
                                 .cancellable = mux_call_get_cancellable(call) };
    const bool done = mux_call_send(call, batch, &sending, error);
    MuxScan scan = { .via = *via };
    mux_scan_get_results(bus, batch, scan.results);
    g_array_append_val(call->reply->scans, scan);
    return done;
}

/* Removes the addresses that also answer with every channel off. Those chips are not behind the
 * scanned channel. */
static void drop_addresses_not_behind_channel(GArray *scans)
{
    const MuxScan *nearer = &g_array_index(scans, MuxScan, 0);
    MuxScan *last = &g_array_index(scans, MuxScan, scans->len - 1);
    for (size_t address = 0; address < MUX_N_ADDRESSES; address++)
        if (nearer->results[address] > MUX_SCAN_SILENT)
            last->results[address] = MUX_SCAN_NOT_PROBED;
}

static bool scan_each_switch_channel(MuxCall *call, const MuxDevice *device, GError **error)
{
    const MuxField *channels = device->chip->channels;
    if (!channels)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The %s is not a bus switch, so it has no channels to scan\n"
                        "To list the bus switches, run: muxctl chips bus switch",
                        device->chip->name);
    if (!mux_call_prepare_to_send_to_device(call, device, NULL, error) ||
        !scan_segment(call, &device->path.via, MUX_REACH_ALONE, error))
        return false;
    for (size_t i = 0; i < channels->n_crosspoints; i++) {
        const MuxInput *channel = channels->crosspoints[i].input;
        MuxSegment via;
        if (channel->kind == MUX_KIND_NONE)
            continue;
        if (!mux_path_get_segment_behind_channel(&device->path, channel->id, &via, error) ||
            !scan_segment(call, &via, MUX_REACH_SEGMENT, error))
            return false;
        drop_addresses_not_behind_channel(call->reply->scans);
    }
    return true;
}

bool mux_handle_scan(MuxCall *call, GError **error)
{
    const MuxScanRequest *request = &call->request->scan;
    call->reply->scans = g_array_new(FALSE, FALSE, sizeof(MuxScan));
    const MuxDevice *walk =
        request->walk ? mux_call_find_or_add_device(call, request->walk, error) : NULL;
    if ((request->walk && !walk) ||
        !mux_call_add_switches_to_its_devices(call, &request->via, error))
        return false;
    mux_call_start_saving_selections(call);
    const bool done = walk ? scan_each_switch_channel(call, walk, error)
                           : scan_segment(call, &request->via, MUX_REACH_SEGMENT, error);
    return mux_call_restore_selections(call, done, error);
}
