/* Prints the board's connectors and links at one chip, as lines or as JSON. */
#pragma once

#include "../cli.h"

/* Returns "DEVICE.INPUT". If two blocks have an input with that id, it returns
 * "DEVICE.BLOCK.INPUT". Free the result. */
char *mux_wiring_format_input(MuxChipInput at);
/* Returns "DEVICE.ROUTE". Free the result. */
char *mux_wiring_format_output(MuxChipOutput at);
/* Prints what feeds each input of `device`, and where each of its outputs goes. If `json` is not
 * NULL, adds the objects "fed_by" and "goes_to" to `json` instead. */
void mux_wiring_show(GString *json, const MuxBoard *board, const MuxBoardDevice *device);
