/* Lets the user give a physical amount in place of a field's raw code. For example, the user gives
 * the largest current for an INA226, and its calibration field gets the matching word. Only the
 * code is stored and sent. */
#pragma once

#include "chip/chip.h"

typedef struct MuxQuantity {
    char *id, *label, *unit;
    double dividend; /* the amount equals this number divided by the field's code */
    /* the largest amount that the chip can measure with any code; or infinity */
    double saturates_at;
} MuxQuantity;

/* Returns the physical quantity, such as a maximum current, by which the user can set `field`.
 * Returns NULL if there is none. */
const MuxQuantity *mux_field_get_quantity(const MuxField *field);
/* Returns the control field whose quantity has this id, or NULL. */
const MuxField *mux_chip_find_quantity_field(const MuxChip *chip, const char *id);

/* Returns the value of `field` that sets the chip's measuring range to at least the amount in
 * `text`, such as "500 mA". If the chip cannot measure that much, a note is added to `notes`; free
 * it with g_free. `notes` may be NULL. */
const MuxValue *mux_quantity_parse(const MuxField *field, const char *text, GPtrArray *notes,
                                   GError **error);
/* Returns the amount that `value` gives, as a text such as "500 mA" or "not set". Free the
 * result. */
char *mux_quantity_describe(const MuxField *field, const MuxValue *value);
