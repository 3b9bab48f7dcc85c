#include "sim/status.h"

/* `input` is a value of the route that the field follows, or NULL if it follows none. */
static MuxKnob make_knob(MuxSimStore *store, const MuxSimPart *part, const MuxField *field,
                         const MuxValue *input)
{
    MuxKnob knob = { .field = field };
    if (input) {
        g_snprintf(knob.id, sizeof knob.id, "%s_%s", input->id, field->signal);
        g_snprintf(knob.label, sizeof knob.label, "%s %s", input->label, field->signal);
    } else {
        g_strlcpy(knob.id, field->id, sizeof knob.id);
        g_strlcpy(knob.label, field->label, sizeof knob.label);
    }
    /* A long label may have been cut within a character. */
    const char *end;
    g_utf8_validate(knob.label, -1, &end);
    knob.label[end - knob.label] = '\0';
    knob.value = mux_sim_store_get_knob(store, part, &knob);
    return knob;
}

static bool has_signal(const MuxField *field, const MuxValue *input)
{
    if (!input || (input->input && input->input->kind == MUX_KIND_NONE))
        return false;
    return field->valid.field != field->follows ||
           (field->valid.value == input) != field->valid_negated;
}

static void add_once(GArray *knobs, MuxKnob knob)
{
    for (size_t i = 0; i < knobs->len; i++)
        if (g_str_equal(g_array_index(knobs, MuxKnob, i).id, knob.id))
            return;
    g_array_append_val(knobs, knob);
}

GArray *mux_sim_list_knobs(MuxSimStore *store, const MuxSimPart *part)
{
    GArray *knobs = g_array_new(FALSE, FALSE, sizeof(MuxKnob));
    for (size_t i = 0; i < part->chip->n_status_fields; i++) {
        const MuxField *field = &part->chip->status_fields[i];
        if (!field->follows)
            add_once(knobs, make_knob(store, part, field, NULL));
        for (size_t k = 0; field->follows && k < field->follows->n_values; k++)
            if (has_signal(field, &field->follows->values[k]))
                add_once(knobs, make_knob(store, part, field, &field->follows->values[k]));
    }
    return knobs;
}

static uint16_t get_code(MuxSimStore *store, const MuxSimPart *part, const MuxField *field)
{
    const MuxValue *input =
        field->follows ? mux_field_decode(field->follows, part->state.bytes) : NULL;
    if (!mux_state_status_is_valid(&part->state, field) ||
        (field->follows && !has_signal(field, input)))
        return field->normal ? field->normal->code : field->values[0].code;
    return make_knob(store, part, field, input).value->code;
}

void mux_sim_build_status(MuxSimStore *store, const MuxSimPart *part,
                          uint8_t status[MUX_MAX_STATUS])
{
    const MuxChip *chip = part->chip;
    uint8_t taken[MUX_MAX_STATUS] = { 0 };
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (chip->status_fields[i].placed)
            mux_field_put_code(&chip->status_fields[i], taken, UINT16_MAX);

    memset(status, 0, MUX_MAX_STATUS);
    size_t next = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        MuxField field = chip->status_fields[i];
        size_t found = field.placed ? field.width : 0;
        for (; found < field.width && next < 8 * chip->n_status_bytes; next++) {
            const MuxBit bit = { .index = (uint8_t)(next / 8), .bit = (uint8_t)(7 - next % 8) };
            if (!(taken[bit.index] >> bit.bit & 1))
                field.bits[found++] = bit;
        }
        field.placed = found == field.width;
        if (field.placed)
            mux_field_put_code(&field, status, get_code(store, part, &chip->status_fields[i]));
    }
}
