/* Splits a row of a text table into cells. It accepts the separators and quotes of common
 * spreadsheets. */
#pragma once

#include "base/error.h"

#define MUX_MAX_CELLS                                                          \
    256 /* the maximum number of cells in a row; any further cells are ignored \
         */
#define MUX_NO_COLUMN SIZE_MAX

typedef struct {
    char separator;    /* if 0, the separator is detected for each line */
    bool splits_words; /* if true, a line with no other separator is split at its spaces */
    char used;         /* the separator that was used for the last line */
    size_t count;
    char *cells[MUX_MAX_CELLS];
} MuxRow;

/* Splits `line` into the row's cells. The cells point into `line`, which is changed. */
void mux_row_split(MuxRow *row, char *line);
/* Returns the text of one cell, or "" if the row has no such column. */
const char *mux_row_get(const MuxRow *row, size_t column);
bool mux_row_is_blank(const MuxRow *row);
/* Returns the first column, from `start` on, whose cell is one of `names`; or MUX_NO_COLUMN.
 * `names` are separated by "|", as in "ack|acknak". Letter case and punctuation are ignored, and so
 * is anything from a bracket on, such as a unit. */
size_t mux_row_find_column_by_name(const MuxRow *row, size_t start, const char *names);

/* Finds the time unit in a column's name, such as "Time [ms]" or "time_ns". It sets `exponent` so
 * that the unit is 10^exponent nanoseconds. If there is no unit, it returns false and leaves
 * `exponent` unchanged. */
bool mux_parse_time_unit(const char *name, int *exponent);
/* Parses a time: an ISO 8601 date and time, or a number. If the number has no unit, its unit is
 * 10^exponent nanoseconds. */
bool mux_parse_time(const char *text, int exponent, int64_t *time_ns);
