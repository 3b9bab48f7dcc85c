/* Checks a chip's state against the prohibitions in its description. Pure. The check is made for
 * one register at a time, at the moment when its new value takes effect. */
#pragma once

#include "chip/state.h"

/* Whether register `index` could be part of a prohibited state. This allows for doubt: a value that
 * was read is certain; a value that was sent may be back at power-on after an unnoticed loss of
 * power; any other register may have any value. */
bool mux_safety_register_may_be_prohibited(const MuxState *state, size_t index);
/* Returns what is prohibited about register `index` in the state, or NULL. Unknown registers count
 * with their last values, unless `skip_unknown`. Free the result. */
char *mux_safety_explain_prohibited_register(const MuxState *state, size_t index,
                                             bool skip_unknown);

/* Sets the flag of each register that shares a field or a rule with `index`. */
void mux_safety_flag_related_registers(const MuxChip *chip, size_t index, bool *related);
/* Returns a mask of the bits in register `index` that appear in a prohibition together with bits of
 * another register. */
uint32_t mux_safety_get_bits_in_cross_register_rules(const MuxChip *chip, size_t index);
