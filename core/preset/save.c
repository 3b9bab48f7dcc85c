#include "board/references.h"
#include "preset/preset.h"

#include "base/files.h"
#include "base/yaml-tree.h"
#include "chip/parameters.h"

#include <string.h>

static void append_key_and_value(GString *out, const char *indent, const char *key,
                                 const char *text)
{
    g_autofree char *quoted_key = mux_yaml_quote(key);
    g_autofree char *quoted = mux_yaml_quote(text);
    g_string_append_printf(out, "%s%s: %s\n", indent, quoted_key, quoted);
}

/* Appends the key that names the chip. A description in the preset's folder gets a relative path,
 * so that both files can be moved together. */
static void append_chip(GString *out, const MuxChip *chip, const char *path)
{
    g_autofree char *name = mux_make_chip_reference_for_file(chip, path);
    append_key_and_value(out, "  - ", "chip", name);
}

static void append_switch_channel_of_device(GString *out, const MuxPreset *preset,
                                            const MuxSegment *via)
{
    const size_t last = via->depth - 1U;
    const MuxPresetDevice *parent = mux_preset_find_switch(preset, via, last);
    const MuxPath path = mux_segment_get_switch(via, last);
    g_autofree char *where = mux_path_format(&path);
    g_autofree char *text = g_strconcat(parent && parent->name ? parent->name : where, ":",
                                        via->hops[last].channel, NULL);
    append_key_and_value(out, "    ", "via", text);
}

static void append_parameters(GString *out, const MuxChip *chip)
{
    g_autoptr(GHashTable) numbers = mux_chip_list_parameters_to_save(chip);
    if (g_hash_table_size(numbers))
        g_string_append(out, "    parameters:\n");
    for (size_t i = 0; i < chip->n_parameters; i++) {
        const char *id = chip->parameters[i].id, *number = g_hash_table_lookup(numbers, id);
        g_autofree char *key = mux_yaml_quote(id);
        if (number)
            g_string_append_printf(out, "      %s: %s\n", key, number);
    }
}

static void append_device(GString *out, const MuxPreset *preset, const MuxPresetDevice *device,
                          const char *path)
{
    const MuxChip *chip = device->chip;
    append_chip(out, chip, path);
    if (device->name)
        append_key_and_value(out, "    ", "name", device->name);
    if (device->address >= 0)
        g_string_append_printf(out, "    address: 0x%02x\n", (unsigned)device->address);
    if (device->via.depth)
        append_switch_channel_of_device(out, preset, &device->via);
    append_parameters(out, chip);

    g_autoptr(GPtrArray) ids = mux_preset_list_label_ids(chip);
    g_autoptr(GString) labels = g_string_new(NULL);
    for (size_t i = 0; i < ids->len; i++) {
        const char *name = g_hash_table_lookup(device->labels, ids->pdata[i]);
        if (name)
            append_key_and_value(labels, "      ", ids->pdata[i], name);
    }
    if (labels->len)
        g_string_append_printf(out, "    labels:\n%s", labels->str);

    g_autoptr(GString) fields = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxValue *value = mux_patch_get(device->fields, &chip->fields[i]);
        if (value)
            append_key_and_value(fields, "      ", chip->fields[i].id, value->id);
        else if (device->left_out[i])
            g_string_append_printf(fields, "      # %s was %s when this was saved\n",
                                   chip->fields[i].id, device->left_out[i]);
    }
    if (fields->len)
        g_string_append_printf(out, "    fields:\n%s", fields->str);
}

/* Returns the lowest file format that the preset needs. Device names and bus switches need format
 * 2, and parameters need format 3. */
static int choose_lowest_format_version(const MuxPreset *preset)
{
    int format = 1;
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *device = preset->devices->pdata[i];
        g_autoptr(GHashTable) parameters = mux_chip_list_parameters_to_save(device->chip);
        if (g_hash_table_size(parameters))
            return 3;
        if (device->name || device->via.depth)
            format = 2;
    }
    return format;
}

char *mux_preset_format(const MuxPreset *preset, const char *path)
{
    g_return_val_if_fail(preset, NULL);
    GString *out = g_string_new(NULL);
    g_string_printf(out, "format: %d\n", choose_lowest_format_version(preset));
    append_key_and_value(out, "", "name", preset->name);
    if (preset->note)
        append_key_and_value(out, "", "note", preset->note);
    g_string_append(out, "devices:\n");
    for (size_t i = 0; i < preset->devices->len; i++)
        append_device(out, preset, preset->devices->pdata[i], path);
    return g_string_free(out, FALSE);
}

bool mux_preset_save(const MuxPreset *preset, const char *path, bool replace, GError **error)
{
    g_return_val_if_fail(preset && path, false);
    if (preset->devices->len == 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "there is no chip to save\n"
                        "Add a device first.");
    g_autofree char *text = mux_preset_format(preset, path);
    return mux_file_save(path, text, replace ? MUX_SAVE_REPLACE : MUX_SAVE_NEW, error);
}
