#include "preset/internal.h"

#include "base/words.h"
#include "base/yaml-tree.h"

#include <string.h>

/* `text` stays NULL if the key is absent. */
static bool read_text(const MuxYaml *map, const char *key, const char **text, GError **error)
{
    const MuxYaml *node = mux_yaml_get(map, key);
    *text = node ? node->text : NULL;
    return !node || mux_yaml_expect(node, MUX_YAML_SCALAR, error);
}

static const MuxChip *read_chip(const MuxYaml *node, const char *path, MuxCatalog *catalog,
                                int *address, GError **error)
{
    const char *name = node->text;
    g_autofree char *resolved = NULL;
    if (strchr(name, '/') || strstr(name, ".yaml") || strstr(name, ".yml")) {
        g_autofree char *folder = mux_preset_find_folder(path);
        resolved = g_canonicalize_filename(name, folder);
    }
    const MuxChip *chip = resolved ? mux_catalog_find(catalog, resolved, error)
                                   : mux_catalog_parse(catalog, name, address, error);
    if (!chip)
        mux_yaml_locate(node, error);
    return chip;
}

static bool read_address(const MuxYaml *node, MuxPresetDevice *device, GError **error)
{
    uint8_t address;
    if (!mux_yaml_expect(node, MUX_YAML_SCALAR, error))
        return false;
    if (!mux_parse_address(node->text, &address, error))
        return mux_yaml_locate(node, error);
    if (device->address >= 0 && device->address != address)
        return mux_yaml_fail(node, error,
                             "the chip has another address after its @\nKeep the one you mean.");
    device->address = address;
    return true;
}

static bool read_labels(const MuxYaml *map, MuxPresetDevice *device, GError **error)
{
    if (!mux_yaml_expect(map, MUX_YAML_MAP, error))
        return false;
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *node = map->items[i];
        if (node->kind != MUX_YAML_NULL && !mux_yaml_expect(node, MUX_YAML_SCALAR, error))
            return false;
        if (!mux_preset_set_label(device, node->key, node->text, error))
            return mux_yaml_locate(node, error);
    }
    return true;
}

static bool fail_prohibited(const MuxYaml *map, const MuxYaml *const *nodes,
                            const MuxPresetDevice *device, const MuxProhibition *rule,
                            GError **error)
{
    g_autoptr(GString) settings = g_string_new(NULL);
    const MuxYaml *last = map;
    for (size_t i = 0; i < rule->n_settings; i++) {
        MuxSetting setting = rule->settings[i];
        const MuxYaml *node = nodes[setting.field - device->chip->fields];
        g_string_append_printf(settings, "%s%s=%s%s", i ? " with " : "", setting.field->id,
                               setting.value->id, node ? "" : " (its power-on value)");
        if (node && node->line >= last->line)
            last = node;
    }
    return mux_yaml_fail(last, error, "%s is prohibited%s%s\nGive one of them another value.",
                         settings->str, rule->why ? ": " : "", rule->why ? rule->why : "");
}

static bool read_fields(const MuxYaml *map, MuxPresetDevice *device, GError **error)
{
    if (!mux_yaml_expect(map, MUX_YAML_MAP, error))
        return false;
    g_autofree const MuxYaml **nodes = g_new0(const MuxYaml *, device->chip->n_fields);
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *node = map->items[i];
        const MuxField *field = mux_chip_find_field(device->chip, node->key, error);
        if (!field)
            return mux_yaml_locate(node, error);
        size_t index = (size_t)(field - device->chip->fields);
        if (nodes[index])
            return mux_yaml_fail(node, error,
                                 "'%s' is given twice, first on line %u\nKeep the one you mean.",
                                 field->id, nodes[index]->line);
        if (node->kind == MUX_YAML_NULL)
            return mux_yaml_fail(node, error, "'%s' has no value\nGive it one, or delete the line.",
                                 node->key);
        if (!mux_yaml_expect(node, MUX_YAML_SCALAR, error))
            return false;
        nodes[index] = node;
        device->values[index] = mux_field_find_value(field, node->text, error);
        if (!device->values[index])
            return mux_yaml_locate(node, error);
    }
    const MuxProhibition *rule = mux_preset_find_prohibition(device);
    return !rule || fail_prohibited(map, nodes, device, rule, error);
}

static bool read_device(const MuxYaml *map, MuxPreset *preset, const char *path,
                        MuxCatalog *catalog, GError **error)
{
    static const char *const keys[] = { "chip", "address", "labels", "fields", NULL };
    const char *name;
    if (!mux_yaml_check_keys(map, keys, error) || !read_text(map, "chip", &name, error))
        return false;
    if (!name)
        return mux_yaml_fail(map, error,
                             "this device has no 'chip'\nAdd 'chip: ID'; muxctl chips lists the "
                             "ids. Only a device's first line starts with '- '.");
    int at = -1;
    const MuxChip *chip = read_chip(mux_yaml_get(map, "chip"), path, catalog, &at, error);
    if (!chip)
        return false;

    MuxPresetDevice *device = mux_preset_add(preset, chip, at);
    const MuxYaml *address = mux_yaml_get(map, "address");
    const MuxYaml *labels = mux_yaml_get(map, "labels");
    const MuxYaml *fields = mux_yaml_get(map, "fields");
    if (address && !read_address(address, device, error))
        return false;
    if (!mux_preset_check_address(preset, preset->devices->len - 1, error))
        return mux_yaml_locate(address ? address : map, error);
    return (!labels || read_labels(labels, device, error)) &&
           (!fields || read_fields(fields, device, error));
}

static MuxPreset *read_preset(const MuxYaml *root, const char *path, MuxCatalog *catalog,
                              GError **error)
{
    static const char *const keys[] = { "format", "name", "note", "devices", NULL };
    const char *name, *note;
    if (!root || !mux_yaml_check_format(root, MUX_PRESET_FORMAT, error) ||
        !mux_yaml_check_keys(root, keys, error) || !read_text(root, "name", &name, error) ||
        !read_text(root, "note", &note, error))
        return NULL;
    const MuxYaml *devices = mux_yaml_get(root, "devices");
    if (devices && !mux_yaml_expect(devices, MUX_YAML_LIST, error))
        return NULL;
    if (!devices || devices->n_items == 0) {
        mux_yaml_fail(devices ? devices : root, error,
                      "the preset has no devices\nAdd 'devices:', and under it '- chip: ID'.");
        return NULL;
    }

    g_autofree char *fallback = mux_preset_name_after_file(root->file);
    g_autoptr(MuxPreset) preset = mux_preset_new(name && *name ? name : fallback, note);
    for (size_t i = 0; i < devices->n_items; i++)
        if (!read_device(devices->items[i], preset, path, catalog, error))
            return NULL;
    return g_steal_pointer(&preset);
}

MuxPreset *mux_preset_load(const char *path, MuxCatalog *catalog, GError **error)
{
    g_autoptr(MuxYaml) root = mux_yaml_load(path, error);
    return read_preset(root, path, catalog, error);
}

MuxPreset *mux_preset_parse(const char *text, const char *path, MuxCatalog *catalog, GError **error)
{
    g_autoptr(MuxYaml) root = mux_yaml_parse(text, path, error);
    return read_preset(root, path, catalog, error);
}
