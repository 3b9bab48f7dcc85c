/* Settings as they are given on the command line. */
#pragma once

#include "../cli.h"

/* "FIELD=VALUE" words, where "-" stands for such lines on standard input. They may use the labels
 * of the device that `device_text`, a CHIP argument, means. It prints the notes of
 * mux_settings_add. Free the result.
 * `resting` is an empty patch for the chip. Unedited lines that `get` marked as left alone go to it
 * instead: they must not bring optional registers into use. */
MuxPatch *mux_input_parse_settings(MuxCli *cli, const char *device_text, const char *const *words,
                                   MuxPatch *resting, GError **error);
/* For a chip that has those registers in use by now: adds the ones that `patch` lacks. */
void mux_input_wake_settings(MuxPatch *patch, const MuxPatch *resting);
