/* A chip's description as JSON. */
#pragma once

#include "fields.h"

/* If a field has more bits than this, its values are not listed one by one. */
#define MUX_MOST_LISTED_BITS 12

/* Adds the members that `chips` and `describe` share. */
void mux_describe_add_summary(GString *json, const MuxChip *chip);
/* Adds the members that only `describe` has. Lists only `fields` (of MuxField, control or
 * status). */
void mux_describe_add_detail(GString *json, const MuxChip *chip, const GPtrArray *fields);
