#include "bench/snapshot.h"

static bool has_path(const MuxPreset *preset, const MuxPath *path)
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
    if (has_path(preset, path))
        return true;
    const MuxDevice *chosen = mux_devices_find(devices, path);
    const MuxDevice *device = chosen ? chosen : mux_devices_find(all, path);
    if (!device || (!chosen && !device->chip->channels)) {
        g_autofree char *where = mux_path_format(path);
        return mux_fail(error, MUX_ERROR_INPUT,
                        "no bus switch is known at %s\nAdd it to the devices first.", where);
    }
    const char *name = device->is_named ? device->name : NULL;
    return chosen ? mux_preset_add_state(preset, device->chip, name, path, device->state,
                                         device->labels, error)
                  : mux_preset_add(preset, device->chip, name, &path->via, path->address);
}

/* An export must turn these off, and knows only the switches that the preset has. */
static bool add_neighbours(const GPtrArray *devices, const GPtrArray *all,
                           const MuxSegment *segment, MuxPreset *preset, GError **error)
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
        for (size_t level = 0; level < device->path.via.depth; level++) {
            const MuxPath parent = mux_segment_get_switch(&device->path.via, level);
            if (!add_device(devices, all, &parent, preset, error) ||
                !add_neighbours(devices, all, &parent.via, preset, error))
                return false;
        }
        if (!add_device(devices, all, &device->path, preset, error))
            return false;
    }
    return true;
}
