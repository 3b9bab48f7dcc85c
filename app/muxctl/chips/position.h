/* Where a field's bits sit, in words and as JSON. */
#pragma once

#include "../json.h"

#include "chip/chip.h"

/* Returns "register 0x06 bits 2:0". Free the result. */
char *mux_field_format_position(const MuxField *field);
/* Adds the array "bits", the most significant first. */
void mux_field_add_position(GString *json, const MuxField *field);
