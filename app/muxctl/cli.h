/* What muxctl's commands share: the global options, the bench, and the way results are printed. */
#pragma once

#include "bench/bench.h"

#include <json-glib/json-glib.h>

typedef enum {
    MUX_EXIT_DONE = 0,
    MUX_EXIT_FAILED = 1,
    MUX_EXIT_USAGE = 2,
    MUX_EXIT_DIFFERENT = 3,
} MuxExit;

typedef struct {
    const char *adapter; /* -a, else MUXBENCH_ADAPTER, else "ftdi" */
    uint32_t speed;
    const char *log_path;
    bool json;
    MuxCatalog *catalog;
    GCancellable *cancellable; /* cancelled by Ctrl-C, SIGTERM and SIGHUP */
    MuxBench *bench;           /* with no bus until mux_cli_connect */
    MuxEntryFunc on_entry;     /* a command may set it to see each entry too */
    void *on_entry_data;
} MuxCli;

typedef struct {
    const char *name;      /* one word, or two: "preset save" */
    const char *arguments; /* "CHIP FIELD=VALUE..." */
    const char *summary;   /* one line */
    const char *help;      /* more, with an example */
    const GOptionEntry *options;
    int min_args, max_args; /* -1: no limit */
    /* `args` ends with NULL. It sets `error` and the caller picks the exit status from that; the
     * result counts only when there is no error. */
    MuxExit (*run)(MuxCli *cli, const char *const *args, GError **error);
} MuxCommand;

/* Starts the --log file, if there is one; the bench's entries then go to it. */
bool mux_cli_start_log(MuxCli *cli, GError **error);
/* Opens the adapter and starts the log. Check all input first: bad input must cost nothing. */
bool mux_cli_connect(MuxCli *cli, GError **error);

/* Prints the builder's document to standard output, as one line. */
void mux_cli_print_json(JsonBuilder *builder);
/* Adds a transaction and its results to `builder`, as an object. */
void mux_cli_add_txn(JsonBuilder *builder, const MuxTxn *txn);
/* A message on standard error. */
void mux_cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
