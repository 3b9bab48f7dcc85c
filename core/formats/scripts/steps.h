/* A script that has been read: its transactions, and what belongs to each. */
#pragma once

#include "i2c/txn.h"

typedef enum {
    MUX_PRINT_BYTES,     /* a line for each read */
    MUX_PRINT_WORD,      /* as `i2cget ... w` does */
    MUX_PRINT_MESSAGES,  /* as `i2ctransfer -v` does */
    MUX_PRINT_READ_BACK, /* as `i2cset -r` does; the transaction before it is the write */
    MUX_PRINT_NOTHING,   /* the script sends the output to /dev/null */
} MuxPrint;

typedef struct {
    uint32_t line; /* from 1 */
    MuxPrint print;
    char *echo; /* what the script prints before this transaction, or NULL */
} MuxScriptStep;

typedef struct {
    GPtrArray *batch;     /* of MuxTxn; a pause becomes the `wait_us` of the next transaction */
    GArray *steps;        /* a MuxScriptStep for each transaction */
    uint32_t end_wait_us; /* a pause after the last transaction */
    char *end_echo;       /* what the script prints after the last transaction, or NULL */
    uint32_t max_hz;      /* the slowest clock that the script asks for, or UINT32_MAX */
    GPtrArray *notes;     /* of strings to show before it runs, such as how an address was read */
    char *name;           /* for messages; NULL if it is not from a file */
    const char *format;   /* "Texas Instruments script" */
} MuxScript;

/* An empty script. `name` may be NULL. Free it. */
MuxScript *mux_script_new(const char *name);
void mux_script_free(MuxScript *script);

/* Returns "FILE:LINE: " for the transaction at `index`, or "" if it has no line. Free the result.
 */
char *mux_script_format_file_and_line(const MuxScript *script, size_t index);
/* Appends what the script prints for the transaction at `index`, given its results in `txn`. */
void mux_script_print_result(const MuxScript *script, size_t index, const MuxTxn *txn,
                             GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxScript, mux_script_free)
