/* The rows of a CSV log, oldest first, as any spreadsheet may have saved them. */
#pragma once

#include "formats/input/infile.h"
#include "formats/logs/csv-cells.h"

typedef struct {
    uint64_t line;              /* the line of the file at which the row starts */
    char *cells[MUX_N_COLUMNS]; /* trimmed UTF-8; "" for a column that the file lacks */
} MuxCsvRow;

typedef struct MuxCsvRows MuxCsvRows;

/* Whether `line` is a log's row of column names. It changes `line`. */
bool mux_csv_is_header(char *line);

/* Reads up to the row of names. Failures go to the input's `error`. Free the result. */
MuxCsvRows *mux_csv_rows_open(MuxInfile *input);
void mux_csv_rows_free(MuxCsvRows *rows);
/* Returns the next row that is not empty; free it with g_free. Returns NULL at the end, or on
 * failure. */
MuxCsvRow *mux_csv_rows_next(MuxCsvRows *rows);
/* Returns the line of the last row if the file ends within that row, or else 0. */
uint64_t mux_csv_rows_get_truncated_line(const MuxCsvRows *rows);

/* Whether the row continues the wire cell of the one above. */
bool mux_csv_is_continuation(const MuxCsvRow *row);
/* Fails with the cell, its column, and an `example` of what it should be. Returns false. */
bool mux_csv_fail_cell(MuxInfile *input, const MuxCsvRow *row, MuxColumn column,
                       const char *example);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxCsvRows, mux_csv_rows_free)
