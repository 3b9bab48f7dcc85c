/* Finds out what the columns of a table of samples hold, from the lines at its top. */
#pragma once

#include "formats/input/infile.h"
#include "formats/input/rows.h"

typedef struct {
    char separator;
    uint64_t first_line; /* the line number of the first row of samples */
    size_t count;
    char *names[MUX_MAX_CELLS];
    /* for each column: true if it has logic levels (0 and 1), and false if it has volts */
    bool is_logic[MUX_MAX_CELLS];

    /* the column with the times; MUX_NO_COLUMN if there is none, and each row is then one tick */
    size_t time_column;
    /* true if the time column counts samples; false if it has times, which are read in ns */
    bool counts_ticks;
    int exponent;       /* the unit of the times is 10^exponent nanoseconds */
    int64_t first_time; /* the first value in the time column */
    double tick_ns, sample_ns;
    int64_t origin_ns;
} MuxSampleColumns;

/* Splits a row like mux_row_split, but drops the instrument's settings that may stand beside the
 * samples. */
void mux_sample_row_split(MuxRow *row, char *line);
/* Parses a voltage, with or without "V". It also accepts an oscilloscope's mark for a sample that
 * is out of range. */
bool mux_parse_volts(const char *cell, double *volts);
/* Whether the row holds samples: it has two or more numbers, and at most one cell of text. */
bool mux_sample_row_is_numbers(const MuxRow *row);
/* Reads the top of the file, and fills in `columns`. Returns false on failure. Clear `columns` in
 * either case. */
bool mux_sample_columns_find(MuxInfile *input, MuxSampleColumns *columns);
void mux_sample_columns_clear(MuxSampleColumns *columns);
