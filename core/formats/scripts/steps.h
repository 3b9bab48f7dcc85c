/* A parsed script: its transactions, with the line number and the output format of each. */
#pragma once

#include "i2c/txn.h"

typedef enum {
    MUX_PRINT_BYTES,    /* print one line of bytes for each read */
    MUX_PRINT_WORD,     /* print a 16-bit word, as `i2cget ... w` does */
    MUX_PRINT_MESSAGES, /* print each message, as `i2ctransfer -v` does */
    /* print whether this read matches the write before it, as `i2cset -r` does */
    MUX_PRINT_READ_BACK,
    MUX_PRINT_NOTHING, /* the script sends the output to /dev/null */
} MuxPrint;

typedef struct {
    uint32_t line; /* from 1 */
    MuxPrint print;
    char *echo; /* what the script prints before this transaction, or NULL */
} MuxScriptStep;

typedef struct {
    GPtrArray *batch; /* a list of MuxTxn; a pause becomes the `wait_us` of the next transaction */
    GArray *steps;    /* a MuxScriptStep for each transaction */
    uint32_t end_wait_us; /* a pause after the last transaction */
    char *end_echo;       /* what the script prints after the last transaction, or NULL */
    uint32_t max_hz;      /* the lowest bus speed that the script asks for, or UINT32_MAX */
    /* notes to show the user before the script runs, such as how an address was understood */
    GPtrArray *notes;
    char *name;         /* the file's name, for messages; NULL if the script is not from a file */
    const char *format; /* the format's name, such as "Texas Instruments script" */
} MuxScript;

/* Returns an empty script. `name` may be NULL. Free it. */
MuxScript *mux_script_new(const char *name);
void mux_script_free(MuxScript *script);

/* Returns "FILE:LINE: " for the transaction at `index`, or "" if it has no line. Free the result.
 */
char *mux_script_format_file_and_line(const MuxScript *script, size_t index);
/* Appends what the script prints for the transaction at `index`, given its results in `txn`. */
void mux_script_print_result(const MuxScript *script, size_t index, const MuxTxn *txn,
                             GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxScript, mux_script_free)
