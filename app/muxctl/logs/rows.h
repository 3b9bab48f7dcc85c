/* What `log` and `listen` share: their --chip, --format and --glitch, and printing a log's rows. */
#pragma once

#include "../cli.h"

#define MUX_ROWS_CHIP_HELP "explain this chip's traffic in field names; may be repeated"
#define MUX_ROWS_FORMAT_HELP "text (the default), or wire for the bytes alone"

typedef enum { MUX_ROWS_TEXT, MUX_ROWS_WIRE, MUX_ROWS_JSON } MuxRowStyle;

typedef struct {
    MuxCli *cli;
    MuxRowStyle style;
    uint64_t transactions, gaps;
    int64_t previous_ns;
    /* For each address: true if a chip answered there, and the user did not say which chip it
     * is. */
    bool nameless[MUX_N_ADDRESSES];
} MuxRows;

/* Checks `format`, which may be NULL. */
bool mux_rows_init(MuxRows *rows, MuxCli *cli, const char *format, GError **error);
/* Reads the argument of --glitch. If that is NULL, `glitch_ns` stays as it is. */
bool mux_parse_glitch_option(const char *glitch, int64_t *glitch_ns, GError **error);
/* Counts the entry and prints it to standard output. */
void mux_rows_print(MuxRows *rows, const MuxEntry *entry);
/* Suggests a --chip option for the rows that could be shown only as bytes. */
void mux_rows_suggest_chip_option(const MuxRows *rows);
/* Adds the members of a row's JSON to the object that is open. */
void mux_json_add_row_members(GString *json, const MuxEntry *entry);
