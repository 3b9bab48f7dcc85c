#include "chip/safety.h"

#include "chip/state-private.h"

/* A field with more unknown bits than this is assumed to have any value. */
#define MOST_BITS_TRIED 16

static uint32_t get_unknown_bits(const MuxState *state, const MuxField *field)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        const MuxRegisterCell cell = mux_state_get_live(state, at.index);
        uint32_t unknown = cell.source == MUX_SOURCE_READ ? 0 : UINT32_MAX;
        if (cell.source == MUX_SOURCE_SENT)
            unknown = cell.value ^ state->chip->registers[at.index].power_on;
        bits = bits << 1 | (unknown >> at.bit & 1U);
    }
    return bits;
}

/* Whether the field in `part` could have the value in `part`, although some of its bits may be
 * unknown. If that value is NULL, it returns whether the field could have a prohibited code. */
static bool could_have_value(const MuxState *state, MuxValuePart part)
{
    const uint32_t unknown = get_unknown_bits(state, part.field);
    const uint32_t fixed = mux_state_get_code(state, part.field) & ~unknown;
    if (__builtin_popcount(unknown) > MOST_BITS_TRIED)
        return true;
    for (uint32_t some = unknown;; some = (some - 1) & unknown) {
        if (part.unless ? !mux_values_code_means_value(part.field, fixed | some, part.unless)
                        : mux_values_code_means_value(part.field, fixed | some, part.value))
            return true;
        if (!some)
            return false;
    }
}

static uint32_t get_rule_bits(const MuxProhibition *rule, size_t index)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < rule->n_settings; i++) {
        MuxValuePart parts[MUX_MAX_WIDTH];
        for (size_t n = mux_setting_split_per_crosspoint(rule->settings[i], parts); n--;)
            bits |= mux_field_get_mask(parts[n].field, index);
    }
    return bits;
}

static bool state_may_violate_prohibition(const MuxState *state, const MuxProhibition *rule)
{
    for (size_t i = 0; i < rule->n_settings; i++) {
        MuxValuePart parts[MUX_MAX_WIDTH];
        for (size_t n = mux_setting_split_per_crosspoint(rule->settings[i], parts); n--;)
            if (!could_have_value(state, parts[n]))
                return false;
    }
    return true;
}

static bool has_prohibited_codes(const MuxField *field)
{
    return !field->is_status && field->values->has_gaps;
}

bool mux_safety_register_may_be_prohibited(const MuxState *state, size_t index)
{
    const MuxRegister *reg = &state->chip->registers[index];
    const MuxChip *chip = state->chip;
    for (size_t i = 0; i < reg->n_fields; i++)
        if (has_prohibited_codes(reg->fields[i]) &&
            could_have_value(state, (MuxValuePart){ .field = reg->fields[i] }))
            return true;
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        if (get_rule_bits(&chip->prohibitions[i], index) &&
            state_may_violate_prohibition(state, &chip->prohibitions[i]))
            return true;
    return false;
}

static bool has_unknown_register(const MuxState *state, const MuxField *field)
{
    for (size_t i = 0; i < field->n_indexes; i++)
        if (mux_state_get_live(state, field->indexes[i]).source == MUX_SOURCE_UNKNOWN)
            return true;
    return false;
}

static bool state_violates_prohibition(const MuxState *state, const MuxProhibition *rule,
                                       bool skip_unknown)
{
    for (size_t i = 0; i < rule->n_settings; i++) {
        if (!mux_state_has_setting(state, rule->settings[i]))
            return false;
        MuxValuePart parts[MUX_MAX_WIDTH];
        for (size_t n = skip_unknown ? mux_setting_split_per_crosspoint(rule->settings[i], parts)
                                     : 0;
             n--;)
            if (has_unknown_register(state, parts[n].field))
                return false;
    }
    return true;
}

char *mux_safety_explain_prohibited_register(const MuxState *state, size_t index, bool skip_unknown)
{
    const MuxRegister *reg = &state->chip->registers[index];
    const MuxChip *chip = state->chip;
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (has_prohibited_codes(field) && !(skip_unknown && has_unknown_register(state, field)) &&
            mux_values_code_means_value(field, mux_state_get_code(state, field), NULL))
            return g_strdup_printf("code %u of %s is prohibited: %s",
                                   mux_state_get_code(state, field), field->id,
                                   field->prohibited_why);
    }
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        if (get_rule_bits(&chip->prohibitions[i], index) &&
            state_violates_prohibition(state, &chip->prohibitions[i], skip_unknown))
            return mux_prohibition_describe(&chip->prohibitions[i]);
    return NULL;
}

GArray *mux_state_find_prohibited(const MuxState *state, const char **why)
{
    g_return_val_if_fail(state && why, NULL);
    for (size_t i = 0; i < state->chip->n_prohibitions; i++) {
        const MuxProhibition *rule = &state->chip->prohibitions[i];
        if (!state_violates_prohibition(state, rule, true))
            continue;
        *why = rule->why;
        return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(MuxSetting)), rule->settings,
                                   (unsigned)rule->n_settings);
    }
    return NULL;
}

void mux_safety_mark_related_registers(const MuxChip *chip, size_t index, bool *related)
{
    const MuxRegister *reg = &chip->registers[index];
    for (size_t i = 0; i < reg->n_fields; i++)
        if (!reg->fields[i]->is_status)
            mux_field_mark_its_registers(reg->fields[i], related);
    for (size_t i = 0; i < chip->n_prohibitions; i++) {
        const MuxProhibition *rule = &chip->prohibitions[i];
        for (size_t k = get_rule_bits(rule, index) ? rule->n_settings : 0; k--;)
            mux_setting_mark_its_registers(rule->settings[k], related);
    }
}

uint32_t mux_safety_get_bits_in_cross_register_rules(const MuxChip *chip, size_t index)
{
    const MuxRegister *reg = &chip->registers[index];
    uint32_t tied = 0;
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (!field->is_status && !field->is_set && field->n_indexes > 1)
            tied |= mux_field_get_mask(field, index);
    }
    for (size_t i = 0; i < chip->n_prohibitions; i++)
        tied |= get_rule_bits(&chip->prohibitions[i], index);
    return tied;
}
