/* Writes readings as CSV, for a spreadsheet or a plotting program. The header looks like "time
 * (s),supply.bus_voltage (V),supply.current (A)", and a row like "0.000000,9.02,0.43". The format
 * does not depend on the locale. The text is appended to a GString, which the caller may empty at
 * any time. Only one thread at a time may use a writer. */
#pragma once

#include "chip/chip.h"

typedef struct MuxReadingsCsv MuxReadingsCsv;

/* Free the result. */
MuxReadingsCsv *mux_readings_csv_new(void);
/* Frees the writer. `csv` may be NULL. */
void mux_readings_csv_free(MuxReadingsCsv *csv);
/* Adds a column with the title "DEVICE.FIELD (UNIT)", and returns its index, from 0. Call it before
 * the header is printed. */
size_t mux_readings_csv_add_column(MuxReadingsCsv *csv, const char *device, const MuxField *field);
void mux_readings_csv_print_header(const MuxReadingsCsv *csv, GString *out);

/* Appends one row. `numbers` has one for each column; NAN leaves the cell empty. `elapsed_ns` is
 * the time since the start, or MUX_READINGS_NO_TIME for an empty cell. */
#define MUX_READINGS_NO_TIME INT64_MIN
void mux_readings_csv_print_row(const MuxReadingsCsv *csv, int64_t elapsed_ns,
                                const double *numbers, GString *out);

/* Adds one reading; call it in time order. The reading joins the current row if it is within
 * MUX_READINGS_ROW_NS of the row's first reading, and its cell is still empty. Otherwise the
 * current row is appended to the output, and a new row begins. mux_readings_csv_finish appends the
 * last row. */
#define MUX_READINGS_ROW_NS (20 * 1000 * 1000)
void mux_readings_csv_add(MuxReadingsCsv *csv, size_t column, int64_t elapsed_ns, double number,
                          GString *out);
void mux_readings_csv_finish(MuxReadingsCsv *csv, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxReadingsCsv, mux_readings_csv_free)
