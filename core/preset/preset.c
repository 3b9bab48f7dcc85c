#include "preset/preset.h"

#include "board/labels.h"
#include "chip/port.h"

#include <string.h>

#define LONGEST_SLUG 48

static void free_device(void *data)
{
    MuxPresetDevice *device = data;
    g_hash_table_unref(device->labels);
    mux_patch_free(device->fields);
    g_free(device->name);
    g_free(device->left_out);
    g_free(device);
}

MuxPreset *mux_preset_new(const char *name, const char *note)
{
    g_return_val_if_fail(name, NULL);
    MuxPreset *preset = g_new0(MuxPreset, 1);
    preset->name = g_utf8_make_valid(name, -1);
    preset->note = note && *note ? g_utf8_make_valid(note, -1) : NULL;
    preset->devices = g_ptr_array_new_with_free_func(free_device);
    preset->load_notes = g_ptr_array_new_with_free_func(g_free);
    return preset;
}

void mux_preset_free(MuxPreset *preset)
{
    if (!preset)
        return;
    g_ptr_array_unref(preset->devices);
    g_ptr_array_unref(preset->load_notes);
    g_free(preset->name);
    g_free(preset->note);
    g_free(preset);
}

char *mux_preset_make_name_from_file_name(const char *path)
{
    g_return_val_if_fail(path, NULL);
    char *name = g_filename_display_basename(path);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return name;
}

/* Whether `bus_switch` must be written in order to reach `device`, either to select a channel or to
 * turn it off. */
static bool is_switch_set_to_reach_device(const MuxPresetDevice *bus_switch,
                                          const MuxPresetDevice *device)
{
    return bus_switch->chip->channels && bus_switch->address >= 0 &&
           bus_switch->via.depth < device->via.depth &&
           mux_segment_contains(&bus_switch->via, &device->via);
}

static void mark_switches_that_lead_to_devices(const MuxPreset *preset, MuxPresetDevice *added)
{
    for (size_t i = 0; i < preset->devices->len; i++) {
        MuxPresetDevice *other = preset->devices->pdata[i];
        other->serves_devices |= is_switch_set_to_reach_device(other, added);
        added->serves_devices |= is_switch_set_to_reach_device(added, other);
    }
}

MuxPresetDevice *mux_preset_add(MuxPreset *preset, const MuxChip *chip, const char *name,
                                const MuxSegment *via, int address)
{
    g_return_val_if_fail(preset && chip, NULL);
    MuxPresetDevice *device = g_new(MuxPresetDevice, 1);
    *device = (MuxPresetDevice){
        .chip = chip,
        .name = g_strdup(name),
        .via = via ? *via : (MuxSegment){ 0 },
        .address = address,
        .labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .fields = mux_patch_new(chip),
        .left_out = g_new0(const char *, chip->n_fields),
    };
    for (size_t level = 0; level < device->via.depth; level++) {
        MuxPresetDevice *parent = mux_preset_find_switch(preset, via, level);
        if (parent) {
            parent->serves_devices = true;
            parent->address = via->hops[level].address;
        }
    }
    g_ptr_array_add(preset->devices, device);
    if (chip->channels || device->via.depth)
        mark_switches_that_lead_to_devices(preset, device);
    return device;
}

static void copy_label(void *id, void *name, void *labels)
{
    g_hash_table_insert(labels, g_strdup(id), g_strdup(name));
}

MuxPreset *mux_preset_copy(const MuxPreset *preset)
{
    g_return_val_if_fail(preset, NULL);
    MuxPreset *copy = mux_preset_new(preset->name, preset->note);
    for (size_t i = 0; i < preset->load_notes->len; i++)
        g_ptr_array_add(copy->load_notes, g_strdup(preset->load_notes->pdata[i]));
    for (size_t i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *from = preset->devices->pdata[i];
        MuxPresetDevice *to =
            mux_preset_add(copy, from->chip, from->name, &from->via, from->address);
        g_hash_table_foreach(from->labels, copy_label, to->labels);
        mux_patch_merge(to->fields, from->fields);
        for (size_t f = 0; f < from->chip->n_fields; f++)
            to->left_out[f] = from->left_out[f];
    }
    return copy;
}

/* If the preset names a field in an optional register, this adds the other fields of the optional
 * registers with their power-on values. Those registers are written all together or not at all. */
