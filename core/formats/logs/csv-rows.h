/* Reads the rows of a CSV log, oldest first. It also accepts a log that a spreadsheet has saved or
 * sorted. */
#pragma once

#include "formats/input/infile.h"
#include "formats/logs/csv-cells.h"

typedef struct {
    uint64_t line; /* the line of the file at which the row starts */
    /* the cells, as UTF-8 without outer spaces; "" for a column that the file lacks */
    char *cells[MUX_N_COLUMNS];
} MuxCsvRow;

typedef struct MuxCsvRows MuxCsvRows;

/* Whether `line` is a log's row of column names. It changes `line`. */
bool mux_csv_is_header(char *line);

/* Starts reading a CSV log, and reads its header row. A failure is stored in `input->error`. Free
 * the result. */
MuxCsvRows *mux_csv_rows_open(MuxInfile *input);
void mux_csv_rows_free(MuxCsvRows *rows);
/* Returns the next row that is not empty; free it with g_free. Returns NULL at the end, or on
 * failure. */
MuxCsvRow *mux_csv_rows_next(MuxCsvRows *rows);
/* If the file ends in the middle of a row, returns that row's line number. Otherwise it returns
 * 0. */
uint64_t mux_csv_rows_get_truncated_line(const MuxCsvRows *rows);

/* Whether the row only continues the `wire` cell of the row above. */
bool mux_csv_is_continuation(const MuxCsvRow *row);
/* Sets an error that quotes the cell, names its column, and shows `example` as a valid value.
 * Returns false. */
bool mux_csv_fail_cell(MuxInfile *input, const MuxCsvRow *row, MuxColumn column,
                       const char *example);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxCsvRows, mux_csv_rows_free)
