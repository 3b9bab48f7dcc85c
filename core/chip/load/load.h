/* From a description's YAML to a chip. Only the catalog needs this. */
#pragma once

#include "base/yaml-tree.h"
#include "chip/chip.h"

#define MUX_CHIP_FORMAT 1
#define MUX_PLACEMENTS_FORMAT 1

/* `placements` is the root of the chip's placements file, or NULL. The chip keeps neither tree. */
MuxChip *mux_chip_load(const MuxYaml *description, const MuxYaml *placements, GError **error);
void mux_chip_free(MuxChip *chip);

/* The text of a placements file that holds those of `chip`, with `field` put at `bits`, or
 * forgotten if that is NULL. Free the result. */
char *mux_placements_write(const MuxChip *chip, const MuxField *field, const MuxBit *bits,
                           bool on_simulator, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxChip, mux_chip_free)
