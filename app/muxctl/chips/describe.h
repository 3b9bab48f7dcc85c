/* Writes a chip's description as JSON. */
#pragma once

#include "fields.h"

/* If a field has more bits than this, its values are not listed one by one. */
#define MUX_MOST_LISTED_BITS 12

/* Adds the chip's short summary to the JSON. Both `muxctl chips` and `muxctl describe` print it. */
void mux_describe_add_summary(GString *json, const MuxChip *chip);
/* Adds the JSON keys that only `muxctl describe` prints. Of the chip's fields, it lists only
 * `fields` (a list of MuxField). */
void mux_describe_add_detail(GString *json, const MuxChip *chip, const GPtrArray *fields);
