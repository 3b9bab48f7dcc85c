/* What traffic wrote to a chip that has no description. Pure. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

/* Counts of the writes whose effect is uncertain, and which need a warning. */
typedef struct {
    /* writes of several values, which are assumed to go to consecutive registers */
    size_t n_bursts;
    /* Writes that end within a value, or would run past the last register. The registers that they
     * may have reached become unknown. */
    size_t n_misfits;
} MuxUncertainWrites;

/* Applies to `state`, which is of plain registers, only the writes of `txn` to `address`. Adds the
 * doubtful ones to `doubts`. */
void mux_observe_writes_to_plain_registers(MuxState *state, uint8_t address, const MuxTxn *txn,
                                           MuxUncertainWrites *doubts);