static void add_other_optional_fields_if_one_is_set(MuxPatch *patch, const MuxPatch *named)
{
    bool in_use = false;
    for (size_t i = 0; i < mux_patch_count(named); i++)
        in_use = in_use || mux_field_is_in_optional_register(mux_patch_nth(named, i).field);
    if (!in_use)
        return;
    const MuxChip *chip = mux_patch_get_chip(patch);
    g_autoptr(MuxState) power_on = mux_state_new(chip, MUX_SOURCE_POWER_ON);
    for (const MuxField *field = chip->fields; field < chip->fields + chip->n_fields; field++) {
        const MuxValue *value = mux_field_decode(field, mux_state_get_code(power_on, field));
        if (value && mux_field_is_in_optional_register(field))
            mux_patch_set(patch, (MuxSetting){ .field = field, .value = value, .op = MUX_SET });
    }
}

MuxPatch *mux_preset_get_patch(const MuxPresetDevice *device, bool merge)
{
    g_return_val_if_fail(device, NULL);
    if (merge || device->serves_devices)
        return mux_patch_copy(device->fields);
    MuxPatch *patch = mux_patch_new_power_on(device->chip);
    add_other_optional_fields_if_one_is_set(patch, device->fields);
    mux_patch_merge_keeping_port_pins_safe(patch, device->fields);
    return patch;
}

GArray *mux_preset_find_prohibited(const MuxPresetDevice *device, const char **why)
{
    g_autoptr(MuxPatch) patch = mux_preset_get_patch(device, false);
    g_autoptr(MuxState) unknown = mux_state_new(device->chip, MUX_SOURCE_UNKNOWN);
    g_autoptr(MuxState) loaded = mux_patch_get_resulting_state(patch, unknown);
    return mux_state_find_prohibited(loaded, why);
}

/* Removes from the preset the fields that form a prohibited combination. A removed field will get
 * its power-on value, which can form another prohibited combination, so this repeats until none is
 * left. */
static void leave_out_prohibited_combinations(MuxPresetDevice *device)
{
    for (bool changed = true; changed;) {
        const char *why;
        g_autoptr(GArray) settings = mux_preset_find_prohibited(device, &why);
        changed = false;
        if (settings) {
            for (size_t i = 0; i < settings->len; i++) {
                const MuxField *field = g_array_index(settings, MuxSetting, i).field;
                changed = changed || mux_patch_sets_field(device->fields, field);
                mux_patch_remove(device->fields, field);
                device->left_out[field - device->chip->fields] = "in a prohibited combination";
            }
        }
    }
}

/* Records why each field that the preset lacks was left out. Plain registers that were never read
 * get no note, because there are too many of them. */
static bool record_why_fields_are_left_out(MuxPresetDevice *device, const MuxState *state)
{
    const MuxChip *chip = device->chip;
    bool any = false;
    if (chip->is_plain)
        return any;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (mux_patch_get(device->fields, field) ||
            (mux_field_is_in_optional_register(field) && !mux_state_uses_optional_registers(state)))
            continue;
        /* Leave the whole field out of the preset. A preset file cannot store a route in which only
         * some inputs are known. */
        mux_patch_remove(device->fields, field);
        const bool is_unknown = mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN;
        device->left_out[i] = is_unknown ? "unknown" : "at a prohibited code";
        any = true;
    }
    return any;
}

static bool copy_known_fields_from_state(MuxPresetDevice *device, const MuxState *state,
                                         GError **error)
{
    mux_patch_free(device->fields);
    device->fields = mux_patch_new_from_state(state, MUX_SOURCE_POWER_ON);
    if (!record_why_fields_are_left_out(device, state) || mux_patch_count(device->fields) > 0)
        return true;
    g_autofree char *which = mux_preset_describe_device(device);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "no setting of the %s is known, so there is nothing to save\n"
                    "First read the chip, or send settings to it.",
                    which);
}

MuxPresetDevice *mux_preset_add_device_from_state(MuxPreset *preset, const MuxChip *chip,
                                                  const char *name, const MuxPath *path,
                                                  const MuxState *state, GHashTable *labels,
                                                  GError **error)
{
    g_return_val_if_fail(preset && path && state && mux_state_get_chip(state) == chip, NULL);
    MuxPresetDevice *device = mux_preset_add(preset, chip, name, &path->via, path->address);
    if (!mux_preset_check_name_and_address_are_unique(preset, preset->devices->len - 1, error) ||
        !copy_known_fields_from_state(device, state, error)) {
        g_ptr_array_remove(preset->devices, device);
        return NULL;
    }
    leave_out_prohibited_combinations(device);
    if (labels)
        g_hash_table_foreach(labels, copy_label, device->labels);

    /* Do not save the channels of a bus switch that leads to this device. They are not a setting
     * that the user chose, but only show which device muxbench addressed last. */
    for (size_t level = 0; level < path->via.depth; level++) {
        MuxPresetDevice *parent = mux_preset_find_switch(preset, &path->via, level);
        if (parent)
            mux_patch_remove(parent->fields, parent->chip->channels);
    }
    return device;
}

