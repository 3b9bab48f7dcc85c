/* Warns of the harm in mistaking one chip for another at the same address. To read a register, its
 * number is written first. A chip that has no register numbers takes that byte as a setting.
 * Pure. */
#pragma once

#include "chip/chip.h"

/* Warns that reading the chip at `address` as `chosen` would change it, if it is really another of
 * `chips` (of MuxChip). A NULL `chosen` stands for any of `chips` that can be at that address.
 * Returns one sentence, or NULL if there is no such risk. Free the result. */
char *mux_warn_if_read_could_change_other_chip(const GPtrArray *chips, uint8_t address,
                                               const MuxChip *chosen);
