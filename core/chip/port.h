/* Decides which level a pin of a port expander gets when it becomes an output: the level that the
 * user gave it, or else low. Many expanders power on with all level bits high, so a high bit in the
 * state does not prove that the user wants a high pin. These functions therefore take `given`, the
 * settings that the user has sent to the chip so far (or NULL). A reset of a port does not count as
 * a choice of levels. A reset is a patch that sets both the levels and the directions to their
 * power-on values. */
#pragma once

#include "chip/patch.h"

/* Completes `patch`, so that no pin becomes an output with a level that the user did not choose. In
 * each port that the patch changes, it adds a level for each input pin, and each pin that may
 * become an output, unless the patch has one. `given` has the settings that were sent so far. */
void mux_ports_add_missing_levels(MuxPatch *patch, const MuxState *state, const MuxPatch *given);
/* Call this after `patch` was sent and merged into `given`, the record of all sent settings. If the
 * user has chosen pin levels that happen to equal the power-on levels, the record could later be
 * mistaken for a reset of the port. This adjusts `given` to prevent that. */
void mux_ports_record_levels_set_by_user(MuxPatch *given, const MuxPatch *patch);
/* Call this before merging the patch `later` into `given`, the record of all sent settings. If
 * `given` has a reset of a port that `later` changes, the high pin levels from that reset are
 * replaced by low. The user did not choose those levels. */
void mux_ports_replace_power_on_levels_with_low(MuxPatch *given, const MuxPatch *later);
/* Merges the patch `later` into `patch`, before either is sent. It differs from mux_patch_merge
 * only if `patch` resets a port: the high pin levels of that reset are dropped, because the user
 * did not choose them. */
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
