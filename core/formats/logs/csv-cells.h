/* Writes and reads the cells of a CSV log. No cell looks like a number, a date or a formula, so a
 * spreadsheet leaves them unchanged. docs/reference/logs.md describes them. */
#pragma once

#include "log/entry.h"

#define MUX_CSV_FORMAT 1
/* A transaction that is too long for one cell continues in the next row. That row has MUX_CSV_MORE
 * in its column `kind`, and MUX_CSV_JOIN marks where the bytes were split. */
#define MUX_CSV_MORE "more"
#define MUX_CSV_JOIN "..."
/* The cell `other_chips` has "CHIP@PATH NAME STATE" for each chip. NAME is percent-encoded. */
#define MUX_CSV_NEXT_CHIP " | "
#define MUX_CSV_NO_NAME "*"
#define MUX_CSV_NO_TIME "unknown"

typedef enum {
    MUX_COLUMN_TIME,
    MUX_COLUMN_KIND,
    MUX_COLUMN_ADDRESS,
    MUX_COLUMN_CHIP,
    MUX_COLUMN_WIRE,
    MUX_COLUMN_OUTCOME,
    MUX_COLUMN_MEANING,
    MUX_COLUMN_NOTE,
    MUX_COLUMN_DURATION,
    MUX_COLUMN_WAIT,
    MUX_COLUMN_GATED,
    MUX_COLUMN_STATE,
    MUX_COLUMN_VIA,
    MUX_COLUMN_DEVICE,
    MUX_COLUMN_AUTHOR,
    MUX_COLUMN_ACTION,
    MUX_COLUMN_TITLE,
    MUX_COLUMN_OTHER_CHIPS,
    MUX_COLUMN_FORMAT, /* this column comes last, so that a truncated row can be detected */
    MUX_N_COLUMNS,
} MuxColumn;

extern const char *const mux_csv_columns[MUX_N_COLUMNS];

/* Appends a time. A wall-clock time looks like "2031-05-04 12:01:07.412000000 UTC", and a duration
 * or a capture's time like "0.001250000 s". ISO 8601 is not written, because Gnumeric would treat
 * it as a date and round it. */
void mux_cell_print_time(int64_t time_ns, GString *out);
bool mux_cell_parse_time(const char *text, int64_t *time_ns);

/* Appends the bus switch channels that lead to a device, such as "0x70:ch2". It appends nothing for
 * the adapter's own segment. */
void mux_cell_print_via(const MuxSegment *via, GString *out);
bool mux_cell_parse_via(const char *text, MuxSegment *via);

/* Appends the `state` cell of a pin's log row, such as "on low sent held at C6". The words are, in
 * order: on or off; the electrical level; how that is known; any of the flags "input", "alarm" and
 * "held"; and where the pin is. */
void mux_cell_print_pin(const MuxPinState *pin, GString *out);
bool mux_cell_parse_pin(const char *name, const char *text, MuxPinState *pin);

/* Appends free text. It adds an apostrophe in front if a spreadsheet would otherwise change the
 * text. */
void mux_cell_print_text(const char *text, GString *out);
/* Removes the apostrophe that mux_cell_print_text may have added. It changes `cell` in place. */
char *mux_cell_parse_text(char *cell);

/* These two functions write and parse the `wire` cell of a log row. It has the transaction in wire
 * notation. If the last byte was cut off, the cell also has its number of clocks. Parsing adds the
 * messages to `txn`, and sets `unstopped` if there is no STOP. */
void mux_cell_print_wire(const MuxTxn *txn, GString *out);
bool mux_cell_parse_wire(const char *text, MuxTxn *txn, GError **error);
