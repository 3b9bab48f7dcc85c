/* Chips and settings as they are given on the command line. */
#pragma once

#include "../cli.h"

/* "FIELD=VALUE" words, where "-" stands for such lines on standard input. A field that is given two
 * values is an error. Of MuxSetting, in order. Unref it. */
GArray *mux_input_parse_settings(const MuxChip *chip, const char *const *words, GError **error);

/* Connects and adds the chip to the bench, which owns the result. */
const MuxDevice *mux_input_attach(MuxCli *cli, const MuxChip *chip, int address, GError **error);
