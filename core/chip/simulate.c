#include "chip/simulate.h"

#include "chip/observer.h"
#include "chip/state-private.h"
#include "chip/wire.h"

/* The byte that a read returns when no chip pulls SDA low. */
#define IDLE_BYTE 0xff

/* Returns the id of the simulated signal that a status field reports. Some status fields describe
 * whichever input a route has selected. For those, `selected` is that input, and the id is like
 * "video1_plug". For other fields, `selected` is NULL and the result is the field's own id. */
static char *get_simulated_input_id(const MuxField *field, const MuxValue *selected)
{
    return selected ? g_strconcat(selected->id, "_", field->signal, NULL) : g_strdup(field->id);
}

static bool selected_input_has_status_signal(const MuxField *field, const MuxValue *selected)
{
    if (!selected || !selected->input || selected->input->kind == MUX_KIND_NONE)
        return false;
    return field->valid.field != field->follows ||
           (field->valid.value == selected) != field->valid_negated;
}

static void free_input_members(void *data)
{
    const MuxStatusInput *input = data;
    g_free(input->id);
    g_free(input->label);
}

static void add_input(GArray *inputs, const MuxField *field, const MuxValue *selected)
{
    g_autofree char *id = get_simulated_input_id(field, selected);
    if (selected) {
        for (size_t i = 0; i < inputs->len; i++)
            if (g_str_equal(g_array_index(inputs, MuxStatusInput, i).id, id))
                return;
    }
    const MuxStatusInput input = {
        .id = g_steal_pointer(&id),
        .label = selected ? g_strconcat(selected->label, " ", field->signal, NULL)
                          : g_strdup(field->label),
        .field = field,
    };
    g_array_append_val(inputs, input);
}

GArray *mux_simulate_list_status_inputs(const MuxChip *chip)
{
    g_return_val_if_fail(chip, NULL);
    GArray *inputs = g_array_new(FALSE, FALSE, sizeof(MuxStatusInput));
    g_array_set_clear_func(inputs, free_input_members);
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (!field->follows && !field->mirrors.field)
            add_input(inputs, field, NULL);
        if (field->follows) {
            for (size_t k = 0; k < field->follows->n_crosspoints; k++)
                if (selected_input_has_status_signal(field,
                                                     field->follows->crosspoints[k].make.value))
                    add_input(inputs, field, field->follows->crosspoints[k].make.value);
        }
    }
    return inputs;
}

static uint32_t get_code(const MuxState *state, GHashTable *inputs, const MuxField *field)
{
    if (field->mirrors.value)
        return mux_state_has_setting(state, field->mirrors);
    if (field->mirrors.field) {
        const uint32_t code = mux_state_get_code(state, field->mirrors.field);
        return field->width == 1 ? code != 0 : code;
    }
    const MuxValue *selected =
        field->follows ? mux_state_get_value_even_if_unknown(state, field->follows) : NULL;
    const MuxValue *value = NULL;
    if (mux_state_status_is_valid(state, field) &&
        (!field->follows || selected_input_has_status_signal(field, selected))) {
        g_autofree char *id = get_simulated_input_id(field, selected);
        const char *text = g_hash_table_lookup(inputs, id);
        value = text ? mux_field_find_value(field, text, NULL) : NULL;
    }
    value = value ? value : field->normal;
    const MuxField *divisor = field->divisor;
    return divisor ? mux_values_find_raw_code_for_scaled_value(field, value,
                                                               mux_state_get_code(state, divisor))
                   : value->code;
}

static bool is_bit_outside_all_fields(const MuxChip *chip, MuxBit bit)
{
    const MuxRegister *reg = &chip->registers[bit.index];
    for (size_t i = 0; i < reg->n_fields; i++)
        if (mux_field_get_mask(reg->fields[i], bit.index) >> bit.bit & 1)
            return false;
    return true;
}

/* Gives a bit position to each status signal whose real position is unknown. The signals get the
 * free status bits, in the description's order, starting at the top bit of the first byte. This
 * layout is invented, so that users can try `muxctl place` on the simulator. It says nothing about
 * the real chip. */
