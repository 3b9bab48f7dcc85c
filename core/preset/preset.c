#include "preset/internal.h"

#include "base/words.h"

#include <string.h>

#define LONGEST_SLUG 48

static void free_device(void *data)
{
    MuxPresetDevice *device = data;
    g_hash_table_unref(device->labels);
    g_free(device->values);
    g_free(device->left_out);
    g_free(device);
}

MuxPreset *mux_preset_new(const char *name, const char *note)
{
    MuxPreset *preset = g_new0(MuxPreset, 1);
    preset->name = g_utf8_make_valid(name, -1);
    preset->note = note && *note ? g_utf8_make_valid(note, -1) : NULL;
    preset->devices = g_ptr_array_new_with_free_func(free_device);
    return preset;
}

void mux_preset_free(MuxPreset *preset)
{
    if (!preset)
        return;
    g_ptr_array_unref(preset->devices);
    g_free(preset->name);
    g_free(preset->note);
    g_free(preset);
}

char *mux_preset_name_after_file(const char *path)
{
    char *name = g_filename_display_basename(path);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return name;
}

MuxPresetDevice *mux_preset_add(MuxPreset *preset, const MuxChip *chip, int address)
{
    MuxPresetDevice *device = g_new0(MuxPresetDevice, 1);
    device->chip = chip;
    device->address = address;
    device->labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    device->values = g_new0(const MuxValue *, chip->n_fields);
    device->left_out = g_new0(const char *, chip->n_fields);
    g_ptr_array_add(preset->devices, device);
    return device;
}

static void copy_label(void *id, void *name, void *labels)
{
    g_hash_table_insert(labels, g_strdup(id), g_strdup(name));
}

MuxPreset *mux_preset_copy(const MuxPreset *preset)
{
    MuxPreset *copy = mux_preset_new(preset->name, preset->note);
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *from = preset->devices->pdata[i];
        MuxPresetDevice *to = mux_preset_add(copy, from->chip, from->address);
        g_hash_table_foreach(from->labels, copy_label, to->labels);
        for (size_t f = 0; f < from->chip->n_fields; f++) {
            to->values[f] = from->values[f];
            to->left_out[f] = from->left_out[f];
        }
    }
    return copy;
}

static bool is_optional(const MuxChip *chip, const MuxField *field)
{
    for (size_t i = 0; i < field->width; i++)
        if (chip->registers[field->bits[i].index].optional)
            return true;
    return false;
}

static bool names_optional(const MuxPresetDevice *device)
{
    for (size_t i = 0; i < device->chip->n_fields; i++)
        if (device->values[i] && is_optional(device->chip, &device->chip->fields[i]))
            return true;
    return false;
}

const MuxValue *mux_preset_get_value(const MuxPresetDevice *device, const MuxField *field,
                                     bool merge)
{
    const MuxChip *chip = device->chip;
    const MuxValue *named = device->values[field - chip->fields];
    if (named || merge || (is_optional(chip, field) && !names_optional(device)))
        return named;
    uint8_t bytes[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < chip->n_registers; i++)
        bytes[i] = chip->registers[i].power_on;
    return mux_field_decode(field, bytes);
}

void mux_preset_get_wanted(const MuxPresetDevice *device, bool merge, MuxWanted *wanted)
{
    const MuxChip *chip = device->chip;
    *wanted = (MuxWanted){ .spare_optional = true };
    if (!merge)
        mux_wanted_init_power_on(wanted, chip);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxValue *value = mux_preset_get_value(device, &chip->fields[i], merge);
        if (value)
            mux_wanted_set(wanted, (MuxSetting){ &chip->fields[i], value });
    }
}

const MuxProhibition *mux_preset_find_prohibition(const MuxPresetDevice *device)
{
    for (size_t i = 0; i < device->chip->n_prohibitions; i++) {
        const MuxProhibition *rule = &device->chip->prohibitions[i];
        bool holds = true;
        for (const MuxSetting *s = rule->settings; s < rule->settings + rule->n_settings; s++)
            holds = holds && mux_preset_get_value(device, s->field, false) == s->value;
        if (holds)
            return rule;
    }
    return NULL;
}

/* A field that is left out takes its power-on value, which may complete another combination. */
static void leave_out_combinations(MuxPresetDevice *device)
{
    for (bool changed = true; changed;) {
        const MuxProhibition *rule = mux_preset_find_prohibition(device);
        changed = false;
        for (size_t i = 0; rule && i < rule->n_settings; i++) {
            size_t index = (size_t)(rule->settings[i].field - device->chip->fields);
            changed = changed || device->values[index];
            device->values[index] = NULL;
            device->left_out[index] = "in a prohibited combination";
        }
    }
}

