#include "bench/track.h"

#include "chip/memory.h"
#include "chip/observe.h"
#include "chip/route.h"

bool mux_txn_has_message_for_address(const MuxTxn *txn, uint8_t address)
{
    for (size_t m = 0; m < txn->n_messages; m++)
        if (!txn->messages[m].headless && txn->messages[m].address == address)
            return true;
    return false;
}

static bool is_addressed(const MuxDevice *device, const MuxTxn *txn)
{
    for (unsigned i = 0; i < mux_chip_count_addresses_taken(device->chip); i++)
        if (mux_txn_has_message_for_address(txn, (uint8_t)(device->path.address + i)))
            return true;
    return false;
}

/* Whether the bus switches on the way to `segment` have the needed channels on. The switches before
 * the nesting level `first` are not checked. */
static MuxAnswer are_channels_to_segment_on(const GPtrArray *devices, const MuxSegment *segment,
                                            size_t first)
{
    MuxAnswer answer = MUX_YES;
    for (size_t level = first; level < segment->depth; level++) {
        if (answer == MUX_NO)
            break;
        const MuxPath path = mux_segment_get_switch(segment, level);
        const MuxDevice *device = mux_devices_find(devices, &path);
        const MuxCrosspoint *channel =
            device && device->chip->channels
                ? mux_route_parse_crosspoint(device->chip->channels, segment->hops[level].channel,
                                             NULL)
                : NULL;
        const MuxAnswer made = channel ? mux_crosspoint_is_on(channel, device->state) : MUX_MAYBE;
        if (made != MUX_YES)
            answer = made;
    }
    return answer;
}

bool mux_txn_is_general_call(const MuxTxn *txn)
{
    const MuxMessage *first = &txn->messages[0];
    return !first->headless && first->address == 0 && !first->read && first->length &&
           first->address_ack != MUX_ACK_NO;
}

MuxAnswer mux_track_is_segment_connected(const GPtrArray *devices, const MuxSegment *segment)
{
    return are_channels_to_segment_on(devices, segment, 0);
}

const MuxDevice *mux_track_find_reached_device(const GPtrArray *devices, const MuxPath *path)
{
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (mux_device_answers_at(device, path) &&
            are_channels_to_segment_on(devices, &device->path.via, path->via.depth) == MUX_YES)
            return device;
    }
    return NULL;
}

typedef struct {
    MuxDevice *device;
    MuxAnswer joined;
    /* The device's state before the transaction. It is NULL unless the transaction certainly
     * reached the device. */
    MuxState *before;
} Target;

/* Whether the log entry reached the device at `path`. If a row from a log file names the device,
 * that is trusted, even if the file lacks the write that selected the device's channel. */
static MuxAnswer did_entry_reach_device(const GPtrArray *devices, const MuxEntry *entry,
                                        const MuxPath *path)
{
    const bool is_named_by_row = entry->others && mux_devices_find(entry->others, path);
    if (is_named_by_row || mux_segment_contains(&path->via, &entry->via))
        return MUX_YES;
    return mux_track_is_segment_connected(devices, &path->via);
}

/* Returns the devices (a list of Target) that the entry reaches. Call this before updating any
 * state: if the entry writes to a bus switch, the old channels still apply until its STOP. */
static GArray *list_devices_reached_by_entry(const GPtrArray *devices, const MuxEntry *entry)
{
    GArray *targets = g_array_new(FALSE, FALSE, sizeof(Target));
    if (!entry->txn)
        return targets;
    for (size_t i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        if (!is_addressed(device, entry->txn))
            continue;
        const Target target = { .device = device,
                                .joined = did_entry_reach_device(devices, entry, &device->path) };
        if (target.joined != MUX_NO)
            g_array_append_val(targets, target);
    }
    return targets;
}

/* Whether no other connected chip has the target's address. If one has, an acknowledge or a reading
 * could come from either chip. */
static bool is_only_chip_at_address(const GArray *targets, const Target *target)
{
    for (guint i = 0; i < targets->len; i++) {
        const Target *other = &g_array_index(targets, Target, i);
        if (other != target && other->joined == MUX_YES &&
            other->device->path.address == target->device->path.address)
            return false;
    }
    return target->joined == MUX_YES;
}

/* Records in `entry` which devices the transaction certainly reached, in the order of its messages.
 * The first device is stored in the entry itself. Any further devices are stored in the array
 * `entry->others`, which the caller must unref. */
static void fill_entry_with_addressed_devices(MuxEntry *entry, GArray *targets)
{
    if (!targets->len)
        return;
    for (size_t m = 0; m < entry->txn->n_messages; m++) {
        for (guint i = 0; i < targets->len; i++) {
            Target *target = &g_array_index(targets, Target, i);
            const uint8_t address = target->device->path.address;
            const bool is_first_chip = entry->chip && entry->address == address;
            if (!target->before || is_first_chip ||
                !mux_chip_answers_at(target->device->chip, address,
                                     entry->txn->messages[m].address))
                continue;
            if (!entry->chip) {
                mux_entry_set_device(entry, target->device, target->before);
                continue;
            }
            MuxDevice *other = mux_device_copy(target->device);
            mux_state_free(other->state);
            other->state = g_steal_pointer(&target->before);
            entry->others = entry->others ? entry->others : mux_devices_new();
            g_ptr_array_add(entry->others, other);
        }
    }
}

static void forget_all_states(const GPtrArray *devices)
{
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        mux_state_lower_register_certainty(device->state, MUX_SOURCE_UNKNOWN);
        mux_state_forget_status(device->state);
    }
}

/* Updates the device's state. If the transaction may have gone to another chip, the registers that
 * it would have changed become unknown. */
static void apply_txn(MuxDevice *device, const MuxTxn *txn, bool surely_reached)
{
    if (surely_reached || txn->outcome == MUX_OUTCOME_DOUBTFUL) {
        mux_observe(device->state, device->path.address, txn, NULL, NULL);
    } else if (txn->messages[0].address_ack != MUX_ACK_NO) {
        g_autoptr(GPtrArray) batch = mux_batch_new();
        g_ptr_array_add(batch, mux_txn_copy_without_results(txn));
        mux_observe_forget_what_batch_may_change(device->state, device->path.address, batch);
    }
}

void mux_track_entry_and_update_devices(const GPtrArray *devices, const MuxEntry *entry,
                                        MuxTrackFunc reached, MuxEntryFunc func, void *data)
{
    const bool reaches_all = mux_entry_may_contain_unseen_writes(entry) ||
                             (entry->txn && mux_txn_is_general_call(entry->txn));
    if (reaches_all)
        forget_all_states(devices);
    g_autoptr(GArray) targets = list_devices_reached_by_entry(devices, entry);
    if (entry->txn) {
        for (guint i = 0; i < targets->len; i++) {
            Target *target = &g_array_index(targets, Target, i);
            MuxDevice *device = target->device;
            g_autoptr(MuxState) before = reached || func ? mux_state_copy(device->state) : NULL;
            const bool sure = is_only_chip_at_address(targets, target);
            apply_txn(device, entry->txn, sure);
            if (reached)
                reached(device, before, entry, data);
            if (sure)
                target->before = g_steal_pointer(&before);
        }
    }
    if (func) {
        MuxEntry full = *entry;
        full.chip = NULL;
        full.before = NULL;
        full.others = NULL;
        fill_entry_with_addressed_devices(&full, targets);
        func(&full, data);
        g_clear_pointer(&full.others, g_ptr_array_unref);
    }
    for (guint i = 0; i < targets->len; i++)
        mux_state_free(g_array_index(targets, Target, i).before);
}
