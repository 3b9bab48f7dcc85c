/* Describes which register bits a field has, as text and as JSON. */
#pragma once

#include "../json.h"

#include "chip/chip.h"

/* Returns "register 0x06 bits 2:0". Free the result. */
char *mux_field_format_position(const MuxField *field);
/* Adds the JSON array "bits", with the most significant bit first. */
void mux_field_add_position(GString *json, const MuxField *field);
