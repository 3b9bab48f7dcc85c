/* When a log is exported as a script, this adds the bus switch writes that the script needs. The
 * log's own writes to switches are kept, because the user may have turned on several channels on
 * purpose. A write is added only if a row's channel is not known to be on, or if a second chip with
 * the same address may be connected. */
#include "formats/logs/replay-switches.h"

#include "board/switching.h"
#include "chip/observe.h"
#include "chip/plan.h"
#include "chip/route.h"

struct MuxReplaySwitches {
    GPtrArray *devices; /* a list of MuxDevice; only the bus switches' states are kept up to date */
};

MuxReplaySwitches *mux_replay_switches_new(void)
{
    MuxReplaySwitches *switches = g_new(MuxReplaySwitches, 1);
    switches->devices = mux_devices_new();
    return switches;
}

void mux_replay_switches_free(MuxReplaySwitches *switches)
{
    if (!switches)
        return;
    g_ptr_array_unref(switches->devices);
    g_free(switches);
}

void mux_replay_switches_add_device(MuxReplaySwitches *switches, const MuxChip *chip,
                                    const MuxPath *path)
{
    g_return_if_fail(switches && chip && path);
    MuxDevice *known = mux_devices_find(switches->devices, path);
    if (known && g_str_equal(known->chip->id, chip->id))
        return;
    if (known)
        g_ptr_array_remove(switches->devices, known);
    g_ptr_array_add(switches->devices, mux_device_new(NULL, chip, path));
}

/* Returns the bus switch channel number `level` on the way to `via`, and sets `device` to that
 * switch. Returns NULL if the switch or the channel is unknown. */
static const MuxCrosspoint *find_channel(const GPtrArray *devices, const MuxSegment *via,
                                         size_t level, MuxDevice **device)
{
    const MuxPath path = mux_segment_get_switch(via, level);
    *device = mux_devices_find(devices, &path);
    const MuxField *channels = *device ? (*device)->chip->channels : NULL;
    return channels ? mux_route_parse_crosspoint(channels, via->hops[level].channel, NULL) : NULL;
}

static bool knows_all_channels_to_segment(const GPtrArray *devices, const MuxSegment *via)
{
    MuxDevice *device = NULL;
    for (size_t level = 0; level < via->depth; level++)
        if (!find_channel(devices, via, level, &device))
            return false;
    return true;
}

static MuxAnswer is_segment_connected(const GPtrArray *devices, const MuxSegment *via)
{
    MuxAnswer answer = MUX_YES;
    for (size_t level = 0; level < via->depth; level++) {
        if (answer == MUX_NO)
            break;
        MuxDevice *device = NULL;
        const MuxCrosspoint *channel = find_channel(devices, via, level, &device);
        const MuxAnswer made = channel ? mux_crosspoint_is_on(channel, device->state) : MUX_MAYBE;
        if (made != MUX_YES)
            answer = made;
    }
    return answer;
}

/* Whether another chip with the same address as `path`, on another channel, may be connected
 * now. */
static bool may_reach_another_chip(const GPtrArray *devices, const MuxPath *path)
{
    for (guint i = 0; i < devices->len; i++) {
        const MuxDevice *other = devices->pdata[i];
        if (other->path.address == path->address && !mux_paths_collide(&other->path, path) &&
            is_segment_connected(devices, &other->path.via) != MUX_NO)
            return true;
    }
    return false;
}

/* Updates the switches from `txn`. All switches that it reaches are found before any is changed,
 * because a new selection takes effect only at the STOP. */
