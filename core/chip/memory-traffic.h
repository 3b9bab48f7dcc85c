/* Decodes the traffic of a memory. A memory's state does not include its contents. It has only the
 * cell at which the next read starts, and whether the memory may be busy with a write. These
 * functions do no I/O. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

/* A run of consecutive cells. */
typedef struct {
    uint32_t first;
    size_t count;
} MuxCellRun;

/* Sets `run` to the cells that a write message covers. Its `count` is 0 if the message has only a
 * cell number. `block` is the message's I²C address minus the memory's first address. Returns false
 * if the cell number is incomplete. */
bool mux_memory_parse_write(const MuxMemory *memory, unsigned block, const MuxMessage *message,
                            MuxCellRun *run);
/* Returns the cell that a write reaches `steps` bytes after the cell `first`. A write wraps around
 * at the end of its page. */
uint32_t mux_memory_advance_cell_within_page(const MuxMemory *memory, uint32_t first, size_t steps);

/* In the three functions below, `address` is the memory's first I²C address. */

/* Updates the memory's `state` from `txn`. */
void mux_memory_observe(MuxState *state, uint8_t address, const MuxTxn *txn);
/* Appends what `txn` did to `out`, such as "Writes cells 0x0040 to 0x005f". `out` may be NULL.
 * Returns whether `txn` wrote any data. */
bool mux_memory_explain_txn(const MuxState *before, uint8_t address, const MuxTxn *txn,
                            GString *out);
/* Whether `txn` got a NACK only because the memory was busy with a write. That is not an error;
 * controllers wait for a memory in this way. For a chip that is not a memory, it returns false. */
bool mux_memory_is_busy_nack(const MuxState *before, uint8_t address, const MuxTxn *txn);