MuxPresetDevice *mux_preset_add_known(MuxPreset *preset, const MuxDevice *known, GHashTable *labels,
                                      GError **error)
{
    const MuxChip *chip = known->chip;
    MuxPresetDevice *device = mux_preset_add(preset, chip, known->address);
    bool any = false;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (is_optional(chip, field) && !known->state.optional_in_use)
            continue;
        device->values[i] = mux_state_get_value(&known->state, field);
        if (device->values[i])
            any = true;
        else if (mux_state_get_source(&known->state, field) != MUX_SOURCE_UNKNOWN)
            device->left_out[i] = "at a prohibited code";
        else
            device->left_out[i] = "unknown";
    }
    if (!any) {
        g_ptr_array_remove(preset->devices, device);
        mux_fail(error, MUX_ERROR_INPUT,
                 "nothing is known of the %s at 0x%02x, so there is nothing to save\n"
                 "Read it or send it its settings first.",
                 chip->name, known->address);
        return NULL;
    }
    leave_out_combinations(device);
    if (labels)
        g_hash_table_foreach(labels, copy_label, device->labels);
    return device;
}

static void append_assumed(GString *out, const MuxPresetDevice *device, const MuxState *known,
                           MuxSource source, const char *basis)
{
    const MuxChip *chip = device->chip;
    g_autoptr(GString) ids = g_string_new(NULL);
    bool all = true;
    for (size_t i = 0; i < chip->n_fields; i++) {
        if (device->values[i] && mux_state_get_source(known, &chip->fields[i]) == source)
            g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", chip->fields[i].id);
        else if (device->values[i])
            all = false;
    }
    if (ids->len)
        g_string_append_printf(out, "%s at 0x%02x: assumed %s, not read back: %s\n", chip->name,
                               mux_preset_get_address(device), basis,
                               all ? "every saved field" : ids->str);
}

char *mux_preset_describe_doubts(const MuxPresetDevice *device, const MuxState *known)
{
    const MuxChip *chip = device->chip;
    GString *out = g_string_new(NULL);
    append_assumed(out, device, known, MUX_SOURCE_POWER_ON, "to be at power-on");
    append_assumed(out, device, known, MUX_SOURCE_REMEMBERED, "from what was last sent");

    g_autoptr(GString) ids = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_fields; i++)
        if (device->left_out[i])
            g_string_append_printf(ids, "%s%s (%s)", ids->len ? ", " : "", chip->fields[i].id,
                                   device->left_out[i]);
    if (ids->len)
        g_string_append_printf(out, "%s at 0x%02x: left out, so loading gives the default: %s\n",
                               chip->name, mux_preset_get_address(device), ids->str);
    g_strchomp(out->str);
    return g_string_free(out, out->len == 0);
}

static void add_once(GPtrArray *ids, char *id)
{
    if (!g_ptr_array_find_with_equal_func(ids, id, g_str_equal, NULL))
        g_ptr_array_add(ids, id);
}

GPtrArray *mux_preset_list_label_ids(const MuxChip *chip)
{
    GPtrArray *ids = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t b = 0; b < chip->n_blocks; b++)
        for (size_t i = 0; i < chip->blocks[b].n_inputs; i++)
            add_once(ids, chip->blocks[b].inputs[i].id);
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block)
            add_once(ids, chip->fields[i].id);
    return ids;
}

bool mux_preset_set_label(MuxPresetDevice *device, const char *id, const char *name, GError **error)
{
    g_autoptr(GPtrArray) ids = mux_preset_list_label_ids(device->chip);
    g_autofree char *typed = mux_id_normalize(id);
    for (size_t i = 0; i < ids->len; i++) {
        g_autofree char *candidate = mux_id_normalize(ids->pdata[i]);
        if (strcmp(typed, candidate) != 0)
            continue;
        if (name && *name)
            g_hash_table_insert(device->labels, g_strdup(ids->pdata[i]),
                                g_utf8_make_valid(name, -1));
        else
            g_hash_table_remove(device->labels, ids->pdata[i]);
        return true;
    }
    g_autofree char *remedy = mux_suggest(id, (const char *const *)ids->pdata);
    return mux_fail(error, MUX_ERROR_INPUT, "%s has no input or output '%s' to label\n%s",
                    device->chip->id, id, remedy);
}

char *mux_preset_make_slug(const char *name, char separator)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *ascii = g_str_to_ascii(valid, "C");
    GString *slug = g_string_new(NULL);
    for (const char *at = ascii; *at && slug->len < LONGEST_SLUG; at++) {
        if (!g_ascii_isalnum(*at))
            continue;
        if (slug->len > 0 && !g_ascii_isalnum(at[-1]))
            g_string_append_c(slug, separator);
        g_string_append_c(slug, g_ascii_tolower(*at));
    }
    /* Names in other scripts must still differ. */
    if (slug->len == 0)
        g_string_printf(slug, "%08x", g_str_hash(valid));
    return g_string_free(slug, FALSE);
}
