#include "chip/state-private.h"

MuxState *mux_state_new(const MuxChip *chip, MuxSource source)
{
    g_return_val_if_fail(chip && source <= MUX_SOURCE_READ, NULL);
    MuxState *state = g_new(MuxState, 1);
    *state = (MuxState){ .chip = chip,
                         .head = { .pointer = -1, .page = -1, .source = (uint8_t)source },
                         .cells = mux_cells_new(chip->n_registers) };
    return state;
}

MuxState *mux_state_copy(const MuxState *state)
{
    g_return_val_if_fail(state, NULL);
    MuxState *copy = g_memdup2(state, sizeof *state);
    copy->cells = mux_cells_copy(&state->cells);
    return copy;
}

void mux_state_free(MuxState *state)
{
    if (state)
        mux_cells_clear(&state->cells);
    g_free(state);
}

const MuxChip *mux_state_get_chip(const MuxState *state)
{
    g_return_val_if_fail(state, NULL);
    return state->chip;
}

static bool register_holds_settings(const MuxRegister *reg)
{
    return reg->kind == MUX_REGISTER_CONTROL || reg->kind == MUX_REGISTER_LIVE;
}

static MuxRegisterCell make_initial_register_cell(const MuxState *state, size_t index)
{
    const MuxRegister *reg = &state->chip->registers[index];
    return (MuxRegisterCell){ .value = reg->power_on,
                              .index = (uint16_t)index,
                              .source = register_holds_settings(reg) ? state->head.source
                                                                     : MUX_SOURCE_UNKNOWN };
}

static bool is_same_cell(MuxRegisterCell a, MuxRegisterCell b)
{
    return a.value == b.value && a.source == b.source && a.has_status == b.has_status;
}

bool mux_state_register_was_changed(const MuxState *state, size_t index)
{
    return mux_cells_get(&state->cells, index) != NULL;
}

MuxRegisterCell mux_state_get_cell(const MuxState *state, size_t index)
{
    const MuxRegisterCell *cell = mux_cells_get(&state->cells, index);
    return cell ? *cell : make_initial_register_cell(state, index);
}

void mux_state_put_cell(MuxState *state, MuxRegisterCell cell)
{
    if (cell.source != state->head.source &&
        register_holds_settings(&state->chip->registers[cell.index]))
        state->may_mix_sources = true;
    if (is_same_cell(cell, make_initial_register_cell(state, cell.index)))
        mux_cells_remove(&state->cells, cell.index);
    else
        mux_cells_set(&state->cells, cell);
}

bool mux_state_equal(const MuxState *a, const MuxState *b)
{
    g_return_val_if_fail(a && b, false);
    if (a->chip != b->chip || a->head.pointer != b->head.pointer || a->head.page != b->head.page ||
        a->head.uses_optional != b->head.uses_optional)
        return false;
    if (a->head.is_writing != b->head.is_writing || a->head.write_ms != b->head.write_ms)
        return false;
    if (a->head.source == b->head.source)
        return mux_cells_equal(&a->cells, &b->cells);
    for (size_t i = 0; i < a->chip->n_registers; i++)
        if (!is_same_cell(mux_state_get_cell(a, i), mux_state_get_cell(b, i)))
            return false;
    return true;
}

uint32_t mux_state_get_register(const MuxState *state, size_t index)
{
    g_return_val_if_fail(state && index < state->chip->n_registers, 0);
    return mux_state_get_cell(state, index).value;
}

/* Whether the register's power-on value is unknown for all its control fields. */
static bool lacks_power_on_value(const MuxChip *chip, size_t index)
{
    const MuxRegister *reg = &chip->registers[mux_chip_map_live_to_written_register(chip, index)];
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (!field->is_status && !mux_field_is_unknown_at_power_on(field))
            return false;
    }
    return reg->listed != 0;
}

MuxSource mux_state_get_register_source(const MuxState *state, size_t index)
{
    g_return_val_if_fail(state && index < state->chip->n_registers, MUX_SOURCE_UNKNOWN);
    const MuxRegisterCell cell = mux_state_get_cell(state, index);
    if (state->chip->registers[index].kind == MUX_REGISTER_STATUS)
        return cell.has_status ? MUX_SOURCE_READ : MUX_SOURCE_UNKNOWN;
    if (cell.source == MUX_SOURCE_POWER_ON && lacks_power_on_value(state->chip, index))
        return MUX_SOURCE_UNKNOWN;
    return cell.source;
}

bool mux_state_has_known_fields(const MuxState *state, size_t index)
{
    const MuxRegister *reg =
        &state->chip->registers[mux_chip_map_live_to_written_register(state->chip, index)];
    const MuxSource source = mux_state_get_cell(state, index).source;
    if (source == MUX_SOURCE_POWER_ON) {
        for (size_t i = 0; i < reg->n_fields; i++)
            if (reg->fields[i]->power_on_unknown)
                return false;
    }
    return source != MUX_SOURCE_UNKNOWN;
}

