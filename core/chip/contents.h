/* A memory's contents belong to one unit, and are not settings. These checks keep them out of
 * presets and changes. Pure. */
#pragma once

#include "chip/chip.h"

/* The longest write cycle of any common EEPROM. */
#define MUX_UNKNOWN_MEMORY_WRITE_US 10000

/* Whether these are plain registers at one of the addresses where most boards have an EEPROM. */
bool mux_chip_may_be_memory(const MuxChip *chip, uint8_t address);
/* Fails if the chip is a memory. */
bool mux_chip_check_not_memory(const MuxChip *chip, GError **error);
