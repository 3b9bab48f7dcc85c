#include "model/preset-marks.h"

#include "preset/diff.h"

struct MuxPresetMarks {
    GHashTable *by_path; /* of MuxPresetMark */
};

/* How well a device matches its part of a preset, from the worst to the best. */
typedef enum {
    FIT_ABSENT,
    FIT_DIFFERENT,
    /* no setting is known to differ, but at least one is unknown or only assumed from power-on */
    FIT_UNKNOWN,
    FIT_ASSUMED, /* the value was sent, but in an earlier run or before a possible loss of power */
    FIT_CERTAIN,
} DeviceMatch;

static DeviceMatch compare_device(const MuxPresetDevice *wanted, const MuxDevice *device)
{
    g_autoptr(MuxDevice) converted = mux_device_copy_with_description(device, wanted->chip);
    g_autoptr(GArray) rows = mux_preset_diff(wanted, converted->state, false);
    DeviceMatch fit = device->may_have_lost_state || device->held_by ? FIT_ASSUMED : FIT_CERTAIN;
    for (guint i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        if (row->match == MUX_MATCH_DIFFERENT)
            return FIT_DIFFERENT;
        if (row->source < MUX_SOURCE_SENT)
            fit = MIN(fit, row->source == MUX_SOURCE_REMEMBERED ? FIT_ASSUMED : FIT_UNKNOWN);
    }
    return fit;
}

/* Whether the preset's device `wanted` can be loaded into `device`. If the preset gives no address,
 * any chip of that type matches. */
static bool preset_device_matches(const MuxPresetDevice *wanted, const MuxDevice *device)
{
    const MuxPath path = mux_preset_get_path(wanted);
    const bool has_place = wanted->address >= 0 || wanted->via.depth;
    return g_str_equal(wanted->chip->id, device->chip->id) &&
           (!has_place || mux_path_equal(&path, &device->path));
}

/* Finds the device whose settings match `wanted` best. It sets `found` to that device, and returns
 * how well it matches. */
static DeviceMatch find_best_matching_device(const MuxPresetDevice *wanted,
                                             const GPtrArray *devices, MuxDevice **found)
{
    DeviceMatch best = FIT_ABSENT;
    for (guint i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        const DeviceMatch fit =
            preset_device_matches(wanted, device) ? compare_device(wanted, device) : FIT_ABSENT;
        if (fit > best) {
            best = fit;
            *found = device;
        }
    }
    return best;
}

/* Returns how well the chips match the preset. The result is that of the device which matches
 * worst. `deciding` receives the devices that have this result. */
static DeviceMatch compare_preset(const MuxPreset *preset, const GPtrArray *devices,
                                  GPtrArray *deciding)
{
    DeviceMatch worst = FIT_CERTAIN;
    for (guint i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *wanted = preset->devices->pdata[i];
        /* Skip a bus switch that the preset lists only to reach other devices. Its channels change
         * all the time. */
        if (wanted->serves_devices)
            continue;
        MuxDevice *device = NULL;
        const DeviceMatch fit = find_best_matching_device(wanted, devices, &device);
        if (fit == FIT_ABSENT)
            return FIT_ABSENT;
        if (fit < worst && fit < FIT_ASSUMED)
            g_ptr_array_set_size(deciding, 0);
        worst = MIN(worst, fit);
        if (fit == worst || worst >= FIT_ASSUMED)
            g_ptr_array_add(deciding, device);
    }
    return deciding->len ? worst : FIT_ABSENT;
}

static MuxPresetMark choose_mark(DeviceMatch fit, MuxPresetMark before, bool is_connected)
{
    if (fit >= FIT_ASSUMED)
        return fit == FIT_CERTAIN && is_connected ? MUX_PRESET_LOADED : MUX_PRESET_UNCONFIRMED;
    if (fit == FIT_ABSENT || before == MUX_PRESET_NOT_LOADED)
        return MUX_PRESET_NOT_LOADED;
    /* A preset that is marked as "changed" keeps that mark, even if the chip's state later becomes
     * uncertain. */
    return fit == FIT_DIFFERENT || before == MUX_PRESET_CHANGED ? MUX_PRESET_CHANGED
                                                                : MUX_PRESET_UNCONFIRMED;
}

static bool contains_all_devices(GPtrArray *devices, const GPtrArray *some)
{
    for (guint i = 0; i < some->len; i++)
        if (!g_ptr_array_find(devices, some->pdata[i], NULL))
            return false;
    return true;
}

void mux_preset_marks_update(MuxPresetMarks *marks, const GPtrArray *items,
                             const GPtrArray *devices, bool is_connected)
{
    g_return_if_fail(marks && items && devices);
    g_autoptr(GPtrArray) holding = g_ptr_array_new(); /* the devices that match some preset */
    g_autoptr(GHashTable) differing = /* for each changed preset, the devices that differ */
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        g_autoptr(GPtrArray) deciding = g_ptr_array_new();
        const DeviceMatch fit =
            item->preset ? compare_preset(item->preset, devices, deciding) : FIT_ABSENT;
        const MuxPresetMark mark =
            choose_mark(fit, mux_preset_marks_get(marks, item->path), is_connected);
        g_hash_table_insert(marks->by_path, g_strdup(item->path), GUINT_TO_POINTER(mark));
        if (fit >= FIT_ASSUMED)
            g_ptr_array_extend(holding, deciding, NULL, NULL);
        else if (mark == MUX_PRESET_CHANGED)
            g_hash_table_insert(differing, item->path, g_steal_pointer(&deciding));
    }
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, differing);
    for (void *path, *changed_devices; g_hash_table_iter_next(&iter, &path, &changed_devices);) {
        const bool is_replaced = contains_all_devices(holding, changed_devices);
        if (is_replaced)
            g_hash_table_remove(marks->by_path, path);
    }
}

void mux_preset_marks_clear(MuxPresetMarks *marks)
{
    g_return_if_fail(marks);
    g_hash_table_remove_all(marks->by_path);
}

MuxPresetMark mux_preset_marks_get(const MuxPresetMarks *marks, const char *path)
{
    g_return_val_if_fail(marks && path, MUX_PRESET_NOT_LOADED);
    return GPOINTER_TO_UINT(g_hash_table_lookup(marks->by_path, path));
}

MuxPresetMarks *mux_preset_marks_new(void)
{
    MuxPresetMarks *marks = g_new0(MuxPresetMarks, 1);
    marks->by_path = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return marks;
}

void mux_preset_marks_free(MuxPresetMarks *marks)
{
    g_hash_table_unref(marks->by_path);
    g_free(marks);
}
