/* Settings as they are given on the command line. */
#pragma once

#include "../cli.h"

/* Parses "FIELD=VALUE" words into a patch. The word "-" reads such lines from standard input. The
 * settings may use the labels of the device `device_text`. It prints the notes of mux_settings_add.
 * `get` marks the fields of unused optional registers as "left alone". If such a line is unedited,
 * it goes to the empty patch `left_alone` instead, so that those registers stay unused. Free the
 * result. */
MuxPatch *mux_input_parse_settings(MuxCli *cli, const char *device_text, const char *const *words,
                                   MuxPatch *left_alone, GError **error);
/* Adds the settings of `left_alone` that `patch` lacks, if the chip's optional registers are now in
 * use. */
void mux_input_complete_optional_registers(MuxPatch *patch, const MuxPatch *left_alone);