static void update_switches_from_txn(const GPtrArray *devices, const MuxTxn *txn)
{
    g_autoptr(GPtrArray) reached = g_ptr_array_new();
    g_autoptr(GPtrArray) perhaps_reached = g_ptr_array_new();
    for (guint i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        bool is_addressed = false;
        for (size_t m = 0; m < txn->n_messages; m++)
            is_addressed |= txn->messages[m].address == device->path.address;
        if (!device->chip->channels)
            continue;
        const bool is_general_call = txn->n_messages && txn->messages[0].address == 0;
        const MuxAnswer joined =
            is_addressed ? is_segment_connected(devices, &device->path.via) : MUX_NO;
        if (is_general_call || joined == MUX_MAYBE)
            g_ptr_array_add(perhaps_reached, device->state);
        else if (joined == MUX_YES)
            g_ptr_array_add(reached, device);
    }
    for (guint i = 0; i < reached->len; i++) {
        const MuxDevice *device = reached->pdata[i];
        mux_observe_assuming_all_acks(device->state, device->path.address, txn, NULL, NULL);
    }
    for (guint i = 0; i < perhaps_reached->len; i++)
        mux_state_lower_register_certainty(perhaps_reached->pdata[i], MUX_SOURCE_UNKNOWN);
}

/* Adds the writes that give the switch `setting`, unless the switch is known to have that
 * setting. */
static void set_switch(const GPtrArray *devices, const MuxDevice *device, MuxSetting setting,
                       GPtrArray *writes)
{
    if (mux_state_is_setting_in_force(device->state, setting) == MUX_YES)
        return;
    g_autoptr(MuxPatch) patch = mux_patch_new(device->chip);
    mux_patch_set(patch, setting);
    g_autoptr(GPtrArray) batch =
        mux_plan_build(device->state, device->path.address, patch, MUX_PLAN_TOUCHED_ONLY, NULL);
    if (!batch)
        return;
    for (guint i = 0; i < batch->len; i++) {
        update_switches_from_txn(devices, batch->pdata[i]);
        g_ptr_array_add(writes, mux_txn_copy(batch->pdata[i]));
    }
}

static void select_only_this_channel(const GPtrArray *devices, const MuxSegment *via,
                                     GPtrArray *writes)
{
    g_autoptr(GArray) none = mux_selections_new();
    g_autoptr(GArray) chosen =
        mux_switching_list_selections_for_segment(devices, none, via, MUX_REACH_SEGMENT);
    for (size_t i = 0; i < chosen->len; i++) {
        const MuxSelection *selection = &g_array_index(chosen, MuxSelection, i);
        const MuxSetting setting = { .field = selection->chip->channels,
                                     .value = selection->value };
        set_switch(devices, mux_devices_find(devices, &selection->path), setting, writes);
    }
}

/* Adds the writes that turn on the channels leading to `via`. If a switch can have several channels
 * on, its other channels stay as they are. */
static void turn_on_channels_to_segment(const GPtrArray *devices, const MuxSegment *via,
                                        GPtrArray *writes)
{
    for (size_t level = 0; level < via->depth; level++) {
        MuxDevice *device = NULL;
        const MuxCrosspoint *channel = find_channel(devices, via, level, &device);
        set_switch(devices, device, channel->make, writes);
    }
}

GPtrArray *mux_replay_switches_list_writes_to_reach_entry(MuxReplaySwitches *switches,
                                                          const MuxEntry *entry)
{
    g_return_val_if_fail(switches && entry && entry->txn, NULL);
    const GPtrArray *devices = switches->devices;
    const size_t count = MAX(1, mux_entry_count_chips(entry));
    bool needs_selection = false;
    for (size_t i = 0; i < count; i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        const MuxPath path = { .via = single.via, .address = single.address };
        if (single.chip)
            mux_replay_switches_add_device(switches, single.chip, &path);
        needs_selection |= is_segment_connected(devices, &single.via) != MUX_YES ||
                           (single.chip && may_reach_another_chip(devices, &path));
    }
    for (size_t i = 0; i < count; i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        if (!knows_all_channels_to_segment(devices, &single.via))
            return NULL;
    }
    GPtrArray *writes = mux_batch_new();
    bool has_selected = false;
    if (needs_selection) {
        for (size_t i = 0; i < count; i++) {
            const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
            if (has_selected)
                turn_on_channels_to_segment(devices, &single.via, writes);
            else
                select_only_this_channel(devices, &single.via, writes);
            has_selected |= single.via.depth > 0;
        }
    }
    update_switches_from_txn(devices, entry->txn);
    return writes;
}
