/* Checks a chip's state against the prohibitions in its description. The check is made for one
 * register at a time, at the moment when its new value takes effect. */
#pragma once

#include "chip/state.h"

/* Whether the register `index` could be part of a prohibited state. Only a value that was read
 * counts as certain. A value that was sent may be back at its power-on value, after an unnoticed
 * loss of power. Any other register may have any value. */
bool mux_safety_register_may_be_prohibited(const MuxState *state, size_t index);
/* If the register `index` is part of a prohibited state, returns a text that explains it. Otherwise
 * it returns NULL. An unknown register is checked with its last known value, unless `skip_unknown`
 * is set. Free the result. */
char *mux_safety_explain_prohibited_register(const MuxState *state, size_t index,
                                             bool skip_unknown);

/* Sets `related` to true for each register that shares a field or a prohibition with the register
 * `index`. */
void mux_safety_mark_related_registers(const MuxChip *chip, size_t index, bool *related);
/* Returns a mask of the bits in register `index` that appear in a prohibition together with bits of
 * another register. */
uint32_t mux_safety_get_bits_in_cross_register_rules(const MuxChip *chip, size_t index);
