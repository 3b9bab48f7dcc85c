#include "board/switching.h"

#include "chip/memory.h"
#include "chip/route.h"

GArray *mux_selections_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(MuxSelection));
}

const MuxSelection *mux_selections_find(const GArray *selections, const MuxPath *path)
{
    for (size_t i = 0; i < selections->len; i++) {
        const MuxSelection *selection = &g_array_index(selections, MuxSelection, i);
        if (mux_path_equal(&selection->path, path))
            return selection;
    }
    return NULL;
}

void mux_selections_put(GArray *selections, MuxSelection selection)
{
    for (size_t i = 0; i < selections->len; i++) {
        MuxSelection *old = &g_array_index(selections, MuxSelection, i);
        if (mux_path_equal(&old->path, &selection.path)) {
            *old = selection;
            return;
        }
    }
    g_array_append_val(selections, selection);
}

MuxPatch *mux_selection_get_patch(const MuxSelection *selection)
{
    MuxPatch *patch = mux_patch_new(selection->chip);
    mux_patch_set(patch,
                  (MuxSetting){ .field = selection->chip->channels, .value = selection->value });
    return patch;
}

static void add_selection_if_needed(GArray *chosen, const GArray *made, const MuxDevice *device,
                                    MuxSetting setting)
{
    const MuxSelection *old = mux_selections_find(made, &device->path);
    const MuxSelection selection = { .chip = device->chip,
                                     .path = device->path,
                                     .value = setting.value };
    if (!old || old->value != setting.value)
        g_array_append_val(chosen, selection);
}

static bool is_powered_switch_on_segment(const MuxDevice *device, const MuxSegment *segment)
{
    /* A switch that is off or in reset connects nothing, and would not answer. */
    return device->chip->channels && !device->held_by &&
           mux_segment_equal(&device->path.via, segment);
}

/* Adds a write that turns off all channels, for each bus switch on `segment`. The switch `spared`
 * is skipped; it may be NULL. */
static void turn_off_switches(GArray *chosen, const GPtrArray *devices, const GArray *made,
                              const MuxSegment *segment, const MuxDevice *spared)
{
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (device != spared && is_powered_switch_on_segment(device, segment))
            add_selection_if_needed(chosen, made, device,
                                    mux_route_get_off_setting(device->chip->channels));
    }
}

GArray *mux_switching_list_selections_for_segment(const GPtrArray *devices, const GArray *made,
                                                  const MuxSegment *segment, MuxReach reach)
{
    GArray *chosen = mux_selections_new();
    for (size_t level = 0; level < segment->depth; level++) {
        const MuxPath path = mux_segment_get_switch(segment, level);
        const MuxDevice *device = mux_devices_find(devices, &path);
        g_return_val_if_fail(device && device->chip->channels, chosen);
        const MuxCrosspoint *channel =
            mux_route_parse_crosspoint(device->chip->channels, segment->hops[level].channel, NULL);
        g_return_val_if_fail(channel, chosen);
        turn_off_switches(chosen, devices, made, &path.via, device);
        add_selection_if_needed(chosen, made, device,
                                mux_crosspoint_get_exclusive_setting(channel));
    }
    if (reach == MUX_REACH_ALONE)
        turn_off_switches(chosen, devices, made, segment, NULL);
    return chosen;
}

/* Returns the devices that may be connected through `bus_switch`, if that switch is in `state`. */
static GPtrArray *list_connected_devices(const GPtrArray *devices, const MuxDevice *bus_switch,
                                         const MuxState *state)
{
    GPtrArray *joined = g_ptr_array_new();
    const size_t level = bus_switch->path.via.depth;
    for (size_t i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        if (!mux_path_is_behind(&device->path, &bus_switch->path))
            continue;
        const MuxCrosspoint *channel = mux_route_parse_crosspoint(
            bus_switch->chip->channels, device->path.via.hops[level].channel, NULL);
        if (channel && mux_crosspoint_is_on(channel, state) != MUX_NO)
            g_ptr_array_add(joined, device);
    }
    return joined;
}

static bool have_common_address(const MuxDevice *one, const MuxDevice *other)
{
    return mux_chip_answers_at(one->chip, one->path.address, other->path.address) ||
           mux_chip_answers_at(other->chip, other->path.address, one->path.address);
}

bool mux_switching_check_channels_cause_no_address_clash(const GPtrArray *devices,
                                                         const MuxDevice *device,
                                                         const MuxState *after, GError **error)
{
    g_autoptr(GPtrArray) joined = list_connected_devices(devices, device, after);
    const size_t level = device->path.via.depth;
    for (size_t i = 0; i < joined->len; i++) {
        for (size_t k = i + 1; k < joined->len; k++) {
            const MuxDevice *one = joined->pdata[i], *other = joined->pdata[k];
            const bool share_channel =
                one->path.via.hops[level].channel == other->path.via.hops[level].channel;
            if (have_common_address(one, other) && !share_channel)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "Those channels would connect %s and %s, which are both at 0x%02x\n"
                                "Select only one of their channels.",
                                one->name, other->name,
                                MAX(one->path.address, other->path.address));
        }
    }
    return true;
}

static bool share_an_address(const GPtrArray *some, const GPtrArray *others)
{
    for (size_t i = 0; i < some->len; i++) {
        for (size_t k = 0; k < others->len; k++) {
            const MuxDevice *one = some->pdata[i], *other = others->pdata[k];
            if (have_common_address(one, other))
                return true;
        }
    }
    return false;
}

/* Returns a new state for the bus switch `device`, in which only its channels are known. They are
 * taken from `made`, the list of selections that were sent so far. Free it. */
static MuxState *make_switch_state_from_known_selection(const MuxDevice *device, const GArray *made)
{
    g_autoptr(MuxState) unknown = mux_state_new(device->chip, MUX_SOURCE_UNKNOWN);
    const MuxSelection *selection = mux_selections_find(made, &device->path);
    if (!selection)
        return g_steal_pointer(&unknown);
    g_autoptr(MuxPatch) patch = mux_selection_get_patch(selection);
    return mux_patch_get_resulting_state(patch, unknown);
}

GArray *mux_switching_list_selections_needed_first(const GPtrArray *devices, const GArray *made,
                                                   const MuxDevice *device, const MuxState *after)
{
    GArray *chosen = mux_switching_list_selections_for_segment(devices, made, &device->path.via,
                                                               MUX_REACH_SEGMENT);
    g_autoptr(GPtrArray) joined = list_connected_devices(devices, device, after);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *other = devices->pdata[i];
        if (!is_powered_switch_on_segment(other, &device->path.via) ||
            mux_path_equal(&other->path, &device->path))
            continue;
        g_autoptr(MuxState) state = make_switch_state_from_known_selection(other, made);
        g_autoptr(GPtrArray) behind_other = list_connected_devices(devices, other, state);
        if (share_an_address(joined, behind_other))
            add_selection_if_needed(chosen, made, other,
                                    mux_route_get_off_setting(other->chip->channels));
    }
    return chosen;
}
