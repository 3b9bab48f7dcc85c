/* The codecs "packed" and "prefix", for chips that take a register number and a value together in
 * one byte or word. The register number is in the top bits. With "packed", all register numbers
 * have the same number of bits. With "prefix", that number of bits differs from register to
 * register. Neither kind of chip can be read. */
#include "chip/codec.h"

static bool can_burst_into_next_register(const MuxChip *chip, size_t index)
{
    return false;
}

static size_t get_word_length_in_bytes(const MuxChip *chip)
{
    return (chip->number_bits + chip->framing->value_bits) / 8U;
}

static void encode_packed(const MuxChip *chip, const MuxRegister *first, size_t count,
                          const uint32_t *values, GByteArray *out)
{
    mux_codec_put_word(out, (uint32_t)first->number << chip->framing->value_bits | values[0],
                       get_word_length_in_bytes(chip), chip->framing->little_endian);
}

static void encode_word_with_register_prefix(const MuxChip *chip, const MuxRegister *first,
                                             size_t count, const uint32_t *values, GByteArray *out)
{
    mux_codec_put_word(out, first->number | values[0], get_word_length_in_bytes(chip),
                       chip->framing->little_endian);
}

static MuxWord decode_packed(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor)
{
    MuxWord word = mux_codec_take_word(message, cursor, 0, get_word_length_in_bytes(chip),
                                       chip->framing->little_endian);
    if (message->read || word.kind == MUX_WORD_UNPLACED || cursor->count > 0)
        return MUX_WORD_ANYWHERE;
    word.number = word.last = word.value >> chip->framing->value_bits;
    word.value -= word.number << chip->framing->value_bits;
    return word;
}

static MuxWord decode_word_with_register_prefix(const MuxChip *chip, const MuxMessage *message,
                                                MuxCursor *cursor)
{
    MuxWord word = mux_codec_take_word(message, cursor, 0, get_word_length_in_bytes(chip),
                                       chip->framing->little_endian);
    if (message->read || word.kind == MUX_WORD_UNPLACED)
        return MUX_WORD_ANYWHERE;
    for (size_t i = 0; i < chip->framing->n_numbered; i++) {
        const MuxRegister *reg = &chip->registers[i];
        if (word.value >> reg->width == (uint32_t)reg->number >> reg->width)
            return (MuxWord){ .kind = MUX_WORD_VALUE,
                              .length = word.length,
                              .number = reg->number,
                              .last = reg->number,
                              .value = word.value - reg->number };
    }
    word.kind = MUX_WORD_NOTHING;
    return word;
}

const MuxCodec mux_codec_packed = { .name = "packed",
                                    .writes_all = false,
                                    .joins = can_burst_into_next_register,
                                    .encode = encode_packed,
                                    .decode = decode_packed };
const MuxCodec mux_codec_prefix = { .name = "prefix",
                                    .writes_all = false,
                                    .joins = can_burst_into_next_register,
                                    .encode = encode_word_with_register_prefix,
                                    .decode = decode_word_with_register_prefix };
