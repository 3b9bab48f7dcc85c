#include "chip/quantity.h"

#include "base/words.h"
#include "chip/parameters.h"
#include "chip/values.h"

#include <math.h>

/* A small margin, so that a rounding error cannot turn a whole code into the next lower code. */
#define ROUNDING 1e-6

const MuxQuantity *mux_field_get_quantity(const MuxField *field)
{
    g_return_val_if_fail(field, NULL);
    return field->values->quantity;
}

const MuxField *mux_chip_find_quantity_field(const MuxChip *chip, const char *id)
{
    g_return_val_if_fail(chip && id, NULL);
    g_autofree char *normal = mux_id_normalize(id);
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxQuantity *quantity = mux_field_get_quantity(&chip->fields[i]);
        if (quantity && g_str_equal(quantity->id, normal))
            return &chip->fields[i];
    }
    return NULL;
}

/* Formats the physical amount with three significant digits. The amount is calculated from an
 * integer code and is seldom a round number, so more digits would only be noise. */
static char *describe_amount(const MuxQuantity *quantity, double amount)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(digits, sizeof digits, "%.3g", amount);
    const MuxParameter rounded = { .unit = quantity->unit, .value = g_ascii_strtod(digits, NULL) };
    return mux_parameter_describe(&rounded);
}

char *mux_quantity_describe(const MuxField *field, const MuxValue *value)
{
    const MuxQuantity *quantity = mux_field_get_quantity(field);
    g_return_val_if_fail(quantity && value, NULL);
    if (value->code == 0)
        return g_strdup("not set");
    return describe_amount(quantity, quantity->dividend / value->code);
}

const MuxValue *mux_quantity_parse(const MuxField *field, const char *text, GPtrArray *notes,
                                   GError **error)
{
    const MuxQuantity *quantity = mux_field_get_quantity(field);
    g_return_val_if_fail(quantity && text, NULL);
    const MuxParameter allowed = {
        .id = quantity->id,
        .unit = quantity->unit,
        .min = 0,
        .max = quantity->dividend,
    };
    double amount = 0;
    if (!mux_parameter_parse(&allowed, text, &amount, error))
        return NULL;
    if (amount == 0) {
        mux_fail(error, MUX_ERROR_INPUT, "%s cannot be 0\nGive a larger amount.", quantity->id);
        return NULL;
    }

    /* Round the code down. The chip's measuring range grows as the code gets smaller, so the range
     * then still includes the value that the user asked for. */
    const double code =
        MIN(floor(quantity->dividend / amount + ROUNDING), mux_mask_of_low_bits(field->width));
    if (notes && amount > quantity->saturates_at * (1 + ROUNDING)) {
        g_autofree char *most = describe_amount(quantity, quantity->saturates_at);
        g_ptr_array_add(notes, g_strdup_printf("%s: this chip can measure at most %s, and reports "
                                               "any larger amount as that maximum",
                                               quantity->label, most));
    }
    return mux_field_decode(field, (uint32_t)code);
}
