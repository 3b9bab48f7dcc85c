/* What a write has to guess. Pure. */
#pragma once

#include "chip/state.h"

/* Returns a warning if `writes` guess at bits that no field covers, or else NULL. A register is
 * always written whole. If it cannot be read and the description is incomplete, those bits are
 * guessed, which may undo what another controller has set. Bits that were sent before are no longer
 * a guess. `writes` is a batch for the chip at `address` in the state `before`. The warning has its
 * remedy on a second line. Free the result. */
char *mux_guesses_describe_bits_outside_fields(const MuxState *before, uint8_t address,
                                               const GPtrArray *writes);
