/* A patch: a list of fields and their new values, for one chip type. Fields that it does not name
 * keep the values that the chip has. */
#pragma once

#include "chip/state.h"

typedef struct MuxPatch MuxPatch;

/* Each of these functions returns a new patch, which the caller must free. */

MuxPatch *mux_patch_new(const MuxChip *chip);
/* Returns a patch that sets every field to its power-on value. A reset uses it, and a preset starts
 * from it. The fields in optional registers are left out. So are the fields whose power-on value is
 * unknown and that have no default. */
MuxPatch *mux_patch_new_power_on(const MuxChip *chip);
/* Returns a patch that sets the control fields to their values in `state`. `weakest` is the least
 * certain source to accept; less certain fields are left out. If it is MUX_SOURCE_UNKNOWN, even
 * unknown fields are included, with their last known values. The fields in optional registers are
 * left out, unless those registers are in use. */
MuxPatch *mux_patch_new_from_state(const MuxState *state, MuxSource weakest);
/* Adds to the patch the on or off setting that each input of the any-of-N `route` has in `state`.
 * `weakest` is the least certain source to accept; a less certain input is left out. */
void mux_patch_copy_crosspoints_from_state(MuxPatch *patch, const MuxState *state,
                                           const MuxField *route, MuxSource weakest);
MuxPatch *mux_patch_copy(const MuxPatch *patch);
/* Converts the patch to another description of the chip, by matching the ids of fields and values.
 * Returns NULL with an error if that description lacks one of the ids. */
MuxPatch *mux_patch_convert_to_description(const MuxPatch *patch, const MuxChip *chip,
                                           GError **error);

/* Frees the patch. `patch` may be NULL. */
void mux_patch_free(MuxPatch *patch);
const MuxChip *mux_patch_get_chip(const MuxPatch *patch);
bool mux_patch_equal(const MuxPatch *a, const MuxPatch *b);

/* Adds a setting, and replaces any earlier setting for the same field. Passing a status field or a
 * field of another chip is a programming error; it then returns false. */
bool mux_patch_set(MuxPatch *patch, MuxSetting setting);
/* Adds one setting from text: "f=v", "bus+=ch1" or "bus-=ch1". */
bool mux_patch_parse(MuxPatch *patch, const char *text, GError **error);
/* Adds settings to `patch` so that the register `index` gets `value`. If a field also has bits in
 * other registers, those bits are taken from `state`. Fails and leaves `patch` unchanged if a field
 * would get a prohibited code, or if a bit outside all fields would change. */
bool mux_patch_set_register(MuxPatch *patch, const MuxState *state, size_t index, uint32_t value,
                            GError **error);
void mux_patch_remove(MuxPatch *patch, const MuxField *field);
/* Adds the settings of `later`, which is for the same chip, to `patch`. They replace earlier
 * ones. */
void mux_patch_merge(MuxPatch *patch, const MuxPatch *later);
/* Adds the settings that remove the blockers of the patch's routes, such as a mute. `state` is the
 * chip's present state. A field that the patch already sets is not changed. */
void mux_patch_add_settings_that_clear_blockers(MuxPatch *patch, const MuxState *state);

/* Returns the value that the patch gives the field. Returns NULL if it gives none, or sets only
 * some inputs of a route. */
const MuxValue *mux_patch_get(const MuxPatch *patch, const MuxField *field);
/* Whether the patch has any setting for the field. */
bool mux_patch_sets_field(const MuxPatch *patch, const MuxField *field);
/* Returns the number of settings. They are in the order of the chip's fields. An any-of-N route can
 * have two: a MUX_ADD and a MUX_REMOVE. */
size_t mux_patch_count(const MuxPatch *patch);
MuxSetting mux_patch_nth(const MuxPatch *patch, size_t n);
/* Appends the patch's settings, separated by spaces. A setting contains no space. */
void mux_patch_print(const MuxPatch *patch, GString *out);

/* Returns `state` as it would be after the patch is sent and committed. Nothing is checked. Free
 * the result. */
MuxState *mux_patch_get_resulting_state(const MuxPatch *patch, const MuxState *state);
/* Returns a warning if the patch uses a field whose bit position was found only on the simulator.
 * Otherwise it returns NULL. The warning's second line is the remedy. `known` is the chip's state,
 * or NULL for the power-on state. Free the result. */
char *mux_patch_format_simulated_position_warning(const MuxPatch *patch, const MuxState *known);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxPatch, mux_patch_free)
