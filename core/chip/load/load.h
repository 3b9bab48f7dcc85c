/* From a description's text to a chip. Only the catalog and the checker need this. */
#pragma once

#include "base/yaml-tree.h"
#include "chip/chip.h"
#include "chip/load/mistake.h"

#define MUX_CHIP_FORMAT 2
#define MUX_PLACEMENTS_FORMAT 2

/* Returns an empty array of MuxMistake, which frees their errors. */
GArray *mux_mistakes_new(void);

/* Loads a chip type from the YAML tree of its description. If there are mistakes, it adds them to
 * `mistakes`, which must start empty, and returns NULL. `placements` is the tree of the user's
 * placements file, or NULL. Loading modifies the description's tree, so a tree can be loaded only
 * once. The result does not point into either tree. Free the result. */
MuxChip *mux_chip_load(MuxYaml *description, const MuxYaml *placements, GArray *mistakes);
/* As mux_chip_load, with values for parameters. `given` maps their ids to plain numbers, which the
 * caller has checked; it may be NULL. */
MuxChip *mux_chip_load_with_parameters(MuxYaml *description, const MuxYaml *placements,
                                       GHashTable *given, GArray *mistakes);
/* Records which file the chip came from. That decides the result of
 * mux_chip_get_id_with_parameters. */
void mux_chip_set_origin(MuxChip *chip, bool is_users, bool replaces_shipped);
/* NULL if `id` is not one of mux_plain_ids. Free the result. */
MuxChip *mux_chip_new_plain(const char *id);
void mux_chip_free(MuxChip *chip);

/* Returns the text of the chip's placements file, in which `field` is at `bits`. If `bits` is NULL,
 * the field's placement is removed. `old` is the root of the present file, or NULL. Free the
 * result. */
char *mux_placements_format_file(const MuxYaml *old, const MuxField *field, const MuxBit *bits,
                                 bool on_simulator, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxChip, mux_chip_free)