static uint32_t put_unplaced_signals_in_free_status_bits(const MuxState *state, GHashTable *inputs,
                                                         size_t index, uint32_t value)
{
    const MuxChip *chip = state->chip;
    size_t next = 0;
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        if (chip->status_fields[i].placed)
            continue;
        MuxBit bits[MUX_MAX_WIDTH];
        MuxField field = chip->status_fields[i];
        size_t found = 0;
        for (; found < field.width && next < 8 * chip->n_status_bytes; next++) {
            const MuxBit bit = { .index = chip->status_registers[next / 8],
                                 .bit = (uint8_t)(7 - next % 8) };
            if (is_bit_outside_all_fields(chip, bit))
                bits[found++] = bit;
        }
        field.bits = bits;
        field.placed = found == field.width;
        value = mux_field_put_code(&field, index, value,
                                   get_code(state, inputs, &chip->status_fields[i]));
    }
    return value;
}

static uint32_t read_register(const MuxState *state, GHashTable *inputs, size_t index)
{
    const MuxRegister *reg = &state->chip->registers[index];
    if (!reg->readable)
        return reg->kind == MUX_REGISTER_COMMAND ? 0 : UINT32_MAX;
    uint32_t value =
        reg->kind == MUX_REGISTER_STATUS ? reg->power_on : mux_state_get_register(state, index);
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (!field->is_status)
            continue;
        value = mux_field_put_code(field, index, value, get_code(state, inputs, field));
        if (field->latched && reg->clears_on_read)
            g_hash_table_remove(inputs, field->id);
    }
    return reg->status_bits ? put_unplaced_signals_in_free_status_bits(state, inputs, index, value)
                            : value;
}

static void fill_read_bytes(MuxState *state, GHashTable *inputs, MuxMessage *message)
{
    const MuxChip *chip = state->chip;
    MuxCursor cursor = { .page = state->head.page,
                         .pointer = state->head.pointer,
                         .assumes_bursts = chip->is_plain };
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    memset(message->data, IDLE_BYTE, message->length);
    while (cursor.offset < message->length) {
        const size_t offset = cursor.offset;
        int index;
        const MuxWord word = mux_wire_decode_next_word(chip, message, &cursor, &index);
        /* A read may end in the middle of a register that has several bytes. The chip then sends
         * the first bytes of that register. */
        if (word.kind == MUX_WORD_UNPLACED && word.number == word.last && offset == 0)
            index = mux_chip_find_register(chip, (unsigned)MAX(cursor.page, 0), word.number);
        g_byte_array_set_size(bytes, 0);
        if (mux_wire_is_page_register_value(chip, word))
            mux_codec_put_word(bytes, (uint32_t)cursor.page, word.length,
                               chip->framing->little_endian);
        else if (index >= 0)
            mux_codec_put_word(bytes, read_register(state, inputs, (size_t)index),
                               chip->registers[index].width / 8, chip->framing->little_endian);
        if (bytes->len)
            memcpy(message->data + offset, bytes->data, MIN(bytes->len, word.length));
    }
    state->head.pointer = cursor.pointer;
}

static void clear_latched_status_fields(const MuxTrigger *trigger, void *data)
{
    for (size_t i = 0; i < trigger->n_clears; i++)
        g_hash_table_remove(data, trigger->clears[i]->id);
}

static bool can_be_read(const MuxChip *chip)
{
    for (size_t i = 0; i < chip->n_registers; i++)
        if (chip->registers[i].readable)
            return true;
    return false;
}

bool mux_simulate_message(MuxState *state, GHashTable *inputs, MuxMessage *message)
{
    g_return_val_if_fail(state && inputs && message, false);
    if (message->read && !can_be_read(state->chip))
        return false;
    /* An unknown page counts as page 0, because a simulated chip always has some page selected. */
    const int16_t page = state->chip->has_pages ? MAX(state->head.page, 0) : -1;
    state->head.page = page;
    mux_state_set_all_sources(state, MUX_SOURCE_SENT);
    if (message->read) {
        fill_read_bytes(state, inputs, message);
        return true;
    }
    const MuxObserver observer = { .state = state,
                                   .as_sent = true,
                                   .fired = clear_latched_status_fields,
                                   .data = inputs,
                                   .assumes_bursts = state->chip->is_plain };
    mux_observer_run(&observer, message->address,
                     &(MuxTxn){ .n_messages = 1, .messages = message });
    mux_state_set_all_sources(state, MUX_SOURCE_SENT);
    if (state->head.page < 0)
        state->head.page = page;
    return true;
}

bool mux_simulate_is_channel_on(const MuxState *state, const char *channel)
{
    g_return_val_if_fail(state && channel, false);
    const MuxField *route = state->chip->channels;
    if (!route)
        return false;
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &route->crosspoints[i];
        if (g_str_equal(crosspoint->input->id, channel))
            return crosspoint->input->kind != MUX_KIND_NONE &&
                   mux_state_has_setting(state, crosspoint->make);
    }
    return false;
}
