#include "board/limits.h"

#include <math.h>

/* A small tolerance, so that rounding cannot fail a reading that is exactly at a limit. */
#define TOLERANCE 1e-9

const MuxLimit *mux_board_find_limit(const MuxBoard *board, const MuxPath *path,
                                     const MuxField *field)
{
    g_return_val_if_fail(board && path && field, NULL);
    for (size_t i = 0; i < board->limits->len; i++) {
        const MuxLimit *limit = board->limits->pdata[i];
        const bool is_same_field = g_str_equal(limit->field->id, field->id) &&
                                   g_str_equal(limit->field->chip->id, field->chip->id);
        if (is_same_field && mux_path_equal(&limit->device->device->path, path))
            return limit;
    }
    return NULL;
}

bool mux_limit_allows_amount(const MuxLimit *limit, double amount)
{
    g_return_val_if_fail(limit && !limit->value, false);
    const double margin = fabs(amount) * TOLERANCE;
    return amount + margin >= limit->min && amount - margin <= limit->max;
}

/* Returns "8.5 V". Free the result. */
static char *format_amount(double amount, const char *unit)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    return g_strjoin(" ", g_ascii_formatd(number, sizeof number, "%.9g", amount), unit, NULL);
}

char *mux_limit_describe(const MuxLimit *limit)
{
    g_return_val_if_fail(limit, NULL);
    if (limit->value)
        return g_strdup(limit->value->label);
    g_autofree char *min = format_amount(limit->min, limit->field->unit);
    g_autofree char *max = format_amount(limit->max, limit->field->unit);
    if (isinf(limit->min))
        return g_strconcat("at most ", max, NULL);
    if (isinf(limit->max))
        return g_strconcat("at least ", min, NULL);
    return g_strdup_printf("from %s to %s", min, max);
}
