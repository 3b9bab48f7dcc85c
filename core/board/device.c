#include "board/device.h"

#include "chip/memory.h"

#include "chip/parameters.h"
#include "chip/undo.h"

void mux_device_set_name(MuxDevice *device, const char *name)
{
    g_autofree char *old = device->name;
    g_autofree char *path = name ? NULL : mux_path_format(&device->path);
    device->name = name ? g_strdup(name) : g_strconcat(device->chip->id, "@", path, NULL);
    device->is_named = name != NULL;
}

MuxDevice *mux_device_new(const char *name, const MuxChip *chip, const MuxPath *path)
{
    g_return_val_if_fail(chip && path, NULL);
    MuxDevice *device = g_atomic_rc_box_new0(MuxDevice);
    device->chip = chip;
    device->path = *path;
    device->labels = mux_labels_new();
    device->state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    mux_device_set_name(device, name);
    return device;
}

MuxDevice *mux_device_copy_with_description(const MuxDevice *device, const MuxChip *chip)
{
    g_return_val_if_fail(device && chip, NULL);
    MuxDevice *copy = g_atomic_rc_box_new(MuxDevice);
    *copy = *device;
    copy->name = g_strdup(device->name);
    copy->chip = chip;
    copy->labels = g_hash_table_ref(device->labels);
    copy->state = chip == device->chip ? mux_state_copy(device->state)
                                       : mux_state_convert_to_description(device->state, chip);
    return copy;
}

MuxDevice *mux_device_copy(const MuxDevice *device)
{
    return mux_device_copy_with_description(device, device->chip);
}

MuxDevice *mux_device_ref(MuxDevice *device)
{
    return g_atomic_rc_box_acquire(device);
}

static void free_device_members(void *data)
{
    MuxDevice *device = data;
    g_free(device->name);
    g_hash_table_unref(device->labels);
    mux_state_free(device->state);
}

static void unref_device(void *device)
{
    if (device)
        g_atomic_rc_box_release_full(device, free_device_members);
}

void mux_device_unref(MuxDevice *device)
{
    unref_device(device);
}

bool mux_device_is_same(const MuxDevice *a, const MuxDevice *b)
{
    return g_str_equal(a->chip->id, b->chip->id) && mux_path_equal(&a->path, &b->path);
}

static bool chip_answers_at_path(const MuxChip *chip, const MuxPath *own, const MuxPath *path)
{
    return mux_chip_answers_at(chip, own->address, path->address) &&
           mux_paths_collide(&(MuxPath){ .via = own->via, .address = path->address }, path);
}

bool mux_chips_collide(const MuxChip *a, const MuxPath *a_path, const MuxChip *b,
                       const MuxPath *b_path)
{
    return chip_answers_at_path(a, a_path, b_path) || chip_answers_at_path(b, b_path, a_path);
}

bool mux_device_answers_at(const MuxDevice *device, const MuxPath *path)
{
    return chip_answers_at_path(device->chip, &device->path, path);
}

char *mux_device_describe(const MuxDevice *device)
{
    g_autofree char *path = mux_path_format(&device->path);
    return device->is_named
               ? g_strdup_printf("%s \"%s\" at %s", device->chip->name, device->name, path)
               : g_strdup_printf("%s at %s", device->chip->name, path);
}

GPtrArray *mux_devices_new(void)
{
    return g_ptr_array_new_with_free_func(unref_device);
}

GPtrArray *mux_devices_copy(const GPtrArray *devices)
{
    GPtrArray *copies = mux_devices_new();
    if (!devices)
        return copies;
    for (size_t i = 0; i < devices->len; i++)
        g_ptr_array_add(copies, mux_device_copy(devices->pdata[i]));
    return copies;
}

MuxDevice *mux_devices_find(const GPtrArray *devices, const MuxPath *path)
{
    if (!devices)
        return NULL;
    for (size_t i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        if (mux_path_equal(&device->path, path))
            return device;
    }
    return NULL;
}

static int compare_devices(const void *a, const void *b)
{
    return mux_path_compare(&(*(MuxDevice *const *)a)->path, &(*(MuxDevice *const *)b)->path);
}

void mux_devices_sort(GPtrArray *devices)
{
    g_ptr_array_sort(devices, compare_devices);
}

GHashTable *mux_labels_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

const char *mux_chip_get_id_with_parameters(const MuxChip *chip)
{
    return chip->reference;
}

const MuxChip *mux_catalog_find_by_id_or_file(MuxCatalog *catalog, const char *id, const char *path,
                                              GError **error)
{
    const MuxChip *chip = mux_catalog_find(catalog, id, NULL);
    if (chip && (!path || g_strcmp0(chip->path, path) == 0))
        return chip;
    return mux_catalog_find(catalog, path && g_file_test(path, G_FILE_TEST_EXISTS) ? path : id,
                            error);
}

const MuxChip *mux_catalog_get_newest(MuxCatalog *catalog, const MuxChip *chip)
{
    const MuxChip *newest =
        mux_chip_has_given_parameters(chip)
            ? mux_catalog_find(catalog, chip->reference, NULL)
            : mux_catalog_find_by_id_or_file(catalog, chip->id, chip->path, NULL);
    return newest && g_str_equal(newest->id, chip->id) ? newest : chip;
}

static void free_change(void *data)
{
    MuxChange *change = data;
    mux_device_unref(change->device);
    mux_patch_free(change->patch);
    g_clear_pointer(&change->labels, g_hash_table_unref);
    g_free(change);
}

GPtrArray *mux_changes_new(void)
{
    return g_ptr_array_new_with_free_func(free_change);
}

MuxChange *mux_changes_add(GPtrArray *changes, MuxDevice *device, const MuxPatch *patch)
{
    g_return_val_if_fail(changes && device, NULL);
    MuxChange *change = g_new0(MuxChange, 1);
    change->device = mux_device_ref(device);
    change->patch = patch ? mux_patch_copy(patch) : mux_patch_new(device->chip);
    g_ptr_array_add(changes, change);
    return change;
}

void mux_changes_add_undo_and_redo(GPtrArray *undo, GPtrArray *redo, const MuxDevice *device,
                                   const MuxPatch *patch, const MuxState *before,
                                   const MuxPatch *given)
{
    g_autoptr(MuxPatch) back = mux_patch_new(device->chip), forth = mux_patch_new(device->chip);
    mux_undo_build(patch, before, device->state, given, back, forth);
    if (!mux_patch_count(forth))
        return;
    g_autoptr(MuxDevice) copy = mux_device_copy(device);
    mux_changes_add(undo, copy, back);
    mux_changes_add(redo, copy, forth);
}

const MuxChip *mux_parse_chip_at_path(MuxCatalog *catalog, const char *text, const char **place,
                                      GError **error)
{
    /* The last @ is used, because the path of a description may contain an @ too. */
    const char *at = strrchr(text, '@');
    g_autofree char *tail = at ? g_ascii_strdown(at, -1) : NULL;
    const bool at_is_in_file_name =
        at && (strchr(at, '/') || strstr(tail, ".yaml") || strstr(tail, ".yml"));
    if (at_is_in_file_name)
        at = NULL;
    g_autofree char *name = at ? g_strndup(text, (size_t)(at - text)) : g_strdup(text);
    *place = at ? at + 1 : NULL;
    return mux_catalog_find(catalog, name, error);
}
