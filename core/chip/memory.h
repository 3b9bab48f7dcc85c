/* Builds the transactions that read and write a memory's cells. A cell holds one byte. These
 * functions do no I/O. */
#pragma once

#include "chip/chip.h"
#include "i2c/txn.h"

/* Returns how many consecutive I²C addresses one chip uses. That is 1, except for some memories. */
unsigned mux_chip_count_addresses_taken(const MuxChip *chip);
/* Whether a chip whose first address is `own_address` also answers at `address`. */
bool mux_chip_answers_at(const MuxChip *chip, uint8_t own_address, uint8_t address);

/* Returns a transaction that reads `count` cells, starting at `first`, from the memory at
 * `address`. It sends a repeated START after the cell number, and no STOP. With a STOP, a smaller
 * memory that expects a one-byte cell number would store the second byte as data. Free the
 * result. */
MuxTxn *mux_memory_new_read(const MuxMemory *memory, uint8_t address, uint32_t first, size_t count);
/* Returns a write of `count` cells, which must be at least one and all in one page. Free it. */
MuxTxn *mux_memory_new_write(const MuxMemory *memory, uint8_t address, uint32_t first,
                             const uint8_t *data, size_t count);
