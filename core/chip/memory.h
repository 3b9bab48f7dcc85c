/* How the cells of a memory are addressed on the wire. A cell holds one byte. Pure. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* Returns how many consecutive I²C addresses one chip uses. That is 1, except for some memories. */
unsigned mux_chip_count_addresses_taken(const MuxChip *chip);
/* Whether the part at `own_address` answers at `address`. */
bool mux_chip_answers_at(const MuxChip *chip, uint8_t own_address, uint8_t address);

/* Returns a read of `count` cells from `first` on, for the part at `address`. The cell number is
 * followed by a repeated START and not by a STOP. After a STOP, a memory with one-byte cell numbers
 * would store the second byte as data. Free the result. */
MuxTxn *mux_memory_new_read(const MuxMemory *memory, uint8_t address, uint32_t first, size_t count);
/* Returns a write of `count` cells, which must be at least one and all in one page. Free it. */
MuxTxn *mux_memory_new_write(const MuxMemory *memory, uint8_t address, uint32_t first,
                             const uint8_t *data, size_t count);
