#include "chip/state.h"

void mux_state_init(MuxState *state, const MuxChip *chip, MuxSource source)
{
    *state = (MuxState){ .pointer = -1 };
    for (size_t i = 0; i < chip->n_registers; i++) {
        state->bytes[i] = chip->registers[i].power_on;
        state->sources[i] = source;
    }
}

bool mux_state_has_status(const MuxState *state, const MuxField *field)
{
    bool has = field->placed;
    for (size_t i = 0; has && i < field->width; i++)
        has = state->status_read >> field->bits[i].index & 1;
    return has;
}

MuxSource mux_state_get_source(const MuxState *state, const MuxField *field)
{
    if (field->is_status)
        return mux_state_has_status(state, field) ? MUX_SOURCE_READ : MUX_SOURCE_UNKNOWN;
    MuxSource weakest = MUX_SOURCE_READ;
    for (size_t i = 0; i < field->width; i++)
        weakest = MIN(weakest, state->sources[field->bits[i].index]);
    return weakest == MUX_SOURCE_POWER_ON && field->power_on_unknown ? MUX_SOURCE_UNKNOWN : weakest;
}

const MuxValue *mux_state_get_value(const MuxState *state, const MuxField *field)
{
    if (mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN)
        return NULL;
    return mux_field_decode(field, field->is_status ? state->status : state->bytes);
}

bool mux_state_status_is_valid(const MuxState *state, const MuxField *field)
{
    if (!field->valid.field)
        return true;
    /* With the setting unknown there is no ground for discounting a reading. */
    const MuxValue *value = mux_state_get_value(state, field->valid.field);
    return !value || (value == field->valid.value) != field->valid_negated;
}

const char *mux_source_name(MuxSource source)
{
    static const char *const names[] = {
        [MUX_SOURCE_UNKNOWN] = "unknown",    [MUX_SOURCE_POWER_ON] = "assumed",
        [MUX_SOURCE_REMEMBERED] = "assumed", [MUX_SOURCE_SENT] = "sent",
        [MUX_SOURCE_READ] = "read",
    };
    return names[source];
}

void mux_wanted_init_power_on(MuxWanted *wanted, const MuxChip *chip)
{
    *wanted = (MuxWanted){ .spare_optional = true };
    for (size_t i = 0; i < chip->n_registers; i++) {
        wanted->bytes[i] = chip->registers[i].power_on;
        wanted->mask[i] = chip->registers[i].optional ? 0x00 : 0xff;
    }
}

void mux_wanted_set(MuxWanted *wanted, MuxSetting setting)
{
    mux_field_put_code(setting.field, wanted->bytes, setting.value->code);
    mux_field_put_code(setting.field, wanted->mask, (uint16_t)((1U << setting.field->width) - 1));
}

bool mux_wanted_touches(const MuxWanted *wanted, const MuxField *field)
{
    return mux_field_get_code(field, wanted->mask) != 0;
}

static uint8_t overlay(uint8_t under, uint8_t over, uint8_t mask)
{
    return (uint8_t)((under & ~mask) | (over & mask));
}

void mux_wanted_merge(MuxWanted *wanted, const MuxWanted *later)
{
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++) {
        wanted->bytes[i] = overlay(wanted->bytes[i], later->bytes[i], later->mask[i]);
        wanted->mask[i] |= later->mask[i];
    }
    wanted->everything |= later->everything;
    wanted->spare_optional |= later->spare_optional;
}

void mux_wanted_resolve(const MuxWanted *wanted, const MuxChip *chip, const MuxState *known,
                        uint8_t bytes[MUX_MAX_REGISTERS])
{
    memset(bytes, 0, MUX_MAX_REGISTERS);
    for (size_t i = 0; i < chip->n_registers; i++) {
        const uint8_t laid = overlay(known->bytes[i], wanted->bytes[i], wanted->mask[i]);
        bytes[i] = overlay(chip->registers[i].power_on, laid, chip->registers[i].listed);
    }
}

void mux_field_flag_registers(const MuxField *field, bool *flags)
{
    for (size_t i = 0; i < field->width; i++)
        flags[field->bits[i].index] = true;
}

bool mux_field_is_flagged(const MuxField *field, const bool *flags)
{
    for (size_t i = 0; i < field->width; i++)
        if (flags[field->bits[i].index])
            return true;
    return false;
}
