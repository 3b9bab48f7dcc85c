#include "chip/wire.h"

#include "chip/rules.h"

static bool register_has_number(const MuxChip *chip, size_t index)
{
    return index < chip->framing->n_numbered;
}

size_t mux_wire_get_registers_written_together(const MuxChip *chip, size_t index, size_t *first)
{
    const bool all = chip->framing->codec->writes_all && index < chip->framing->n_written &&
                     !chip->rules->registers[index].command;
    *first = all ? 0 : index;
    return all ? chip->framing->n_written : 1;
}

static bool next_register_is_adjacent(const MuxChip *chip, size_t index)
{
    if (chip->registers[index].is_status_byte)
        return chip->registers[index + 1].is_status_byte;
    return register_has_number(chip, index + 1) && chip->framing->codec->joins(chip, index);
}

bool mux_wire_can_share_burst(const MuxChip *chip, size_t index, size_t next)
{
    const MuxRegisterRules *rules = chip->rules->registers;
    return next == index + 1 && !rules[index].command && !rules[next].command &&
           next_register_is_adjacent(chip, index);
}

static MuxTxn *add_txn(MuxWriter *writer)
{
    MuxTxn *txn = mux_txn_new();
    txn->gated = writer->gate_next && writer->batch->len > 0;
    txn->wait_us = writer->wait_next_us;
    txn->wait_for_clock = writer->chip->stretch;
    writer->gate_next = false;
    writer->wait_next_us = 0;
    g_ptr_array_add(writer->batch, txn);
    return txn;
}

static void add_write(MuxWriter *writer, const MuxRegister *first, size_t count,
                      const uint32_t *values)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    writer->chip->framing->codec->encode(writer->chip, first, count, values, bytes);
    mux_txn_add(add_txn(writer), writer->address, false, bytes->data, bytes->len);
}

static void select_page(MuxWriter *writer, const MuxRegister *reg)
{
    const MuxFraming *framing = writer->chip->framing;
    if (!writer->chip->has_pages || reg->is_status_byte || writer->page == reg->page)
        return;
    const MuxRegister selector = { .number = (uint16_t)framing->page_register,
                                   .width = framing->value_bits };
    add_write(writer, &selector, 1, &(const uint32_t){ reg->page });
    writer->page = reg->page;
    writer->gate_next = true;
}

void mux_wire_write(MuxWriter *writer, size_t first, size_t count, const uint32_t *values)
{
    select_page(writer, &writer->chip->registers[first]);
    add_write(writer, &writer->chip->registers[first], count, values);
}

static void add_read(MuxWriter *writer, size_t first, size_t end)
{
    const MuxChip *chip = writer->chip;
    const MuxRegister *reg = &chip->registers[first];
    g_autoptr(GByteArray) number = g_byte_array_new();
    if (!reg->is_status_byte)
        chip->framing->codec->encode(chip, reg, end - first, NULL, number);
    /* If the chip takes no register number, a read always starts at its first register. */
    if (!number->len)
        first = reg->is_status_byte ? chip->framing->n_numbered : 0;
    size_t length = 0;
    for (size_t i = first; i < end; i++)
        length += chip->registers[i].width / 8;

    select_page(writer, reg);
    MuxTxn *txn = add_txn(writer);
    if (number->len)
        mux_txn_add(txn, writer->address, false, number->data, number->len);
    mux_txn_add(txn, writer->address, true, NULL, length);
}

void mux_wire_read(MuxWriter *writer, const bool *flags)
{
    const MuxChip *chip = writer->chip;
    for (size_t i = 0, end; i < chip->n_registers; i = end) {
        end = i + 1;
        if (!flags[i] || !chip->registers[i].readable)
            continue;
        for (size_t next = end;
             next < chip->n_registers && next_register_is_adjacent(chip, next - 1); next++) {
            const bool fits_in_burst =
                next - i < chip->framing->max_burst || chip->registers[i].is_status_byte;
            if (flags[next] && chip->registers[next].readable && fits_in_burst)
                end = next + 1;
            else if (!chip->framing->codec->writes_all)
                break;
        }
        add_read(writer, i, end);
    }
}

bool mux_wire_is_page_register_value(const MuxChip *chip, MuxWord word)
{
    return chip->has_pages && word.kind == MUX_WORD_VALUE &&
           word.number == chip->framing->page_register;
}

MuxWord mux_wire_decode_next_word(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor,
                                  int *index)
{
    const size_t first_byte = chip->framing->n_numbered;
    MuxWord word;
    *index = -1;
    if (message->read && first_byte < chip->n_registers &&
        chip->registers[first_byte].is_status_byte) {
        word = mux_codec_take_word(message, cursor, 0, 1, false);
        if (cursor->offset < chip->n_status_bytes)
            *index = (int)(first_byte + cursor->offset);
    } else {
        word = chip->framing->codec->decode(chip, message, cursor);
        if (word.kind == MUX_WORD_VALUE && !mux_wire_is_page_register_value(chip, word)) {
            if (chip->has_pages && cursor->page < 0)
                word.kind = MUX_WORD_UNPLACED;
            else
                *index = mux_chip_find_register(chip, (unsigned)MAX(cursor->page, 0), word.number);
        }
    }
    cursor->offset += word.length;
    cursor->count += word.kind != MUX_WORD_NUMBER;
    return word;
}
