#include "board/references.h"
#include "preset/preset.h"

#include "base/words.h"
#include "base/yaml-tree.h"
#include "chip/contents.h"
#include "chip/parameters.h"
#include "chip/route.h"
#include "chip/settings.h"

#include <string.h>

/* Reads the key `key` of `map` into `text`. If the key is absent, `text` is not changed. */
static bool read_text(const MuxYaml *map, const char *key, const char **text, GError **error)
{
    const MuxYaml *node = mux_yaml_get(map, key);
    *text = node ? node->text : NULL;
    return !node || mux_yaml_expect(node, MUX_YAML_SCALAR, error);
}

/* Loads the description file that `node` names. The file name may be followed by parameters, as in
 * "meter.yaml:shunt=0.1". */
static const MuxChip *read_description(const MuxYaml *node, const char *path, MuxCatalog *catalog,
                                       GPtrArray *notes, GError **error)
{
    g_autoptr(GHashTable) parameters = mux_parameters_new();
    g_autofree char *name = mux_split_chip_id_and_parameters(node->text, parameters);
    g_autofree char *folder = mux_find_real_folder_of_file(path);
    g_autofree char *file = g_canonicalize_filename(name, folder);
    const bool is_missing = !g_file_test(file, G_FILE_TEST_EXISTS);
    g_autofree char *moved =
        is_missing && g_path_is_absolute(name) ? mux_find_moved_description(file, folder) : NULL;
    if (is_missing && !moved) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the preset needs the description %s, but that file does not exist\n"
                 "Copy the file from the computer where the preset was made, or correct 'chip'.",
                 file);
        return NULL;
    }
    if (moved)
        g_ptr_array_add(notes, g_strdup_printf("%s:%u: %s does not exist, so %s is used",
                                               node->file, node->line, file, moved));
    g_autofree char *reference =
        mux_format_chip_id_with_parameters(moved ? moved : file, parameters);
    return mux_catalog_find(catalog, reference, error);
}

static const MuxChip *read_chip(const MuxYaml *node, const char *path, MuxCatalog *catalog,
                                GPtrArray *notes, int *address, GError **error)
{
    const char *name = node->text;
    const bool is_path = strchr(name, '/') || strstr(name, ".yaml") || strstr(name, ".yml");
    const MuxChip *chip = is_path ? read_description(node, path, catalog, notes, error)
                          : strchr(name, '@')
                              ? mux_catalog_parse_chip_and_address(catalog, name, address, error)
                              : mux_catalog_find(catalog, name, error);
    if (!chip)
        mux_yaml_add_location_to_error(node, error);
    return chip;
}

static bool read_parameter(const MuxYaml *node, const MuxChip *chip, GHashTable *parameters,
                           GError **error)
{
    if (!mux_yaml_expect(node, MUX_YAML_SCALAR, error))
        return false;
    const MuxParameter *parameter = mux_chip_find_parameter(chip, node->key, error);
    double value = 0;
    if (!parameter || !mux_parameter_parse(parameter, node->text, &value, error))
        return mux_yaml_add_location_to_error(node, error);
    g_hash_table_insert(parameters, g_strdup(parameter->id), g_strdup(node->text));
    return true;
}

/* Reads the parameter values in `map`, and returns `chip` with those values. */
static const MuxChip *read_parameters(const MuxYaml *map, const MuxChip *chip, MuxCatalog *catalog,
                                      GError **error)
{
    if (!mux_yaml_expect(map, MUX_YAML_MAP, error))
        return NULL;
    g_autoptr(GHashTable) parameters = mux_chip_list_given_parameters(chip);
    for (size_t i = 0; i < map->n_items; i++)
        if (!read_parameter(map->items[i], chip, parameters, error))
            return NULL;
    const MuxChip *specialized = mux_catalog_apply_parameters(catalog, chip, parameters, error);
    if (!specialized)
        mux_yaml_add_location_to_error(map, error);
    return specialized;
}

/* Reads the device's key "address" into `*address`. On entry, `*address` is the address from
 * "CHIP@ADDRESS", or -1. It fails if the two differ. */
static bool read_address(const MuxYaml *node, int *address, GError **error)
{
    uint8_t given;
    if (!mux_yaml_expect(node, MUX_YAML_SCALAR, error))
        return false;
    if (!mux_parse_address(node->text, &given, error))
        return mux_yaml_add_location_to_error(node, error);
    if (*address >= 0 && *address != given)
        return mux_yaml_fail(
            node, error,
            "the device has two addresses: one after the @, and one under 'address'\n"
            "Delete one of the two.");
    *address = given;
    return true;
}