static void append_assumed_fields(GString *out, const MuxPresetDevice *device,
                                  const MuxState *state, MuxSource source, const char *basis)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    bool all = true;
    for (size_t i = 0; i < mux_patch_count(device->fields); i++) {
        const MuxField *field = mux_patch_nth(device->fields, i).field;
        if (mux_state_get_source(state, field) == source)
            g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", field->id);
        else
            all = false;
    }
    g_autofree char *which = mux_preset_describe_device(device);
    if (ids->len && all)
        g_string_append_printf(out, "%s: no field was read back, so all are assumed %s\n", which,
                               basis);
    else if (ids->len)
        g_string_append_printf(out, "%s: these fields are assumed %s, and were not read back: %s\n",
                               which, basis, ids->str);
}

char *mux_preset_describe_assumed(const MuxPresetDevice *device, const MuxState *state)
{
    g_return_val_if_fail(device && state, NULL);
    const MuxChip *chip = device->chip;
    GString *out = g_string_new(NULL);
    append_assumed_fields(out, device, state, MUX_SOURCE_POWER_ON, "to be at power-on");
    append_assumed_fields(out, device, state, MUX_SOURCE_REMEMBERED, "from what was last sent");

    g_autoptr(GString) ids = g_string_new(NULL);
    g_autoptr(MuxPatch) loaded = mux_preset_get_patch(device, false);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxValue *value = mux_patch_get(loaded, &chip->fields[i]);
        if (device->left_out[i])
            g_string_append_printf(ids, "%s%s (%s), so loading %s %s", ids->len ? "; " : "",
                                   chip->fields[i].id, device->left_out[i],
                                   value ? "gives" : "leaves", value ? value->id : "it alone");
    }
    g_autofree char *which = mux_preset_describe_device(device);
    if (ids->len)
        g_string_append_printf(out, "%s: left out: %s\n", which, ids->str);
    g_strchomp(out->str);
    return g_string_free(out, out->len == 0);
}

GPtrArray *mux_preset_list_label_ids(const MuxChip *chip)
{
    return mux_labels_list_ids(chip);
}

bool mux_preset_set_label(MuxPresetDevice *device, const char *id, const char *name, GError **error)
{
    g_return_val_if_fail(device && id, false);
    return mux_labels_set(device->labels, device->chip, id, name, error);
}

/* Replaces signs with words, so that "Gain +6 dB" and "Gain -6 dB" get different file names. */
static char *replace_plus_minus_with_words(const char *ascii)
{
    GString *out = g_string_new(NULL);
    for (const char *at = ascii; *at; at++) {
        if (*at == '+')
            g_string_append(out, " plus ");
        else if (*at == '-' && g_ascii_isdigit(at[1]) && (at == ascii || !g_ascii_isalnum(at[-1])))
            g_string_append(out, " minus ");
        else
            g_string_append_c(out, *at);
    }
    return g_string_free(out, FALSE);
}

char *mux_preset_make_file_safe_name(const char *name, char separator)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *ascii = g_str_to_ascii(valid, "C");
    g_autofree char *words = replace_plus_minus_with_words(ascii);
    GString *slug = g_string_new(NULL);
    const char *at = words;
    for (; *at; at++) {
        if (slug->len >= LONGEST_SLUG)
            break;
        if (!g_ascii_isalnum(*at))
            continue;
        if (slug->len > 0 && !g_ascii_isalnum(at[-1]))
            g_string_append_c(slug, separator);
        g_string_append_c(slug, g_ascii_tolower(*at));
    }
    /* If the name was shortened or lost non-ASCII letters, add a suffix, so that different names
     * still give different results. */
    const bool was_shortened = *at != '\0';
    const bool has_lost_letters = strchr(ascii, '?') && !g_str_is_ascii(valid);
    if (was_shortened || slug->len == 0 || has_lost_letters) {
        if (slug->len > 0)
            g_string_append_c(slug, separator);
        g_string_append_printf(slug, "%08x", g_str_hash(valid));
    }
    return g_string_free(slug, FALSE);
}
