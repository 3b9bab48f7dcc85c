#include "chip/contents.h"

#include "base/error.h"

#define FIRST_MEMORY_ADDRESS 0x50
#define LAST_MEMORY_ADDRESS 0x57

bool mux_chip_may_be_memory(const MuxChip *chip, uint8_t address)
{
    return chip->is_plain && address >= FIRST_MEMORY_ADDRESS && address <= LAST_MEMORY_ADDRESS;
}

bool mux_chip_check_not_memory(const MuxChip *chip, GError **error)
{
    return !chip->memory || mux_fail(error, MUX_ERROR_INPUT,
                                     "The %s is a memory, and its contents are not settings\n"
                                     "muxctl dump saves them, and muxctl program writes them.",
                                     chip->name);
}
