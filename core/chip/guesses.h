/* Warns when a write has to guess the values of some bits. These functions do no I/O. */
#pragma once

#include "chip/state.h"

/* A register is always written whole. If it cannot be read and the description is incomplete, the
 * bits that no field covers must be guessed. That may undo another controller's settings. This
 * returns a warning if `writes` contain such a guess, and otherwise NULL. Bits that muxbench has
 * sent before do not count. `writes` is a batch for the chip at `address`, whose state is `before`.
 * The warning's second line is the remedy. Free the result. */
char *mux_guesses_describe_bits_outside_fields(const MuxState *before, uint8_t address,
                                               const GPtrArray *writes);
