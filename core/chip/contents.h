/* Checks that keep memories out of presets and changes. A memory's contents, such as a serial
 * number, belong to one unit and are not settings. */
#pragma once

#include "chip/chip.h"

/* The longest write cycle of any common EEPROM. */
#define MUX_UNKNOWN_MEMORY_WRITE_US 10000

/* Whether `chip` is plain registers, and `address` is one at which boards usually have an
 * EEPROM. */
bool mux_chip_may_be_memory(const MuxChip *chip, uint8_t address);
/* Fails if the chip is a memory. */
bool mux_chip_check_not_memory(const MuxChip *chip, GError **error);
