/* Loads a chip from the text of its description. Only the catalog and `muxctl check` use this. */
#pragma once

#include "base/yaml-tree.h"
#include "chip/chip.h"
#include "chip/load/mistake.h"

#define MUX_CHIP_FORMAT 2
#define MUX_PLACEMENTS_FORMAT 2

/* Returns an empty array of MuxMistake. The array frees the errors of its items. */
GArray *mux_mistakes_new(void);

/* Loads a chip type from the YAML tree of its description. If there are mistakes, it adds them to
 * `mistakes`, which must start empty, and returns NULL. `placements` is the tree of the user's
 * placements file, or NULL. Loading modifies the description's tree, so a tree can be loaded only
 * once. The result does not point into either tree. Free the result. */
MuxChip *mux_chip_load(MuxYaml *description, const MuxYaml *placements, GArray *mistakes);
/* Does the same as mux_chip_load, and also sets parameters. `given` maps parameter ids to numbers
 * that the caller has checked; it may be NULL. */
MuxChip *mux_chip_load_with_parameters(MuxYaml *description, const MuxYaml *placements,
                                       GHashTable *given, GArray *mistakes);
/* Records whether the chip's description is the user's own, and whether it replaces a shipped one.
 * mux_chip_get_id_with_parameters needs these facts. */
void mux_chip_set_origin(MuxChip *chip, bool is_users, bool replaces_shipped);
/* Creates the plain-registers chip with this id. Returns NULL if `id` is not in mux_plain_ids. Free
 * the result. */
MuxChip *mux_chip_new_plain(const char *id);
void mux_chip_free(MuxChip *chip);

/* Returns the text of the chip's placements file, in which `field` is at `bits`. If `bits` is NULL,
 * the field's placement is removed. `old` is the root of the present file, or NULL. Free the
 * result. */
char *mux_placements_format_file(const MuxYaml *old, const MuxField *field, const MuxBit *bits,
                                 bool on_simulator, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxChip, mux_chip_free)
