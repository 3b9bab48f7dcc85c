#include "chip/single-write.h"

#include "chip/codec.h"

static bool fits_in_bits(uint32_t number, unsigned bits)
{
    return (uint64_t)number >> bits == 0;
}

bool mux_single_write_encode(const MuxChip *chip, MuxSingleWrite write, GByteArray *out,
                             GError **error)
{
    const MuxFraming *framing = chip->framing;
    if (chip->memory)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the %s is a memory, which has no registers and is busy after each write\n"
                        "Put the bytes in a binary file, and program the memory with that file.",
                        chip->name);
    if (!chip->number_bits || framing->codec == &mux_codec_prefix)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the %s has no register numbers, so a single register cannot be written\n"
                        "Check the chip type, or use a script that has all bytes of each write.",
                        chip->name);
    if (!fits_in_bits(write.number, chip->number_bits))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the register number 0x%x is wider than the %u bits that this chip takes\n"
                        "Choose a chip type with wider register numbers. If the high byte is a "
                        "page, the chip's description needs \"page_register\".",
                        write.number, chip->number_bits);
    const int index = mux_chip_find_register(chip, write.page, write.number & framing->number_mask);
    const bool has_own_width = index >= 0 && framing->codec != &mux_codec_packed;
    const MuxRegister reg = {
        .number = (uint16_t)write.number,
        .width = has_own_width ? chip->registers[index].width : framing->value_bits,
    };
    if (!fits_in_bits(write.value, reg.width))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the value 0x%x is wider than the %u bits of register 0x%02x\n"
                        "Correct the value, or choose a chip type with wider registers.",
                        write.value, reg.width, write.number);
    framing->codec->encode(chip, &reg, 1, &write.value, out);
    return true;
}

bool mux_chip_is_page_register(const MuxChip *chip, uint32_t number)
{
    return chip->has_pages && number == chip->framing->page_register;
}

MuxSingleWrite mux_single_write_for_page(const MuxChip *chip, uint32_t page)
{
    return (MuxSingleWrite){ .number = chip->framing->page_register, .value = page };
}
