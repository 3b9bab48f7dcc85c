/* A chip's status, for the commands that read, decode or place it. */
#pragma once

#include "fields.h"

/* Fails if the chip has none. */
bool mux_status_check(const MuxChip *chip, GError **error);
/* Prints it, or with `json` adds "bytes", "fields" and "unplaced" to that. */
void mux_status_show(GString *json, MuxView view);
