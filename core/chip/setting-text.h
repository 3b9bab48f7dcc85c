/* Splits the text of one setting into its parts. It does not look up the field or the value. */
#pragma once

#include "chip/chip.h"

/* Splits "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS" into its two sides, and sets `op`. Free
 * the result. */
GStrv mux_setting_split_text(const MuxChip *chip, const char *text, MuxOperator *op,
                             GError **error);
/* Fails if `op` cannot be used with the field. Only an any-of-N route allows += and -=. */
bool mux_field_check_operator(const MuxField *field, MuxOperator op, GError **error);
