/* The "block" codec: a write sends every register in order, with no register number. */
#include "chip/codec.h"

static bool can_burst_into_next_register(const MuxChip *chip, size_t index)
{
    return true;
}

static void encode(const MuxChip *chip, const MuxRegister *first, size_t count,
                   const uint32_t *values, GByteArray *out)
{
    if (!values)
        return;
    for (size_t i = 0; i < count; i++)
        mux_codec_put_word(out, values[i], first[i].width / 8, chip->framing->little_endian);
}

static MuxWord decode(const MuxChip *chip, const MuxMessage *message, MuxCursor *cursor)
{
    const MuxFraming *framing = chip->framing;
    const size_t index = framing->wrap ? cursor->count % framing->wrap : cursor->count;
    if (index >= framing->n_numbered)
        return MUX_WORD_ANYWHERE;
    return mux_codec_take_word(message, cursor, (uint32_t)index, chip->registers[index].width / 8,
                               framing->little_endian);
}

const MuxCodec mux_codec_block = { .name = "block",
                                   .writes_all = true,
                                   .joins = can_burst_into_next_register,
                                   .encode = encode,
                                   .decode = decode };
