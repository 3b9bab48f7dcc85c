#include "bench/memory-data.h"

#define PLAIN_DEFAULT_COUNT 256
#define MOST_CELLS (1u << 20)

MuxDump *mux_dump_new(MuxCellRange range, uint8_t value_bits)
{
    MuxDump *dump = g_new(MuxDump, 1);
    *dump = (MuxDump){ .range = range,
                       .value_bits = value_bits,
                       .cells = g_new0(MuxDumpCell, range.count) };
    return dump;
}

void mux_dump_free(MuxDump *dump)
{
    if (dump)
        g_free(dump->cells);
    g_free(dump);
}

GBytes *mux_dump_get_bytes(const MuxDump *dump)
{
    GByteArray *bytes = g_byte_array_new();
    for (size_t i = 0; i < dump->range.count; i++) {
        for (int shift = dump->value_bits - 8; shift >= 0; shift -= 8) {
            const uint8_t byte = (uint8_t)(dump->cells[i].value >> shift);
            g_byte_array_append(bytes, &byte, 1);
        }
    }
    return g_byte_array_free_to_bytes(bytes);
}

bool mux_dump_find_cell(const MuxChip *chip, size_t index, uint32_t *cell)
{
    const MuxRegister *reg = &chip->registers[index];
    *cell = (uint32_t)reg->page << chip->number_bits | reg->number;
    return reg->readable && reg->width && !reg->hidden && !reg->is_status_byte;
}

/* Returns the number after the last cell that can be read, or 0 if no cell can be read. */
static uint32_t find_end_of_readable_cells(const MuxChip *chip)
{
    if (chip->memory)
        return chip->memory->size;
    uint32_t cell = 0;
    for (size_t i = chip->n_registers; i-- > 0;)
        if (mux_dump_find_cell(chip, i, &cell))
            return cell + 1;
    return 0;
}

bool mux_dump_resolve_cell_range(const MuxChip *chip, MuxCellRange *range, GError **error)
{
    const uint32_t end = find_end_of_readable_cells(chip);
    if (!end)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The %s has no registers that can be read, so there is nothing to dump\n"
                        "Look at the settings that were sent to the chip instead.",
                        chip->name);
    if (!range->count)
        *range = (MuxCellRange){ .first = 0, .count = chip->is_plain ? PLAIN_DEFAULT_COUNT : end };
    if (range->first >= end || range->count > end - range->first)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The range goes past the end: the last %s of the %s is 0x%02x\n"
                        "Choose a range that ends there or earlier.",
                        chip->memory ? "cell" : chip->register_noun, chip->name, end - 1);
    return range->count <= MOST_CELLS ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "The %s has too many register numbers for one dump\n"
                    "Choose a range of at most %u registers.",
                    chip->name, MOST_CELLS);
}

void mux_program_result_free(MuxProgramResult *programming)
{
    if (programming)
        g_free(programming->backup);
    g_free(programming);
}

bool mux_program_check_data_fits_memory(const MuxChip *chip, uint32_t offset, size_t length,
                                        GError **error)
{
    if (!chip->memory)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The %s is not a memory, so it cannot be programmed\n"
                        "If the chip is an EEPROM, give its type as the chip, such as 24c02.",
                        chip->name);
    if (!length)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "There are no bytes to program\nChoose a file that is not empty.");
    const uint32_t size = chip->memory->size;
    return (offset < size && length <= size - offset) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "%zu bytes at the offset 0x%02x do not fit into the %s, which has %u bytes\n"
                    "Check the file, the offset and the chip type. Nothing was written.",
                    length, offset, chip->name, size);
}
