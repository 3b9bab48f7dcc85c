/* Parses the FIELD=VALUE settings from the command line or from standard input. */
#pragma once

#include "../cli.h"

/* Parses "FIELD=VALUE" arguments into a patch, and prints any notes about them. The argument "-"
 * reads more settings from standard input. A setting may use the labels of the device
 * `device_text`. Lines that `muxctl get` marked as "left alone", and that the user has not edited,
 * go into the patch `left_alone` instead of the result. That keeps the chip's optional registers
 * unwritten. Free the result. */
MuxPatch *mux_input_parse_settings(MuxCli *cli, const char *device_text, const char *const *words,
                                   MuxPatch *left_alone, GError **error);
/* Optional registers are written all together or not at all. `left_alone` has the settings for
 * optional registers that the user did not edit. If `patch` sets any field in an optional register,
 * this adds those settings to `patch`. */
void mux_input_add_other_optional_fields(MuxPatch *patch, const MuxPatch *left_alone);