/* Parses "SWITCH:CHANNEL". SWITCH must be a device that comes earlier in the preset. */
static bool parse_switch_and_channel(const char *text, const MuxPreset *preset, MuxSegment *via,
                                     GError **error)
{
    const char *colon = strrchr(text, ':');
    if (!colon)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "'%s' is not a channel of a bus switch\nWrite SWITCH:CHANNEL, as in sw:ch2.", text);
    g_autofree char *which = g_strstrip(g_strndup(text, (size_t)(colon - text)));
    const MuxPresetDevice *parent = mux_preset_find_device(preset, which, NULL);
    if (!parent || !parent->chip->channels)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "'%s' does not name one of the bus switches that are listed before this device\n"
            "List the bus switch above this device, give it a 'name', and use that name here.",
            which);
    const MuxCrosspoint *channel =
        mux_route_parse_crosspoint(parent->chip->channels, colon + 1, error);
    if (channel && channel->input->kind == MUX_KIND_NONE)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' turns the bus switch off, so no device can be behind it\n"
                        "Name one of the switch's channels.",
                        text);
    const MuxPath path = mux_preset_get_path(parent);
    return channel && mux_path_get_segment_behind_channel(&path, channel->input->id, via, error);
}

static bool read_switch_channel_of_device(const MuxYaml *node, const MuxPreset *preset,
                                          MuxSegment *via, GError **error)
{
    return mux_yaml_expect(node, MUX_YAML_SCALAR, error) &&
           (parse_switch_and_channel(node->text, preset, via, error) ||
            mux_yaml_add_location_to_error(node, error));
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
            return mux_yaml_add_location_to_error(node, error);
    }
    return true;
}

/* Fails if the device's fields in the preset form a prohibited state. `nodes` has the YAML node of
 * each field, for the line number in the error. */
static bool check_not_prohibited(const MuxYaml *map, const MuxYaml *const *nodes,
                                 const MuxPresetDevice *device, GError **error)
{
    const char *why;
    g_autoptr(GArray) settings = mux_preset_find_prohibited(device, &why);
    if (!settings)
        return true;
    g_autoptr(GString) text = g_string_new(NULL);
    const MuxYaml *last = map;
    for (size_t i = 0; i < settings->len; i++) {
        const MuxSetting setting = g_array_index(settings, MuxSetting, i);
        const MuxYaml *node = nodes[setting.field - device->chip->fields];
        g_autofree char *words = mux_setting_format(setting);
        g_string_append_printf(text, "%s%s%s", i ? " with " : "", words,
                               node ? "" : " (its power-on value)");
        if (node && node->line >= last->line)
            last = node;
    }
    return mux_yaml_fail(last, error,
                         "%s is prohibited%s%s\n"
                         "Give one of those fields another value.",
                         text->str, why ? ": " : "", why ? why : "");
}

/* Reads a field's value. For an any-of-N route, the value may be a YAML list of inputs. */
static const MuxValue *read_value(const MuxYaml *node, const MuxField *field, GHashTable *labels,
                                  GPtrArray *notes, GError **error)
{
    const bool is_list = field->is_set && node->kind == MUX_YAML_LIST;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < (is_list ? node->n_items : 1); i++) {
        const MuxYaml *item = is_list ? node->items[i] : node;
        if (!mux_yaml_expect(item, MUX_YAML_SCALAR, error))
            return NULL;
        g_string_append_printf(text, "%s%s", i ? "," : "", item->text);
    }
    if (is_list && node->n_items == 0)
        return mux_route_get_off_setting(field).value;
    g_autoptr(GPtrArray) new_notes = g_ptr_array_new_with_free_func(g_free);
    const MuxValue *value =
        mux_settings_find_value(field, node->key, labels, text->str, new_notes, error);
    for (size_t i = 0; i < new_notes->len; i++)
        g_ptr_array_add(notes, g_strdup_printf("%s:%u: %s", node->file, node->line,
                                               (const char *)new_notes->pdata[i]));
    if (!value)
        mux_yaml_add_location_to_error(node, error);
    return value;
}

static bool read_fields(const MuxYaml *map, MuxPresetDevice *device, GPtrArray *notes,
                        GError **error)
{
    if (!mux_yaml_expect(map, MUX_YAML_MAP, error))
        return false;
    g_autofree const MuxYaml **nodes = g_new0(const MuxYaml *, device->chip->n_fields);
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *node = map->items[i];
        const MuxField *field =
            mux_settings_find_field(device->chip, device->labels, node->key, error);
        if (!field)
            return mux_yaml_add_location_to_error(node, error);
        const size_t index = (size_t)(field - device->chip->fields);
        if (nodes[index])
            return mux_yaml_fail(node, error,
                                 "the field '%s' is given twice, first on line %u\n"
                                 "Delete one of the two.",
                                 field->id, nodes[index]->line);
        if (node->kind == MUX_YAML_NULL)
            return mux_yaml_fail(node, error,
                                 "'%s' has no value\n"
                                 "Give a value, or delete the line.",
                                 node->key);
        const MuxValue *value = read_value(node, field, device->labels, notes, error);
        if (!value)
            return false;
        nodes[index] = node;
        mux_patch_set(device->fields,
                      (MuxSetting){ .field = field, .value = value, .op = MUX_SET });
    }
    return check_not_prohibited(map, nodes, device, error);
}

/* Reads the device's keys "chip" and "parameters", and returns the chip type. If the chip is
 * written as CHIP@ADDRESS, `*address` receives that address. */
