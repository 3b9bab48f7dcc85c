/* The code that `muxctl log` and `muxctl listen` share: the options --chip, --format and --glitch,
 * and the printing of rows. */
#pragma once

#include "../cli.h"

#define MUX_ROWS_CHIP_HELP                                                                  \
    "say which chip is at an address, so that its traffic is shown as field names; may be " \
    "repeated"
#define MUX_ROWS_FORMAT_HELP \
    "the output format: text (the default), or wire to print only the bytes"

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

/* Initialises `rows`. Fails if `format` is not a known output format. NULL selects the default
 * format. */
bool mux_rows_init(MuxRows *rows, MuxCli *cli, const char *format, GError **error);
/* Parses `glitch`, the argument of --glitch. If it is NULL, `glitch_ns` is not changed. */
bool mux_parse_glitch_option(const char *glitch, int64_t *glitch_ns, GError **error);
/* Counts the entry and prints it to standard output. */
void mux_rows_print(MuxRows *rows, const MuxEntry *entry);
/* If some rows could be shown only as bytes, tells the user which --chip option would decode
 * them. */
void mux_rows_suggest_chip_option(const MuxRows *rows);
/* Adds the keys of one log row to the open JSON object. */
void mux_json_add_row_members(GString *json, const MuxEntry *entry);
