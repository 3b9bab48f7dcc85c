/* Finds a preset's devices by their addresses, and moves them to other addresses. */
#include "preset/preset.h"

#include "base/words.h"
#include "chip/route.h"

#include <string.h>

MuxPath mux_preset_get_path(const MuxPresetDevice *device)
{
    g_return_val_if_fail(device, (MuxPath){ 0 });
    return (MuxPath){ .via = device->via,
                      .address = device->address >= 0 ? (uint8_t)device->address
                                                      : device->chip->addresses[0] };
}

char *mux_preset_describe_device(const MuxPresetDevice *device)
{
    const MuxPath path = mux_preset_get_path(device);
    g_autofree char *where = mux_path_format(&path);
    return device->name ? g_strdup_printf("%s (%s) at %s", device->name, device->chip->name, where)
                        : g_strdup_printf("%s at %s", device->chip->name, where);
}

MuxPresetDevice *mux_preset_find_switch(const MuxPreset *preset, const MuxSegment *via,
                                        size_t level)
{
    const MuxPath wanted = mux_segment_get_switch(via, level);
    for (size_t i = 0; i < preset->devices->len; i++) {
        MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(device);
        if (device->chip->channels && mux_path_equal(&path, &wanted))
            return device;
    }
    return NULL;
}

/* Whether the preset's own switch settings turn on the channels that lead to `via`. The switches
 * before the nesting level `level` are not checked. */
static bool is_segment_selected(const MuxPreset *preset, const MuxSegment *via, size_t level)
{
    for (; level < via->depth; level++) {
        const MuxPresetDevice *device = mux_preset_find_switch(preset, via, level);
        if (!device)
            return false;
        g_autoptr(MuxState) unknown = mux_state_new(device->chip, MUX_SOURCE_UNKNOWN);
        g_autoptr(MuxState) loaded = mux_patch_get_resulting_state(device->fields, unknown);
        const MuxCrosspoint *channel =
            mux_route_parse_crosspoint(device->chip->channels, via->hops[level].channel, NULL);
        if (!channel || mux_crosspoint_is_on(channel, loaded) != MUX_YES)
            return false;
    }
    return true;
}

static bool are_segments_connected(const MuxPreset *preset, const MuxSegment *a,
                                   const MuxSegment *b)
{
    MuxSegment shared = *a;
    while (!mux_segment_contains(&shared, b))
        shared.depth--;
    return is_segment_selected(preset, a, shared.depth) &&
           is_segment_selected(preset, b, shared.depth);
}

bool mux_preset_check_name_and_address_are_unique(const MuxPreset *preset, size_t index,
                                                  GError **error)
{
    const MuxPresetDevice *device = preset->devices->pdata[index];
    const uint8_t address = mux_preset_get_path(device).address;
    for (size_t i = 0; i < index; i++) {
        const MuxPresetDevice *other = preset->devices->pdata[i];
        if (device->name && other->name && g_ascii_strcasecmp(device->name, other->name) == 0)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "two devices are called '%s'\n"
                            "Give each device a name of its own.",
                            device->name);
        if (mux_preset_get_path(other).address != address)
            continue;
        if (mux_segment_contains(&other->via, &device->via) ||
            mux_segment_contains(&device->via, &other->via))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "two chips are at 0x%02x: %s and %s\n"
                            "Give each chip an address of its own.",
                            address, other->chip->id, device->chip->id);
        if (are_segments_connected(preset, &other->via, &device->via))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "the selected channels connect two chips at 0x%02x: %s and %s\n"
                            "Select only one of their channels.",
                            address, other->chip->id, device->chip->id);
    }
    return true;
}

/* Whether `text` is the device's path or its address. An address alone also matches a device behind
 * a switch. */
static bool is_at_address(const MuxPresetDevice *device, const char *text)
{
    const MuxPath own = mux_preset_get_path(device);
    MuxPath path;
    return mux_path_parse(text, &path, NULL) &&
           (path.via.depth ? mux_path_equal(&path, &own) : path.address == own.address);
}

static bool device_matches(const MuxPresetDevice *device, const char *which)
{
    const char *at = strchr(which, '@');
    g_autofree char *id = at ? g_strndup(which, (size_t)(at - which)) : g_strdup(which);
    const bool is_chip = mux_chip_has_name(device->chip, id);
    return at ? is_chip && is_at_address(device, at + 1) : is_chip || is_at_address(device, which);
}