static const MuxChip *read_chip_type(const MuxYaml *map, MuxPreset *preset, const char *path,
                                     MuxCatalog *catalog, int *address, GError **error)
{
    const MuxChip *chip =
        read_chip(mux_yaml_get(map, "chip"), path, catalog, preset->load_notes, address, error);
    const MuxYaml *parameters = mux_yaml_get(map, "parameters");
    return chip && parameters ? read_parameters(parameters, chip, catalog, error) : chip;
}

static bool read_labels_and_fields(const MuxYaml *map, MuxPreset *preset, MuxPresetDevice *device,
                                   GError **error)
{
    const MuxYaml *labels = mux_yaml_get(map, "labels");
    if (labels && !read_labels(labels, device, error))
        return false;
    const MuxYaml *fields = mux_yaml_get(map, "fields");
    return !fields || read_fields(fields, device, preset->load_notes, error);
}

static bool read_device(const MuxYaml *map, MuxPreset *preset, const char *path,
                        MuxCatalog *catalog, GError **error)
{
    static const char *const keys[] = { "chip",       "name",   "address", "via",
                                        "parameters", "labels", "fields",  NULL };
    const char *id, *name;
    if (!mux_yaml_check_keys(map, keys, error) || !read_text(map, "chip", &id, error) ||
        !read_text(map, "name", &name, error))
        return false;
    if (!id)
        return mux_yaml_fail(map, error,
                             "this device has no 'chip'\n"
                             "Add 'chip: ID'; muxctl chips lists the ids. Also check that only the "
                             "first line of each device starts with '- '.");
    int at = -1;
    const MuxChip *chip = read_chip_type(map, preset, path, catalog, &at, error);
    if (!chip)
        return false;
    const MuxYaml *address = mux_yaml_get(map, "address");
    if (address && !read_address(address, &at, error))
        return false;
    const MuxYaml *via = mux_yaml_get(map, "via");
    MuxSegment segment = { 0 };
    if (via && !read_switch_channel_of_device(via, preset, &segment, error))
        return false;
    if (!mux_chip_check_not_memory(chip, error))
        return mux_yaml_add_location_to_error(map, error);
    if (chip->is_plain && at < 0)
        return mux_yaml_fail(map, error,
                             "plain registers have no default address\n"
                             "Add the key 'address' to this device.");

    MuxPresetDevice *device =
        mux_preset_add(preset, chip, name && *name ? name : NULL, &segment, at);
    if (!mux_preset_check_name_and_address_are_unique(preset, preset->devices->len - 1, error))
        return mux_yaml_add_location_to_error(address ? address : map, error);
    return read_labels_and_fields(map, preset, device, error);
}

/* Returns the list under "devices", which has at least one item, or NULL with an error. */
static const MuxYaml *get_device_list(const MuxYaml *root, GError **error)
{
    const MuxYaml *devices = mux_yaml_get(root, "devices");
    if (devices && !mux_yaml_expect(devices, MUX_YAML_LIST, error))
        return NULL;
    if (devices && devices->n_items > 0)
        return devices;
    mux_yaml_fail(devices ? devices : root, error,
                  "the preset has no devices\nAdd 'devices:', and under it '- chip: ID'.");
    return NULL;
}

static MuxPreset *read_preset(const MuxYaml *root, const char *path, MuxCatalog *catalog,
                              GError **error)
{
    static const char *const keys[] = { "format", "name", "note", "devices", NULL };
    const char *name, *note;
    const MuxYaml *board = mux_yaml_get(root, "board");
    if (board && board->text) {
        mux_yaml_fail(
            board, error,
            "this is a board file, not a preset\n"
            "A board file holds no settings. Open it with --board FILE, or in the window.");
        return NULL;
    }
    if (!root || !mux_yaml_check_format_version(root, MUX_PRESET_FORMAT, error) ||
        !mux_yaml_check_keys(root, keys, error) || !read_text(root, "name", &name, error) ||
        !read_text(root, "note", &note, error))
        return NULL;
    const MuxYaml *devices = get_device_list(root, error);
    if (!devices)
        return NULL;

    g_autofree char *fallback = mux_preset_make_name_from_file_name(root->file);
    g_autoptr(MuxPreset) preset = mux_preset_new(name && *name ? name : fallback, note);
    for (size_t i = 0; i < devices->n_items; i++)
        if (!read_device(devices->items[i], preset, path, catalog, error))
            return NULL;
    return g_steal_pointer(&preset);
}

MuxPreset *mux_preset_load(const char *path, MuxCatalog *catalog, GError **error)
{
    g_return_val_if_fail(path && catalog, NULL);
    g_autoptr(MuxYaml) root = mux_yaml_load(path, error);
    return read_preset(root, path, catalog, error);
}

MuxPreset *mux_preset_parse(const char *text, const char *path, MuxCatalog *catalog, GError **error)
{
    g_return_val_if_fail(text && path && catalog, NULL);
    g_autoptr(MuxYaml) root = mux_yaml_parse(text, path, error);
    return read_preset(root, path, catalog, error);
}
