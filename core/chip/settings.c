#include "chip/settings.h"

#include "chip/quantity.h"
#include "chip/setting-text.h"
#include "chip/values.h"

static bool has_label(GHashTable *labels, const char *id, const char *text)
{
    const char *label = labels ? g_hash_table_lookup(labels, id) : NULL;
    if (!label)
        return false;
    g_autofree char *normal_label = mux_values_normalize(label);
    g_autofree char *normal_text = mux_values_normalize(text);
    return *normal_text && g_str_equal(normal_label, normal_text);
}

static void fail_ambiguous_label(const char *label, const char *id, const char *other_id,
                                 GError **error)
{
    mux_fail(error, MUX_ERROR_INPUT,
             "the label \"%s\" is ambiguous: both %s and %s have that label\n"
             "Write the id that you mean, or change one of the labels.",
             label, id, other_id);
}

const MuxField *mux_settings_find_field(const MuxChip *chip, GHashTable *labels, const char *text,
                                        GError **error)
{
    g_return_val_if_fail(chip && text, NULL);
    const MuxField *found = mux_chip_find_field(chip, text, NULL);
    if (!found)
        found = mux_chip_find_quantity_field(chip, text);
    if (found)
        return found;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (!field->block || !has_label(labels, field->id, text))
            continue;
        if (found) {
            fail_ambiguous_label(text, found->id, field->id, error);
            return NULL;
        }
        found = field;
    }
    return found ? found : mux_chip_find_field(chip, text, error);
}

/* Returns the id of the route's input that has the label `text`, or else `text` itself. Returns
 * NULL with an error if two inputs have the label. */
static const char *find_input_id_for_label(const MuxField *route, GHashTable *labels,
                                           const char *text, GError **error)
{
    if (mux_field_find_value(route, text, NULL))
        return text;
    const MuxCrosspoint *found = NULL;
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &route->crosspoints[i];
        if (!has_label(labels, crosspoint->input->id, text))
            continue;
        if (found) {
            fail_ambiguous_label(text, found->input->id, crosspoint->input->id, error);
            return NULL;
        }
        found = crosspoint;
    }
    return found ? found->make.value->id : text;
}

static const MuxValue *find_inputs(const MuxField *route, GHashTable *labels, const char *text,
                                   GError **error)
{
    /* The whole text is tried as one label first, because a label may contain a comma. */
    const char *whole = find_input_id_for_label(route, labels, text, error);
    if (!whole)
        return NULL;
    if (whole != text || !route->is_set)
        return mux_field_find_value(route, whole, error);

    g_auto(GStrv) names = g_strsplit(text, ",", -1);
    g_autoptr(GString) ids = g_string_new(NULL);
    for (size_t i = 0; names[i]; i++) {
        const char *id = find_input_id_for_label(route, labels, g_strstrip(names[i]), error);
        if (!id)
            return NULL;
        g_string_append_printf(ids, "%s%s", i ? "," : "", id);
    }
    return mux_field_find_value(route, ids->str, error);
}

const MuxValue *mux_settings_find_value(const MuxField *field, const char *name, GHashTable *labels,
                                        const char *text, GPtrArray *notes, GError **error)
{
    g_return_val_if_fail(field && name && text, NULL);
    const bool names_quantity = mux_chip_find_field(field->chip, name, NULL) != field &&
                                mux_chip_find_quantity_field(field->chip, name) == field;
    if (names_quantity)
        return mux_quantity_parse(field, text, notes, error);
    const MuxValue *exact = mux_field_find_value(field, text, NULL);
    if (exact)
        return exact;
    if (field->block)
        return find_inputs(field, labels, text, error);
    const MuxValue *nearest = mux_values_find_nearest(field, text);
    if (!nearest)
        return mux_field_find_value(field, text, error);
    if (notes)
        g_ptr_array_add(notes, g_strdup_printf("%s cannot be exactly %s, so the nearest value is "
                                               "used: %s",
                                               field->id, text, nearest->label));
    return nearest;
}

const MuxValue *mux_settings_parse_typed_number(const MuxField *field, GHashTable *labels,
                                                const char *text, GPtrArray *notes, GError **error)
{
    g_return_val_if_fail(field && text, NULL);
    if (mux_field_get_quantity(field))
        return mux_quantity_parse(field, text, notes, error);
    g_autofree char *with_unit = g_strjoin(" ", text, field->unit, NULL);
    const MuxValue *value =
        mux_settings_find_value(field, field->id, labels, with_unit, notes, NULL);
    return value ? value : mux_settings_find_value(field, field->id, labels, text, notes, error);
}

static bool check_field_is_set_only_once(const MuxPatch *patch, MuxSetting setting, GError **error)
{
    const MuxValue *earlier = mux_patch_get(patch, setting.field);
    if (!earlier || earlier == setting.value || setting.op != MUX_SET)
        return true;
    return mux_fail(error, MUX_ERROR_INPUT,
                    "%s is given as both %s and %s\n"
                    "Give the field only once%s.",
                    setting.field->id, earlier->id, setting.value->id,
                    setting.field->is_set ? ", with commas between its inputs" : "");
}

bool mux_settings_add(MuxPatch *patch, GHashTable *labels, const char *text, GPtrArray *notes,
                      GError **error)
{
    g_return_val_if_fail(patch && text, false);
    const MuxChip *chip = mux_patch_get_chip(patch);
    MuxSetting setting = { 0 };
    g_auto(GStrv) sides = mux_setting_split_text(chip, text, &setting.op, error);
    if (!sides)
        return false;
    setting.field = mux_settings_find_field(chip, labels, sides[0], error);
    if (!setting.field || !mux_field_check_operator(setting.field, setting.op, error))
        return false;
    g_autoptr(GPtrArray) new_notes = g_ptr_array_new_with_free_func(g_free);
    setting.value =
        mux_settings_find_value(setting.field, sides[0], labels, sides[1], new_notes, error);
    if (!setting.value || !check_field_is_set_only_once(patch, setting, error))
        return false;
    if (notes)
        g_ptr_array_extend_and_steal(notes, g_steal_pointer(&new_notes));
    return mux_patch_set(patch, setting);
}

MuxPatch *mux_settings_parse(const MuxChip *chip, GHashTable *labels, const char *const *texts,
                             GPtrArray *notes, GError **error)
{
    g_return_val_if_fail(chip && texts, NULL);
    g_autoptr(MuxPatch) patch = mux_patch_new(chip);
    for (; *texts; texts++)
        if (!mux_settings_add(patch, labels, *texts, notes, error))
            return NULL;
    return g_steal_pointer(&patch);
}
