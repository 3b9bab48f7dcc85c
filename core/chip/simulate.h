/* Simulates a chip from its description. The chip's registers are kept in a MuxState from
 * mux_state_new(chip, MUX_SOURCE_SENT); only its values are used. `inputs` has the simulated
 * outside signals, as a table from a status input's id to a value's id. An input that is not in the
 * table has its field's `normal` value. Plain registers auto-increment in a burst, as most real
 * chips do. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

/* A signal that the user can change on a simulated chip. */
typedef struct {
    char *id, *label;
    const MuxField *field; /* the status field that reports this signal */
} MuxStatusInput;

/* Returns the chip's inputs (a list of MuxStatusInput). Unref the result. */
GArray *mux_simulate_list_status_inputs(const MuxChip *chip);

/* Simulates the chip for one I²C message: it stores the bytes of a write, or fills in the bytes of
 * a read. It does not set the message's acknowledges. To simulate a NACK, pass only the bytes
 * before it. If a read or an action clears a latched signal, that signal is removed from `inputs`.
 * Returns false if the chip would not acknowledge its address. */
bool mux_simulate_message(MuxState *state, GHashTable *inputs, MuxMessage *message);

/* Whether the simulated bus switch has the channel with this id on. Call it before a transaction's
 * first message, because a write to the switch takes effect only at the STOP. */
bool mux_simulate_is_channel_on(const MuxState *state, const char *channel);
