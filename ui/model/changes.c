#include "model/changes.h"

#include "chip/port.h"

MuxDevice *mux_devices_find_same(const GPtrArray *devices, const MuxDevice *device)
{
    g_return_val_if_fail(devices && device, NULL);
    for (guint i = 0; i < devices->len; i++)
        if (mux_device_is_same(devices->pdata[i], device))
            return devices->pdata[i];
    return NULL;
}

MuxDevice *mux_devices_find_other_chip_at_path(const GPtrArray *devices, const MuxDevice *device)
{
    g_return_val_if_fail(devices && device, NULL);
    MuxDevice *there = mux_devices_find(devices, &device->path);
    return there && !mux_device_is_same(there, device) ? there : NULL;
}

MuxChange *mux_changes_find(const GPtrArray *changes, const MuxDevice *device)
{
    g_return_val_if_fail(device, NULL);
    if (!changes)
        return NULL;
    for (guint i = 0; i < changes->len; i++) {
        MuxChange *change = changes->pdata[i];
        if (mux_device_is_same(change->device, device))
            return change;
    }
    return NULL;
}

static void set_labels(MuxChange *change, GHashTable *labels)
{
    if (!labels)
        return;
    g_clear_pointer(&change->labels, g_hash_table_unref);
    change->labels = g_hash_table_ref(labels);
}

void mux_changes_merge(GPtrArray *changes, const GPtrArray *later)
{
    g_return_if_fail(changes && later);
    for (guint i = 0; i < later->len; i++) {
        const MuxChange *from = later->pdata[i];
        MuxChange *to = mux_changes_find(changes, from->device);
        if (!to)
            to = mux_changes_add(changes, from->device, NULL);
        g_autoptr(MuxPatch) patch =
            mux_patch_convert_to_description(from->patch, to->device->chip, NULL);
        if (patch)
            mux_patch_merge_keeping_port_pins_safe(to->patch, patch);
        set_labels(to, from->labels);
    }
}

void mux_changes_remove(GPtrArray *changes, const MuxDevice *device)
{
    g_return_if_fail(changes);
    g_ptr_array_remove(changes, mux_changes_find(changes, device));
}

GPtrArray *mux_changes_copy_for_current_devices(const GPtrArray *changes, const GPtrArray *devices)
{
    g_return_val_if_fail(changes, NULL);
    GPtrArray *copy = mux_changes_new();
    for (guint i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        MuxDevice *listed = devices ? mux_devices_find_same(devices, change->device) : NULL;
        /* Use the listed device for this change only if both have the same description file. A
         * preset may have its own description, and that must be kept. */
        const bool follows =
            listed && g_strcmp0(listed->chip->path, change->device->chip->path) == 0;
        MuxDevice *device = follows ? listed : change->device;
        g_autoptr(MuxPatch) patch =
            mux_patch_convert_to_description(change->patch, device->chip, NULL);
        if (patch)
            set_labels(mux_changes_add(copy, device, patch), change->labels);
    }
    return copy;
}

char *mux_changes_name_devices(const GPtrArray *changes)
{
    g_return_val_if_fail(changes, NULL);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        g_autofree char *name = mux_device_describe(change->device);
        if (i)
            g_string_append(text, i + 1 < changes->len ? ", " : " and ");
        g_string_append(text, name);
    }
    return g_string_free(text, FALSE);
}

GArray *mux_change_list_fields(const MuxChange *change)
{
    g_return_val_if_fail(change, NULL);
    GArray *fields = g_array_new(FALSE, FALSE, sizeof(MuxFieldChange));
    const MuxState *before = change->device->state;
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(change->patch, before);
    const MuxField *previous = NULL;
    for (size_t i = 0; i < mux_patch_count(change->patch); i++) {
        const MuxSetting setting = mux_patch_nth(change->patch, i);
        if (setting.field == previous || mux_state_is_setting_in_force(before, setting) == MUX_YES)
            continue;
        previous = setting.field;
        const MuxFieldChange row = { .field = setting.field,
                                     .before = mux_state_get_value(before, setting.field),
                                     .after = setting.op == MUX_SET
                                                  ? setting.value
                                                  : mux_state_get_value(after, setting.field) };
        g_array_append_val(fields, row);
    }
    return fields;
}

size_t mux_changes_count_fields(const GPtrArray *changes)
{
    g_return_val_if_fail(changes, 0);
    size_t count = 0;
    for (guint i = 0; i < changes->len; i++) {
        g_autoptr(GArray) fields = mux_change_list_fields(changes->pdata[i]);
        count += fields->len;
    }
    return count;
}
