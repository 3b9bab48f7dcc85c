/* The "register" and "burst" codecs. A write sends a register number, and then one value
 * ("register") or the values of several consecutive registers ("burst"). */
#include "chip/codec.h"

static bool never_bursts_into_next_register(const MuxChip *chip, size_t index)
{
    return false;
}

/* The number that comes after `number` in a burst. */
static uint32_t get_next_register_number(const MuxFraming *framing, uint32_t number)
{
    const uint32_t next = number + framing->number_step;
    const uint32_t group = framing->wrap * framing->number_step;
    return group ? number - number % group + next % group : next;
}

static bool can_burst_into_next_register(const MuxChip *chip, size_t index)
{
    const MuxRegister *reg = &chip->registers[index];
    return reg->width && reg[1].width && reg[1].page == reg->page &&
           reg[1].number == get_next_register_number(chip->framing, reg->number);
}

static void encode(const MuxChip *chip, const MuxRegister *first, size_t count,
                   const uint32_t *values, GByteArray *out)
{
    const MuxFraming *framing = chip->framing;
    mux_codec_put_word(out, first->number | (count > 1 ? framing->increment_flag : 0),
                       chip->number_bits / 8, false);
    if (!values)
        return;
    for (size_t i = 0; i < count; i++)
        mux_codec_put_word(out, values[i], first[i].width / 8, framing->little_endian);
}

static unsigned get_width(const MuxChip *chip, const MuxCursor *cursor, uint32_t number)
{
    const int index = mux_chip_find_register(chip, (unsigned)MAX(cursor->page, 0), number);
    return index < 0 ? chip->framing->value_bits : chip->registers[index].width;
}

/* Reads a register number from `message`, and moves the cursor on. Some registers have no value,
 * and act as commands. For those, the number alone is returned as a complete write. */
static MuxWord take_register_number(const MuxChip *chip, const MuxMessage *message,
                                    MuxCursor *cursor)
{
    MuxWord word = mux_codec_take_word(message, cursor, 0, chip->number_bits / 8, false);
    word.kind = word.kind == MUX_WORD_VALUE ? MUX_WORD_NUMBER : MUX_WORD_NOTHING;
    cursor->pointer = word.kind == MUX_WORD_NUMBER ? (int)word.value : -1;
    word.value &= chip->framing->number_mask;
    if (word.kind != MUX_WORD_NUMBER || get_width(chip, cursor, word.value))
        return word;
    cursor->pointer = -1;
    return (MuxWord){
        .kind = MUX_WORD_VALUE, .length = word.length, .number = word.value, .last = word.value
    };
}

static MuxWord decode_register_value(const MuxChip *chip, const MuxMessage *message,
                                     const MuxCursor *cursor, uint32_t number)
{
    const unsigned width = get_width(chip, cursor, number);
    return width ? mux_codec_take_word(message, cursor, number, width / 8,
                                       chip->framing->little_endian)
                 : MUX_WORD_ANYWHERE;
}

static MuxWord decode_burst(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor)
{
    if (!message->read && cursor->offset == 0)
        return take_register_number(chip, message, cursor);
    if (cursor->pointer < 0)
        return MUX_WORD_ANYWHERE;
    const MuxFraming *framing = chip->framing;
    const uint32_t flag = (uint32_t)cursor->pointer & framing->increment_flag;
    const uint32_t number = (uint32_t)cursor->pointer & framing->number_mask;
    MuxWord word = decode_register_value(chip, message, cursor, number);
    const uint32_t next =
        flag == framing->increment_flag ? get_next_register_number(framing, number) : number;
    const bool follows = word.kind == MUX_WORD_VALUE && next <= framing->number_mask;
    cursor->pointer = follows ? (int)(next | flag) : -1;

    /* A burst that runs past the chip's last register may wrap around to any earlier register. So
     * it is unknown where this byte went. */
    if (!message->read && cursor->count > 0 && chip->write_all && !chip->has_pages &&
        framing->n_written && number > chip->registers[framing->n_written - 1].number)
        word = (MuxWord){
            .kind = MUX_WORD_UNPLACED, .length = word.length, .number = 0, .last = UINT32_MAX
        };
    return word;
}

static MuxWord decode_register(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor)
{
    if (cursor->assumes_bursts)
        return decode_burst(chip, message, cursor);
    if (!message->read && cursor->offset == 0)
        return take_register_number(chip, message, cursor);
    if (cursor->pointer < 0)
        return MUX_WORD_ANYWHERE;
    const MuxFraming *framing = chip->framing;
    const uint32_t number = (uint32_t)cursor->pointer & framing->number_mask;
    MuxWord word = decode_register_value(chip, message, cursor, number);
    if (framing->wrap)
        return word;
    /* After the first value, it is unknown which register a byte goes to. The description does not
     * say whether the chip increments the register number. */
    if (cursor->count > 0) {
        word.kind = MUX_WORD_UNPLACED;
        word.last = number + (uint32_t)cursor->count * framing->number_step;
        word.number = cursor->count == 1 ? number : word.last;
    }
    if (cursor->offset + word.length == message->length)
        cursor->pointer = -1;
    return word;
}

const MuxCodec mux_codec_register = { .name = "register",
                                      .writes_all = false,
                                      .joins = never_bursts_into_next_register,
                                      .encode = encode,
                                      .decode = decode_register };
const MuxCodec mux_codec_burst = { .name = "burst",
                                   .writes_all = false,
                                   .joins = can_burst_into_next_register,
                                   .encode = encode,
                                   .decode = decode_burst };
