/* Warns when a write has to guess the values of some bits. These functions do no I/O. */
#pragma once

#include "chip/state.h"

/* Returns a warning if `writes` had to guess some bits, and otherwise NULL. A register is always
 * written whole. So if the chip cannot be read and its description is incomplete, the bits outside
 * all fields must be guessed. That may undo another controller's settings. Bits that muxbench has
 * sent before are not guesses. `writes` is a batch for the chip at `address`, whose state is
 * `before`. The warning's second line is the remedy. Free the result. */
char *mux_guesses_describe_bits_outside_fields(const MuxState *before, uint8_t address,
                                               const GPtrArray *writes);
