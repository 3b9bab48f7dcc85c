/* What muxctl's commands share: the global options, the bench, and the way results are printed. */
#pragma once

#include "json.h"
#include "progress.h"

#include "bench/boards.h"
#include "formats/writer.h"

typedef enum {
    MUX_EXIT_DONE = 0,
    MUX_EXIT_FAILED = 1,
    MUX_EXIT_USAGE = 2,
    MUX_EXIT_DIFFERENT = 3,
} MuxExit;

typedef struct {
    const char *adapter;    /* -a, else MUXBENCH_ADAPTER, else "ftdi" */
    const char *board_path; /* --board, else MUXBENCH_BOARD; or NULL */
    /* What that file holds, or NULL. The adapter may remember a board even so: ask the bench. */
    MuxBoard *board;
    uint32_t speed; /* 0 is the board's default */
    bool stretch;
    const char *via; /* --via, with commas between several; or NULL */
    const char *log_path;
    bool json;
    MuxCatalog *catalog;
    GCancellable *cancellable; /* cancelled by Ctrl-C, SIGTERM and SIGHUP */
    MuxBench *bench;           /* NULL until it is needed */
    bool has_opened_board;
    bool connected;
    bool started_holder;
    MuxEntryFunc on_entry; /* a command may set it to see each entry too */
    void *on_entry_data;
    /* A command sets it if Ctrl-C is its ordinary end; muxctl then exits with its status. Otherwise
     * muxctl dies of the signal, once the bus is closed. */
    bool runs_until_stopped;
    MuxProgressLine progress;
    MuxLogWriter *log;
    bool log_failed;
    bool log_is_blank; /* this run made the file, and has put no row in it */
} MuxCli;

/* Each has a line in commands.inc. */
typedef struct {
    const char *name;            /* one word, or two: "preset save" */
    const char *arguments;       /* "CHIP FIELD=VALUE..." */
    const char *summary;         /* one line */
    const char *help;            /* more, with an example */
    const GOptionEntry *options; /* each that takes a value has an arg_description */
    int min_args, max_args;      /* -1: no limit */
    /* main() does not load --board for it, so that it works even if that file is faulty. */
    bool runs_without_board;
    /* `args` ends with NULL. It sets `error` and the caller picks the exit status from that; the
     * result counts only when there is no error. */
    MuxExit (*run)(MuxCli *cli, const char *const *args, GError **error);
} MuxCliCommand;

/* main() calls these around a command. Closing is given how that ended, and sets `error` if it
 * went well but the log is incomplete. */
void mux_cli_open(MuxCli *cli);
void mux_cli_close(MuxCli *cli, MuxExit status, GError **error);

/* Makes `board` from `board_path`, if there is one. It does not touch the adapter. */
bool mux_cli_load_board(MuxCli *cli, GError **error);

/* Fails once a signal has come: input that it cut short must not be acted on. */
bool mux_cli_go_on(MuxCli *cli, GError **error);
/* Call one of these three once all input is checked, for bad input must cost nothing. Each does
 * what the one before does. First: from now on a signal only cancels, so that work ends tidily. */
void mux_cli_begin_work(MuxCli *cli);
/* Starts the --log file, if there is one; the bench's entries then go to it. */
bool mux_cli_start_log(MuxCli *cli, GError **error);
/* Claims the adapter, or joins the program that holds it. It may be called again. */
bool mux_cli_connect(MuxCli *cli, GError **error);
/* Connects, for a command that will drive an adapter's pin. If no other program holds the adapter,
 * it first starts a muxctl that does, and `bench` becomes another handle. That muxctl stays for as
 * long as a pin is held, and closing then tells the user so. */
bool mux_cli_connect_to_hold_pins(MuxCli *cli, GError **error);
/* Says that the muxctl which this command started is staying, if it is. */
void mux_cli_report_holder(MuxCli *cli);
/* Gives an entry to the --log file and to `on_entry`. `data` is the MuxCli. */
void mux_cli_take_entry(const MuxEntry *entry, void *data);
/* Only makes `bench` and opens `board` on it, for work that must not claim the adapter. */
bool mux_cli_open_bench(MuxCli *cli, GError **error);
/* Frees `bench`. It may be opened again. */
void mux_cli_close_bench(MuxCli *cli);

/* In the rest, a CHIP argument is a device's name or CHIP[@ADDRESS], behind --via. */

/* Its chip type. Only a name that is not on `board` needs the adapter to be there. */
const MuxChip *mux_cli_find_chip(MuxCli *cli, const char *text, GError **error);
/* Connects, and gives its device, with the chip type `chip` that mux_cli_find_chip gave. Unref it.
 */
MuxDevice *mux_cli_get_device(MuxCli *cli, const char *text, const MuxChip *chip, GError **error);
/* Checks all of `texts` (which may be NULL), connects, and gives their devices. Unref the result.
 */
GPtrArray *mux_cli_get_devices(MuxCli *cli, const char *const *texts, GError **error);
/* For work with no bus: their devices, then the switches that lead to them. Only a name that is not
 * on `board` needs the adapter to be there. Unref the result. */
GPtrArray *mux_cli_resolve_offline(MuxCli *cli, const char *const *texts, GError **error);

/* A message on standard error. */
void mux_cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Tells of an error: on standard error, and with --json as an object on standard output. */
void mux_cli_report(const MuxCli *cli, const GError *error);
/* Fails if any write to standard output has. main() checks at the end; a command that prints as it
 * goes calls it too. */
bool mux_cli_flush(GError **error);
