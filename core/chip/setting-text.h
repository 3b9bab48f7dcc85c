/* The syntax of one setting as text. It does not look up the field or the value. */
#pragma once

#include "chip/chip.h"

/* The two sides of "FIELD=VALUE", "ROUTE+=INPUTS" or "ROUTE-=INPUTS". Free the result. */
GStrv mux_setting_split_text(const MuxChip *chip, const char *text, MuxOperator *op,
                             GError **error);
/* Fails if the field does not take that operator. */
bool mux_field_check_operator(const MuxField *field, MuxOperator op, GError **error);