bool mux_state_status_bits_were_read(const MuxState *state, size_t index)
{
    g_return_val_if_fail(state && index < state->chip->n_registers, false);
    return mux_state_get_cell(state, index).has_status;
}

void mux_state_set_register(MuxState *state, size_t index, uint32_t value, MuxSource source)
{
    g_return_if_fail(state && index < state->chip->n_registers && source <= MUX_SOURCE_READ);
    const MuxRegister *reg = &state->chip->registers[index];
    MuxRegisterCell cell = mux_state_get_cell(state, index);
    const uint32_t kept = source == MUX_SOURCE_READ ? 0 : reg->status_bits;
    const uint32_t dropped = reg->kind == MUX_REGISTER_CONTROL ? reg->action_bits : 0;
    cell.value =
        ((value & ~kept & ~dropped) | (cell.value & kept)) & mux_mask_of_low_bits(reg->width);
    cell.has_status = cell.has_status || (source == MUX_SOURCE_READ && reg->status_bits);
    if (reg->kind != MUX_REGISTER_STATUS)
        cell.source = (uint8_t)source;
    mux_state_put_cell(state, cell);
    if (reg->optional && (source == MUX_SOURCE_SENT || source == MUX_SOURCE_REMEMBERED))
        state->head.uses_optional = true;
}

void mux_state_set_source(MuxState *state, size_t index, MuxSource source)
{
    MuxRegisterCell cell = mux_state_get_cell(state, index);
    cell.source = (uint8_t)source;
    mux_state_put_cell(state, cell);
}

void mux_state_set_all_sources(MuxState *state, MuxSource source)
{
    if (state->head.source == source && !state->may_mix_sources)
        return;
    state->head.source = (uint8_t)source;
    MUX_FOR_EACH_CELL (cell, &state->cells) {
        if (register_holds_settings(&state->chip->registers[cell.index]))
            mux_state_set_source(state, cell.index, source);
    }
    state->may_mix_sources = false;
}

GArray *mux_state_list_registers(const MuxState *state)
{
    g_return_val_if_fail(state, NULL);
    GArray *indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    MUX_FOR_EACH_CELL (cell, &state->cells) {
        const size_t index = cell.index;
        g_array_append_val(indexes, index);
    }
    return indexes;
}

bool mux_state_uses_optional_registers(const MuxState *state)
{
    g_return_val_if_fail(state, false);
    return state->head.uses_optional;
}

void mux_state_lower_register_certainty(MuxState *state, MuxSource source)
{
    g_return_if_fail(state);
    state->head.pointer = -1;
    state->head.page = -1;
    state->head.source = (uint8_t)MIN(state->head.source, source);
    MUX_FOR_EACH_CELL (cell, &state->cells) {
        if (state->chip->registers[cell.index].kind == MUX_REGISTER_COMMAND)
            cell = make_initial_register_cell(state, cell.index);
        cell.source = (uint8_t)MIN(cell.source, source);
        mux_state_put_cell(state, cell);
    }
}

void mux_state_forget_status(MuxState *state)
{
    g_return_if_fail(state);
    MUX_FOR_EACH_CELL (cell, &state->cells) {
        const MuxRegister *reg = &state->chip->registers[cell.index];
        cell.value = (cell.value & ~reg->status_bits) | (reg->power_on & reg->status_bits);
        cell.has_status = false;
        mux_state_put_cell(state, cell);
    }
}

uint32_t mux_state_get_code(const MuxState *state, const MuxField *field)
{
    g_return_val_if_fail(state && field && field->chip == state->chip, 0);
    uint32_t code = 0, value = 0;
    if (field->is_set) {
        for (size_t i = 0; i < field->n_crosspoints; i++) {
            const MuxCrosspoint *crosspoint = &field->crosspoints[i];
            if (mux_state_get_value_even_if_unknown(state, crosspoint->bits) != crosspoint->off)
                code |= UINT32_C(1) << i;
        }
    }
    if (!field->placed)
        return code;
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        if (i == 0 || at.index != field->bits[i - 1].index)
            value = (field->is_status ? mux_state_get_cell(state, at.index)
                                      : mux_state_get_live(state, at.index))
                        .value;
        code = code << 1 | (value >> at.bit & 1U);
    }
    return code;
}

const MuxValue *mux_state_get_value_even_if_unknown(const MuxState *state, const MuxField *field)
{
    const uint32_t code = mux_state_get_code(state, field);
    const MuxField *divisor = field->divisor;
    return divisor ? mux_values_apply_divisor(field, code, mux_state_get_code(state, divisor))
                   : mux_field_decode(field, code);
}

