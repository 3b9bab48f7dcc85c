#include "chip/setting-text.h"

static bool fail_invalid_setting(const MuxChip *chip, const char *text, GError **error)
{
    if (!chip->n_fields)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%s\" is not a setting\n"
                        "%s has no field to set: the chip can only be read.",
                        text, chip->id);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "\"%s\" is not a setting\nWrite FIELD=VALUE, as in %s=%s.", text,
                    chip->fields[0].id, mux_field_get_nth_value(&chip->fields[0], 0)->id);
}

GStrv mux_setting_split_text(const MuxChip *chip, const char *text, MuxOperator *op, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    if (!sides[0] || !sides[1]) {
        fail_invalid_setting(chip, text, error);
        return NULL;
    }
    char *name = g_strstrip(sides[0]);
    *op = g_str_has_suffix(name, "+")   ? MUX_ADD
          : g_str_has_suffix(name, "-") ? MUX_REMOVE
                                        : MUX_SET;
    if (*op != MUX_SET)
        name[strlen(name) - 1] = '\0';
    g_strstrip(sides[1]);
    return g_steal_pointer(&sides);
}

bool mux_field_check_operator(const MuxField *field, MuxOperator op, GError **error)
{
    return op == MUX_SET || field->is_set ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "%s has one value at a time, so += and -= do not apply\nWrite %s=VALUE.",
                    field->id, field->id);
}

bool mux_chip_parse_setting(const MuxChip *chip, const char *text, MuxSetting *setting,
                            GError **error)
{
    g_return_val_if_fail(chip && text && setting, false);
    MuxOperator op = MUX_SET;
    g_auto(GStrv) sides = mux_setting_split_text(chip, text, &op, error);
    const MuxField *field = sides ? mux_chip_find_field(chip, sides[0], error) : NULL;
    if (!field || !mux_field_check_operator(field, op, error))
        return false;
    const MuxValue *value = mux_field_find_value(field, sides[1], error);
    if (!value)
        return false;
    *setting = (MuxSetting){ .field = field, .value = value, .op = op };
    return true;
}

char *mux_setting_format(MuxSetting setting)
{
    static const char *const operators[] = {
        [MUX_SET] = "=", [MUX_ADD] = "+=", [MUX_REMOVE] = "-="
    };
    g_return_val_if_fail(setting.field && setting.value, NULL);
    return g_strconcat(setting.field->id, operators[setting.op], setting.value->id, NULL);
}
