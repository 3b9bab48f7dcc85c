/* How a board's connectors and links meet one chip, as lines and as JSON. */
#pragma once

#include "../cli.h"

/* Returns "DEVICE.INPUT", or "DEVICE.BLOCK.INPUT" where two blocks have that id. Free the result.
 */
char *mux_wiring_format_input(MuxChipInput at);
/* Returns "DEVICE.ROUTE". Free the result. */
char *mux_wiring_format_output(MuxChipOutput at);
/* Prints what feeds each input of `device`, and where each of its outputs goes. With `json`, it
 * adds them to that as the objects "fed_by" and "goes_to". */
void mux_wiring_show(GString *json, const MuxBoard *board, const MuxBoardDevice *device);