MuxPresetDevice *mux_preset_find_device(const MuxPreset *preset, const char *which, GError **error)
{
    g_return_val_if_fail(preset && which, NULL);
    g_autoptr(GString) all = g_string_new(NULL);
    MuxPresetDevice *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < preset->devices->len; i++) {
        MuxPresetDevice *device = preset->devices->pdata[i];
        if (device->name && g_ascii_strcasecmp(which, device->name) == 0)
            return device;
        const MuxPath path = mux_preset_get_path(device);
        g_autofree char *where = mux_path_format(&path);
        g_string_append_printf(all, "%s%s at %s", i ? ", " : "",
                               device->name ? device->name : device->chip->id, where);
        if (device_matches(device, which)) {
            found = device;
            count++;
        }
    }
    if (count == 1)
        return found;
    mux_fail(error, MUX_ERROR_INPUT,
             "'%s' matches %s of the preset's chips\n"
             "Name one chip by its address: %s.",
             which, count ? "more than one" : "none", all->str);
    return NULL;
}

/* Parses one `move`, such as "CHIP@ADDRESS", and stores that device's new address in
 * `addresses`. */
static bool parse_new_device_address(const MuxPreset *preset, const char *move, int *addresses,
                                     GError **error)
{
    const char *mark = strchr(move, '=') ? strchr(move, '=') : strchr(move, '@');
    unsigned index = 0;
    if (mark) {
        g_autofree char *which = g_strndup(move, (size_t)(mark - move));
        const MuxPresetDevice *device = mux_preset_find_device(preset, which, error);
        if (!device)
            return false;
        g_ptr_array_find(preset->devices, device, &index);
    } else if (preset->devices->len != 1) {
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the preset has %u chips, and '%s' does not say which to move\n"
                        "Write CHIP@%s, or OLD=%s, where OLD is the chip's address in the preset.",
                        preset->devices->len, move, move, move);
    }
    if (addresses[index] >= 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' moves a chip that was already given a new address\n"
                        "Give only one new address for each chip.",
                        move);
    uint8_t address;
    if (!mux_parse_address(mark ? mark + 1 : move, &address, error))
        return false;
    addresses[index] = address;
    return true;
}

static void copy_device_paths(MuxPreset *preset, const MuxPreset *moved)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        MuxPresetDevice *device = preset->devices->pdata[i];
        const MuxPresetDevice *result = moved->devices->pdata[i];
        device->via = result->via;
        device->address = result->address;
    }
}

bool mux_preset_set_addresses(MuxPreset *preset, const char *const *moves, GError **error)
{
    g_return_val_if_fail(preset, false);
    const size_t count = preset->devices->len;
    g_autofree int *addresses = g_new(int, count);
    for (size_t i = 0; i < count; i++)
        addresses[i] = -1;
    /* All moves are parsed before any device moves, so that two chips can swap addresses. */
    for (; moves && *moves; moves++)
        if (!parse_new_device_address(preset, *moves, addresses, error))
            return false;

    g_autoptr(MuxPreset) moved = mux_preset_copy(preset);
    for (size_t i = 0; i < count; i++) {
        const MuxPresetDevice *old = preset->devices->pdata[i];
        MuxPresetDevice *device = moved->devices->pdata[i];
        if (addresses[i] >= 0)
            device->address = addresses[i];
        for (size_t level = 0; level < old->via.depth; level++) {
            unsigned index;
            if (g_ptr_array_find(preset->devices, mux_preset_find_switch(preset, &old->via, level),
                                 &index) &&
                addresses[index] >= 0)
                device->via.hops[level].address = (uint8_t)addresses[index];
        }
        if (!mux_preset_check_name_and_address_are_unique(moved, i, error))
            return false;
    }
    copy_device_paths(preset, moved);
    return true;
}

bool mux_preset_move_to_segment(MuxPreset *preset, const MuxSegment *via, GError **error)
{
    g_return_val_if_fail(preset && via, false);
    g_autoptr(MuxPreset) moved = mux_preset_copy(preset);
    for (size_t i = 0; i < moved->devices->len; i++) {
        MuxPresetDevice *device = moved->devices->pdata[i];
        const MuxSegment own = device->via;
        device->via = *via;
        for (const MuxHop *hop = own.hops; hop < own.hops + own.depth; hop++)
            if (!mux_path_get_segment_behind_channel(
                    &(MuxPath){ .via = device->via, .address = hop->address }, hop->channel,
                    &device->via, error))
                return false;
    }
    copy_device_paths(preset, moved);
    return true;
}