MuxSource mux_state_get_source(const MuxState *state, const MuxField *field)
{
    g_return_val_if_fail(state && field && field->chip == state->chip, MUX_SOURCE_UNKNOWN);
    MuxSource weakest = field->placed ? MUX_SOURCE_READ : MUX_SOURCE_UNKNOWN;
    for (size_t i = 0; i < field->n_indexes; i++) {
        if (!field->is_status)
            weakest = MIN(weakest, mux_state_get_live(state, field->indexes[i]).source);
        else if (!mux_state_status_bits_were_read(state, field->indexes[i]))
            weakest = MUX_SOURCE_UNKNOWN;
    }
    /* A reading counts as unknown unless its scale is known, because an assumed scale could give a
     * wrong number. */
    const MuxField *divisor = field->divisor;
    if (divisor && mux_state_get_source(state, divisor) <= MUX_SOURCE_POWER_ON)
        return MUX_SOURCE_UNKNOWN;
    return weakest == MUX_SOURCE_POWER_ON && field->power_on_unknown ? MUX_SOURCE_UNKNOWN : weakest;
}

const MuxValue *mux_state_get_value(const MuxState *state, const MuxField *field)
{
    if (mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN)
        return NULL;
    return mux_state_get_value_even_if_unknown(state, field);
}

char *mux_field_format_value(const MuxState *state, const MuxField *field)
{
    if (mux_state_get_source(state, field) == MUX_SOURCE_UNKNOWN)
        return g_strdup(MUX_WORD_UNKNOWN);
    const MuxValue *value = mux_state_get_value_even_if_unknown(state, field);
    if (!value && field->is_status)
        return g_strdup_printf("%u", mux_state_get_code(state, field));
    return g_strdup(value ? value->id : MUX_WORD_PROHIBITED);
}

void mux_state_commit_field(MuxState *state, const MuxField *field)
{
    for (size_t i = 0; i < field->n_indexes; i++) {
        const MuxRegisterCell cell = mux_state_get_cell(state, field->indexes[i]);
        if (state->chip->registers[cell.index].needs_commit)
            mux_state_set_live(state, cell.index, cell.value, cell.source);
    }
}

const MuxValue *mux_state_get_uncommitted(const MuxState *state, const MuxField *field)
{
    g_return_val_if_fail(state && field && field->chip == state->chip, NULL);
    bool written = false;
    if (!field->is_status) {
        for (size_t i = 0; i < field->n_indexes; i++)
            written = written || (state->chip->registers[field->indexes[i]].needs_commit &&
                                  mux_state_get_cell(state, field->indexes[i]).source >=
                                      MUX_SOURCE_REMEMBERED);
    }
    if (!written)
        return NULL;
    g_autoptr(MuxState) committed = mux_state_copy(state);
    mux_state_commit_field(committed, field);
    const MuxValue *value = mux_state_get_value(committed, field);
    return value == mux_state_get_value(state, field) ? NULL : value;
}

static bool meets_field_value_condition(const MuxState *state, MuxValuePart part)
{
    const MuxValue *value = mux_state_get_value_even_if_unknown(state, part.field);
    return part.unless ? value && value != part.unless : value == part.value;
}

bool mux_state_has_setting(const MuxState *state, MuxSetting setting)
{
    MuxValuePart parts[MUX_MAX_WIDTH];
    for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;)
        if (!meets_field_value_condition(state, parts[n]))
            return false;
    return true;
}

MuxAnswer mux_state_is_setting_in_force(const MuxState *state, MuxSetting setting)
{
    g_return_val_if_fail(state && setting.field && setting.value, MUX_MAYBE);
    MuxValuePart parts[MUX_MAX_WIDTH];
    MuxAnswer answer = MUX_YES;
    for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;) {
        if (mux_state_get_source(state, parts[n].field) == MUX_SOURCE_UNKNOWN)
            answer = MUX_MAYBE;
        else if (!meets_field_value_condition(state, parts[n]))
            return MUX_NO;
    }
    return answer;
}

void mux_state_put_setting(MuxState *state, MuxSetting setting)
{
    MuxValuePart parts[MUX_MAX_WIDTH];
    for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;) {
        const MuxField *field = parts[n].field;
        if (parts[n].unless && meets_field_value_condition(state, parts[n]))
            continue;
        for (size_t i = 0; i < field->n_indexes; i++) {
            MuxRegisterCell cell = mux_state_get_live(state, field->indexes[i]);
            cell.value =
                mux_field_put_code(field, field->indexes[i], cell.value, parts[n].value->code);
            mux_state_put_cell(state, cell);
        }
    }
}

bool mux_state_status_is_valid(const MuxState *state, const MuxField *field)
{
    g_return_val_if_fail(state && field, false);
    /* A reading may be valid only with a certain setting. If that setting is unknown, the reading
     * is treated as valid. */
    return !field->valid.field || mux_state_is_setting_in_force(state, field->valid) !=
                                      (field->valid_negated ? MUX_YES : MUX_NO);
}

const char *mux_source_name(MuxSource source)
{
    static const char *const names[] = {
        [MUX_SOURCE_UNKNOWN] = "unknown",    [MUX_SOURCE_POWER_ON] = "assumed",
        [MUX_SOURCE_REMEMBERED] = "assumed", [MUX_SOURCE_SENT] = "sent",
        [MUX_SOURCE_READ] = "read",
    };
    g_return_val_if_fail(source < G_N_ELEMENTS(names), NULL);
    return names[source];
}
