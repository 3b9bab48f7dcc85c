#include "bench/snapshot.h"

#include "chip/contents.h"

bool mux_device_has_settings(const MuxDevice *device, GPtrArray *notes)
{
    g_return_val_if_fail(device && notes, false);
    if (!mux_chip_may_be_memory(device->chip, device->path.address))
        return !device->chip->memory;
    g_ptr_array_add(notes,
                    g_strdup_printf("%s is left out: its address suggests an EEPROM, which may "
                                    "hold data of this one unit, such as a serial number\n"
                                    "To include it anyway, choose that device by itself.",
                                    device->name));
    return false;
}

static bool has_device_at(const MuxPreset *preset, const MuxPath *path)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPath other = mux_preset_get_path(preset->devices->pdata[i]);
        if (mux_path_equal(&other, path))
            return true;
    }
    return false;
}

static bool add_device(const GPtrArray *devices, const GPtrArray *all, const MuxPath *path,
                       MuxPreset *preset, GError **error)
{
    if (has_device_at(preset, path))
        return true;
    const MuxDevice *chosen = mux_devices_find(devices, path);
    const MuxDevice *device = chosen ? chosen : mux_devices_find(all, path);
    if (!device || (!chosen && !device->chip->channels)) {
        g_autofree char *where = mux_path_format(path);
        return mux_fail(error, MUX_ERROR_INPUT,
                        "no bus switch is known at %s\n"
                        "Add the bus switch to the devices first.",
                        where);
    }
    const char *name = device->is_named ? device->name : NULL;
    return chosen ? mux_preset_add_device_from_state(preset, device->chip, name, path,
                                                     device->state, device->labels, error)
                  : mux_preset_add(preset, device->chip, name, &path->via, path->address);
}

/* Adds the other bus switches on the same segment to the preset. An export must turn them off, and
 * it knows only the switches that the preset lists. */
static bool add_switches_on_same_segment(const GPtrArray *devices, const GPtrArray *all,
                                         const MuxSegment *segment, MuxPreset *preset,
                                         GError **error)
{
    for (size_t i = 0; i < all->len; i++) {
        const MuxDevice *device = all->pdata[i];
        if (device->chip->channels && mux_segment_equal(&device->path.via, segment) &&
            !add_device(devices, all, &device->path, preset, error))
            return false;
    }
    return true;
}

bool mux_devices_add_to_preset(const GPtrArray *devices, const GPtrArray *all, MuxPreset *preset,
                               GError **error)
{
    g_return_val_if_fail(devices && all && preset, false);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (!mux_chip_check_not_memory(device->chip, error))
            return false;
        for (size_t level = 0; level < device->path.via.depth; level++) {
            const MuxPath parent = mux_segment_get_switch(&device->path.via, level);
            if (!add_device(devices, all, &parent, preset, error) ||
                !add_switches_on_same_segment(devices, all, &parent.via, preset, error))
                return false;
        }
        if (!add_device(devices, all, &device->path, preset, error))
            return false;
    }
    return true;
}
