/* What traffic means to a memory. Its state holds none of its contents: only the cell that a read
 * would start at, and whether a write cycle may be running. Pure. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

/* A run of consecutive cells. */
typedef struct {
    uint32_t first;
    size_t count;
} MuxCellRun;

/* Finds the cells that a write names; `count` is 0 if it has only a cell number. `block` is the
 * message's I²C address minus the memory's first address. Returns false if the cell number is
 * incomplete. */
bool mux_memory_parse_write(const MuxMemory *memory, unsigned block, const MuxMessage *message,
                            MuxCellRun *run);
/* The cell that a write reaches `steps` bytes after `first`. */
uint32_t mux_memory_advance_cell_within_page(const MuxMemory *memory, uint32_t first, size_t steps);

/* In the three functions below, `address` is the memory's first I²C address. */

/* Changes `state` as `txn` changed the part. */
void mux_memory_observe(MuxState *state, uint8_t address, const MuxTxn *txn);
/* Appends to `out`, unless that is NULL, what `txn` did: "Writes cells 0x0040 to 0x005f". Returns
 * whether it gave the part something to store. */
bool mux_memory_explain_txn(const MuxState *before, uint8_t address, const MuxTxn *txn,
                            GString *out);
/* Whether `txn` got a NACK only because the memory was busy with a write. That is how a controller
 * waits for the memory, so it is no error. The result is false for any other chip. */
bool mux_memory_is_busy_nack(const MuxState *before, uint8_t address, const MuxTxn *txn);
