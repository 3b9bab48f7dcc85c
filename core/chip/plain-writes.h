/* Works out which registers were written, for a chip that has no description. These functions do no
 * I/O. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

/* The numbers of writes whose effect is uncertain. The user gets a warning about them. */
typedef struct {
    /* writes of several values, which are assumed to go to consecutive registers */
    size_t n_bursts;
    /* Writes that end in the middle of a value, or go past the last register. The registers that
     * they may have changed become unknown. */
    size_t n_misfits;
} MuxUncertainWrites;

/* Applies the writes of `txn` to `state`, which must be for plain registers at `address`. Reads are
 * ignored. Uncertain writes are counted in `doubts`. */
void mux_observe_writes_to_plain_registers(MuxState *state, uint8_t address, const MuxTxn *txn,
                                           MuxUncertainWrites *doubts);
