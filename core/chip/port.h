/* Decides which level a pin of a port expander gets when it becomes an output: the level that the
 * user gave it, or else low. Many expanders power on with all level bits high, so a high bit in the
 * state does not prove that the user wants a high pin. These functions therefore take `given`, the
 * settings that the user has sent to the chip so far (or NULL). A reset of a port does not count as
 * a choice of levels. A reset is a patch that sets both the levels and the directions to their
 * power-on values. */
#pragma once

#include "chip/patch.h"

/* For each port that `patch` changes, adds a level for each pin whose level the patch does not set,
 * if that pin is an input in `state` or may become an output. `given` has the settings that were
 * sent so far. */
void mux_ports_add_missing_levels(MuxPatch *patch, const MuxState *state, const MuxPatch *given);
/* Call this after `patch` was sent and merged into `given`, the settings sent so far. The user may
 * have set pin levels that equal the power-on levels. This changes `given`, so that those levels
 * are not later mistaken for a reset of the port. */
void mux_ports_record_levels_set_by_user(MuxPatch *given, const MuxPatch *patch);
/* Call this before merging the patch `later` into `given`. `given` may contain a reset of a port
 * that `later` changes. The high levels of that reset were not the user's choice, so this replaces
 * them with low. */
void mux_ports_replace_power_on_levels_with_low(MuxPatch *given, const MuxPatch *later);
/* Merges the patch `later` into `patch`; neither may have been sent yet. If `patch` resets a port,
 * the high levels of that reset are not kept as if the user had chosen them. mux_patch_merge would
 * keep them. */
void mux_patch_merge_keeping_port_pins_safe(MuxPatch *patch, const MuxPatch *later);

/* Guesses which pin levels the user has chosen, for a caller that has no record of the sent
 * settings. All levels in `state` count as chosen, except in a port whose levels are all at their
 * power-on values. Free the result. */
MuxPatch *mux_ports_guess_pin_levels_chosen_by_user(const MuxState *state);
/* Returns a copy of `state` in which each input pin has the level that it would get on becoming an
 * output. Free the result. */
MuxState *mux_ports_copy_state_with_output_levels(const MuxState *state, const MuxPatch *given);
/* Whether `field` belongs to a port that `patch` resets. */
bool mux_patch_resets_port_of_field(const MuxPatch *patch, const MuxField *field);
