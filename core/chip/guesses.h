/* What a write has to guess. Pure. */
#pragma once

#include "chip/state.h"

/* A register is written whole. If it cannot be read, and the description covers only part of the
 * chip, then bits that no field covers are sent as a guess, which may undo what another controller
 * has set. Returns a warning that names those bits, with its remedy on a second line; or NULL if
 * `writes`, a batch for the chip at `address` in the state `before`, guesses at none. Bits that
 * were sent before are no longer a guess. Free the result. */
char *mux_guesses_describe_uncovered(const MuxState *before, uint8_t address,
                                     const GPtrArray *writes);
