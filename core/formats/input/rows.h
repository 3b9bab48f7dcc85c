/* The cells of a table's row, as any program or spreadsheet may have saved it. */
#pragma once

#include "base/error.h"

#define MUX_MAX_CELLS 256 /* further cells are ignored */
#define MUX_NO_COLUMN SIZE_MAX

typedef struct {
    char separator;    /* if 0, the separator is detected for each line */
    bool splits_words; /* a line with no other separator is cut at its spaces */
    char used;         /* the separator of the latest line */
    size_t count;
    char *cells[MUX_MAX_CELLS];
} MuxRow;

/* Cuts `line` into the row's cells, which point into it. */
void mux_row_split(MuxRow *row, char *line);
/* "" if the row has no such column. */
const char *mux_row_get(const MuxRow *row, size_t column);
bool mux_row_is_blank(const MuxRow *row);
/* Returns the first column, from `start` on, whose cell is one of `names`; or MUX_NO_COLUMN.
 * `names` are separated by "|", as in "ack|acknak". Letter case and punctuation are ignored, and so
 * is anything from a bracket on, such as a unit. */
size_t mux_row_find(const MuxRow *row, size_t start, const char *names);

/* Finds the unit in a column's name ("Time [ms]", "time_ns"), as a power of ten of nanoseconds. If
 * there is no unit, it returns false and leaves `exponent` unchanged. */
bool mux_parse_time_unit(const char *name, int *exponent);
/* Parses an ISO 8601 date and time, or a number. A number with no unit counts in 10 ^ `exponent`
 * nanoseconds. */
bool mux_parse_time(const char *text, int exponent, int64_t *time_ns);
