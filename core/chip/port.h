/* The rule of a description's `ports`: a pin that becomes an output has the level that the user
 * gave it, or else low. Pure. A state does not show whether a high level came from the user or from
 * power-on. So these functions take `given`: all settings that the user has sent to the chip, or
 * NULL for none. If a patch sets both the levels and the directions of a port to their power-on
 * values, it counts as a reset. Its levels then do not count as the user's. */
#pragma once

#include "chip/patch.h"

/* For each port that `patch` changes, adds the levels that the patch does not set. This covers the
 * pins that are inputs in `state`, or may be about to become outputs. */
void mux_ports_add_missing_levels(MuxPatch *patch, const MuxState *state, const MuxPatch *given);
/* Call this after `patch` was sent and merged into `given`. It marks the user's levels, so that
 * they are not mistaken for a reset later. */
void mux_ports_record_levels_set_by_user(MuxPatch *given, const MuxPatch *patch);
/* Call this before `later` is merged into `given`. If `given` has a reset of a port that `later`
 * changes, this sets that port's levels in `given` to low. Otherwise the reset's levels would be
 * mistaken for the user's levels. */
void mux_ports_drop_levels_left_by_reset(MuxPatch *given, const MuxPatch *later);
/* Merges `later` into `patch`, when neither is sent yet. Unlike mux_patch_merge, it does not
 * mistake the levels of a reset for the user's levels. */
void mux_patch_merge_dropping_reset_pin_levels(MuxPatch *patch, const MuxPatch *later);

/* For a caller that has only a state: all levels count as given, except those of a port whose
 * levels are as at power-on. Free the result. */
MuxPatch *mux_ports_guess_user_levels(const MuxState *state);
/* Returns `state` with each input pin at the level that it would have as an output. Free the
 * result. */
MuxState *mux_ports_copy_state_with_output_levels(const MuxState *state, const MuxPatch *given);
/* Whether `field` belongs to a port that `patch` resets. */
bool mux_patch_resets_port_of_field(const MuxPatch *patch, const MuxField *field);
