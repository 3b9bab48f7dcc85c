/* Warns when reading a chip could change it, because it may be another chip than the user thinks. A
 * register read first writes the register's number. A chip with no register numbers takes that byte
 * as a setting. */
#pragma once

#include "chip/chip.h"

/* A register read first writes the register number, and another type of chip could take that byte
 * as a setting. This returns a warning if one of `chips` (a list of MuxChip) can have `address`,
 * and would be changed by the reads for the type `chosen`. If `chosen` is NULL, every chip in
 * `chips` that can have this address is considered. Returns NULL if there is no risk. Free the
 * result. */
char *mux_warn_if_read_could_change_other_chip(const GPtrArray *chips, uint8_t address,
                                               const MuxChip *chosen);
