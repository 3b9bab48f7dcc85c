#include "chip/safety.h"

/* A NULL `value` stands for a prohibited code. `vague` may be NULL. */
static bool could_be(const MuxField *field, const MuxValue *value, const uint8_t *bytes,
                     const uint8_t *vague)
{
    const unsigned loose = vague ? mux_field_get_code(field, vague) : 0;
    const unsigned fixed = mux_field_get_code(field, bytes) & ~loose;
    for (unsigned some = loose;; some = (some - 1) & loose) {
        if (field->by_code[fixed | some] == value)
            return true;
        if (!some)
            return false;
    }
}

static bool involves(const MuxProhibition *rule, size_t index)
{
    for (size_t i = 0; i < rule->n_settings; i++)
        if (mux_field_get_mask(rule->settings[i].field, index))
            return true;
    return false;
}

static bool could_hold(const MuxProhibition *rule, const uint8_t *bytes, const uint8_t *vague)
{
    for (size_t i = 0; i < rule->n_settings; i++)
        if (!could_be(rule->settings[i].field, rule->settings[i].value, bytes, vague))
            return false;
    return true;
}

bool mux_safety_is_at_risk(const MuxChip *chip, const uint8_t *bytes, const uint8_t *vague,
                           size_t index)
{
    for (size_t i = 0; i < chip->n_fields; i++)
        if (mux_field_get_mask(&chip->fields[i], index) &&
            could_be(&chip->fields[i], NULL, bytes, vague))
            return true;
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        if (involves(&chip->prohibitions[i], index) &&
            could_hold(&chip->prohibitions[i], bytes, vague))
            return true;
    return false;
}

static char *describe_rule(const MuxProhibition *rule, const bool *unknown)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < rule->n_settings; i++) {
        const MuxSetting setting = rule->settings[i];
        if (unknown && mux_field_is_flagged(setting.field, unknown))
            return NULL;
        g_string_append_printf(text, "%s%s=%s", i ? " with " : "", setting.field->id,
                               setting.value->id);
    }
    return g_strconcat(text->str, " is prohibited", rule->why ? ": " : NULL, rule->why, NULL);
}

char *mux_safety_describe(const MuxChip *chip, const uint8_t *bytes, const bool *unknown,
                          size_t index)
{
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (mux_field_get_mask(field, index) &&
            !(unknown && mux_field_is_flagged(field, unknown)) && !mux_field_decode(field, bytes))
            return g_strdup_printf("code %u of %s is prohibited%s%s",
                                   mux_field_get_code(field, bytes), field->id,
                                   field->prohibited_why ? ": " : "",
                                   field->prohibited_why ? field->prohibited_why : "");
    }
    char *text = NULL;
    for (size_t i = 0; !text && i < chip->n_prohibitions; i++)
        if (involves(&chip->prohibitions[i], index) &&
            could_hold(&chip->prohibitions[i], bytes, NULL))
            text = describe_rule(&chip->prohibitions[i], unknown);
    return text;
}

void mux_safety_flag_related(const MuxChip *chip, size_t index, bool *related)
{
    for (size_t i = 0; i < chip->n_fields; i++)
        if (mux_field_get_mask(&chip->fields[i], index))
            mux_field_flag_registers(&chip->fields[i], related);
    for (size_t i = 0; i < chip->n_prohibitions; i++) {
        const MuxProhibition *rule = &chip->prohibitions[i];
        for (size_t k = 0; involves(rule, index) && k < rule->n_settings; k++)
            mux_field_flag_registers(rule->settings[k].field, related);
    }
}

uint8_t mux_safety_get_tied_bits(const MuxChip *chip, size_t index)
{
    uint8_t tied = 0;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const uint8_t mask = mux_field_get_mask(&chip->fields[i], index);
        if (__builtin_popcount(mask) < chip->fields[i].width)
            tied |= mask;
    }
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        for (size_t k = 0; k < chip->prohibitions[i].n_settings; k++)
            tied |= mux_field_get_mask(chip->prohibitions[i].settings[k].field, index);
    return tied;
}
