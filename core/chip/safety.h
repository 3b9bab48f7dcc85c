/* What a description prohibits, judged one register at a time, as bytes reach a chip. Pure. */
#pragma once

#include "chip/state.h"

/* Whether register `index` could be part of a prohibited state, if the bits set in `vague` may be
 * anything and the others are as in `bytes`. */
bool mux_safety_is_at_risk(const MuxChip *chip, const uint8_t *bytes, const uint8_t *vague,
                           size_t index);

/* What is prohibited about register `index`, and why; NULL if nothing. Rules that involve a
 * register flagged in `unknown` (which may be NULL) are passed over. Free the result. */
char *mux_safety_describe(const MuxChip *chip, const uint8_t *bytes, const bool *unknown,
                          size_t index);

/* Flags the registers that a rule ties to register `index`. */
void mux_safety_flag_related(const MuxChip *chip, size_t index, bool *related);
/* The bits of register `index` that a rule can weigh against another register's. */
uint8_t mux_safety_get_tied_bits(const MuxChip *chip, size_t index);
