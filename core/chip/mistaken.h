/* Warns when reading a chip could change it, because it may be another chip than the user thinks. A
 * register read first writes the register's number. A chip with no register numbers takes that byte
 * as a setting. */
#pragma once

#include "chip/chip.h"

/* Returns a warning if reading the chip at `address` as the type `chosen` could change it, in case
 * it is really another of `chips` (of MuxChip). If `chosen` is NULL, every chip in `chips` that can
 * have this address is considered. Returns NULL if there is no risk. Free the result. */
char *mux_warn_if_read_could_change_other_chip(const GPtrArray *chips, uint8_t address,
                                               const MuxChip *chosen);
