/* Prints a chip's status. Several commands share this code. */
#pragma once

#include "fields.h"

/* Fails if the chip has no status. */
bool mux_require_chip_has_status(const MuxChip *chip, GError **error);
/* Prints the status. If `json` is not NULL, adds "bytes", "fields" and "unplaced" to `json`
 * instead. */
void mux_status_show(GString *json, MuxView view);
