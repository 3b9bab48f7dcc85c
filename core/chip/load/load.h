/* From a description's text to a chip. Only the catalog and the checker need this. */
#pragma once

#include "base/yaml-tree.h"
#include "chip/chip.h"
#include "chip/load/mistake.h"

#define MUX_CHIP_FORMAT 2
#define MUX_PLACEMENTS_FORMAT 2

/* An empty array of MuxMistake, which frees their errors. */
GArray *mux_mistakes_new(void);

/* `placements` is the root of the chip's placements file, or NULL. The description's repeats are
 * written out in its tree, so a tree serves once; the chip keeps neither. Returns NULL if it has
 * added any to `mistakes`, which must start empty. Free the result. */
MuxChip *mux_chip_load(MuxYaml *description, const MuxYaml *placements, GArray *mistakes);
/* As mux_chip_load, with values for parameters. `given` maps their ids to plain numbers, which the
 * caller has checked; it may be NULL. */
MuxChip *mux_chip_load_specialized(MuxYaml *description, const MuxYaml *placements,
                                   GHashTable *given, GArray *mistakes);
/* Records whose description gave the chip, which decides its reference. */
void mux_chip_set_origin(MuxChip *chip, bool is_users, bool replaces_shipped);
/* NULL if `id` is not one of mux_plain_ids. Free the result. */
MuxChip *mux_chip_new_plain(const char *id);
void mux_chip_free(MuxChip *chip);

/* The text of a placements file that holds those of the field's chip, with `field` put at `bits`,
 * or forgotten if that is NULL. `old` is the root of the present file, or NULL. Free the result. */
char *mux_placements_write(const MuxYaml *old, const MuxField *field, const MuxBit *bits,
                           bool on_simulator, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxChip, mux_chip_free)
