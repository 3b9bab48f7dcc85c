#include "chip/condition.h"

bool mux_condition_parse(const MuxChip *chip, const char *text, MuxSetting *condition,
                         GError **error)
{
    const size_t length = strcspn(text, "=");
    g_autofree char *id = g_strndup(text, length);
    const MuxField *field = mux_chip_find_status_field(chip, id, error);
    if (!field)
        return false;
    if (!field->placed)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The position of %s is not known, so it cannot be read\nFind it with "
                        "muxctl place.",
                        field->id);
    const char *value = text[length] ? text + length + 1 : "";
    *condition = (MuxSetting){ .field = field, .value = mux_field_find_value(field, value, error) };
    return condition->value != NULL;
}

bool mux_condition_is_true(MuxSetting condition, const MuxState *state)
{
    return mux_state_get_value(state, condition.field) == condition.value &&
           mux_state_status_is_valid(state, condition.field);
}
