/* Chips and settings as they are given on the command line. */
#pragma once

#include "../cli.h"

/* "FIELD=VALUE" words, where "-" stands for such lines on standard input. A field that is given two
 * values is an error. Of MuxSetting, in order. Unref it.
 * Unedited lines that `get` marked as left alone go to `resting` instead: they must not bring
 * optional registers into use. */
GArray *mux_input_parse_settings(const MuxChip *chip, const char *const *words, GArray *resting,
                                 GError **error);
/* For a chip that has those registers in use by now: adds the ones that `settings` lacks. */
void mux_input_wake_settings(GArray *settings, const GArray *resting);

/* Connects and adds the chip to the bench, which owns the result. */
const MuxDevice *mux_input_attach(MuxCli *cli, const MuxChip *chip, int address, GError **error);
