#include "model/reading-text.h"

#include "board/limits.h"
#include "log/readings.h"

#include <math.h>

/* A reading always has this many digits, so that a noisy value does not change its width. */
#define DIGITS 4

static bool is_numeric_field(const MuxField *field)
{
    return field->is_range || mux_field_is_measured(field);
}

static char *format_amount(double amount, const char *unit)
{
    static const char *const scalable_units[] = { "V", "A", "W", NULL };
    const bool is_small = amount != 0 && fabs(amount) < 1;
    const bool uses_milli = is_small && g_strv_contains(scalable_units, unit);
    const double scaled = uses_milli ? amount * 1000 : amount;
    const int whole_digits = fabs(scaled) < 1 ? 1 : (int)log10(fabs(scaled)) + 1;
    const bool is_count = !*unit && scaled == floor(scaled);
    const int decimals = is_count || scaled == 0 ? 0 : MAX(DIGITS - whole_digits, 0);
    char format[16], number[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    g_ascii_formatd(number, sizeof number, format, scaled == 0 ? 0 : scaled);
    return g_strconcat(number, *unit ? " " : "", uses_milli ? "m" : "", unit, NULL);
}

char *mux_readings_format(const MuxField *field, double number)
{
    g_return_val_if_fail(field, NULL);
    if (isnan(number))
        return g_strdup("–");
    if (is_numeric_field(field))
        return format_amount(number, mux_reading_unit(field));
    const MuxValue *value = mux_field_decode(field, (uint32_t)number);
    return value ? g_strdup(value->label) : g_strdup_printf("code %.0f", number);
}

bool mux_readings_is_outside_limit(const MuxLimit *limit, double number)
{
    if (!limit || isnan(number))
        return false;
    if (!limit->value)
        return !mux_limit_allows_amount(limit, number);
    if (!is_numeric_field(limit->field))
        return mux_field_decode(limit->field, (uint32_t)number) != limit->value;
    const MuxLimit exact = { .min = limit->value->amount, .max = limit->value->amount };
    return !limit->value->is_number || !mux_limit_allows_amount(&exact, number);
}
