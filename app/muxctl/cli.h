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
    /* The board in that file, or NULL. Even if it is NULL, the adapter may remember a board. */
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
    MuxEntryFunc on_entry; /* a command may set this function to get each log entry too */
    void *on_entry_data;
    /* A command sets this if Ctrl-C is its normal end. muxctl then exits with the command's status.
     * Otherwise muxctl closes the bus, and is then killed by the signal. */
    bool runs_until_stopped;
    MuxProgressLine progress;
    MuxLogWriter *log;
    bool log_failed;
    bool log_is_blank; /* this run made the file, and has put no row in it */
} MuxCli;

/* One command of muxctl. Every command must also be listed in commands.inc. */
typedef struct {
    const char *name;            /* one word, or two: "preset save" */
    const char *arguments;       /* "CHIP FIELD=VALUE..." */
    const char *summary;         /* one line */
    const char *help;            /* the longer help text, with an example */
    const GOptionEntry *options; /* each option that takes a value has an arg_description */
    int min_args, max_args;      /* -1: no limit */
    /* main() does not load --board for this command, so it works even if the board file is
     * faulty. */
    bool runs_without_board;
    /* Runs the command. `args` ends with NULL. If it sets `error`, the caller takes the exit status
     * from the error, and ignores the result. */
    MuxExit (*run)(MuxCli *cli, const char *const *args, GError **error);
} MuxCliCommand;

/* main() calls these two functions before and after a command. mux_cli_finish_command gets the
 * command's result. It sets `error` if the command succeeded but the log is incomplete. */
void mux_cli_init_for_command(MuxCli *cli);
void mux_cli_finish_command(MuxCli *cli, MuxExit status, GError **error);

/* Makes `board` from `board_path`, if there is one. It does not touch the adapter. */
bool mux_cli_load_board(MuxCli *cli, GError **error);

/* Fails if a signal has come. The signal may have cut the input short, so the command must stop. */
bool mux_cli_check_not_interrupted(MuxCli *cli, GError **error);
/* From now on, Ctrl-C does not kill muxctl, but cancels the work so that it ends cleanly. A command
 * calls this after it has checked all its input. mux_cli_start_log and mux_cli_open_adapter_and_log
 * also call it. */
void mux_cli_make_signals_cancel_work(MuxCli *cli);
/* Starts the --log file, if there is one; the bench's entries then go to it. */
bool mux_cli_start_log(MuxCli *cli, GError **error);
/* Claims the adapter, or joins the program that holds it. Calling it again does no harm. */
bool mux_cli_open_adapter_and_log(MuxCli *cli, GError **error);
/* Connects for a command that will drive an adapter's pin. If no program holds the adapter, it
 * first starts a background muxctl as the holder, and replaces `bench`. That holder stays while a
 * pin is held. */
bool mux_cli_connect_to_hold_pins(MuxCli *cli, GError **error);
/* Tells the user if the background muxctl that this command started keeps running. */
void mux_cli_tell_if_holder_stays_running(MuxCli *cli);
/* Gives an entry to the --log file and to `on_entry`. `data` is the MuxCli. */
void mux_cli_record_and_forward_log_entry(const MuxEntry *entry, void *data);
/* Creates `cli->bench` and opens the board file on it, but does not open the adapter. Use it for
 * commands that must leave the adapter free. */
bool mux_cli_open_bench(MuxCli *cli, GError **error);
/* Frees `bench`. It may be opened again. */
void mux_cli_close_bench(MuxCli *cli);

/* In the functions below, a "CHIP argument" is a device's name, or a chip's id with an optional
 * @ADDRESS. If the user gave --via, the chip is looked for behind that channel. */

/* Returns the chip type of a CHIP argument. It needs the adapter only for a name that is not on
 * `board`. */
const MuxChip *mux_cli_find_chip(MuxCli *cli, const char *text, GError **error);
/* Connects, and returns the device of a CHIP argument. `chip` is from mux_cli_find_chip. Unref
 * it. */
MuxDevice *mux_cli_connect_and_get_device(MuxCli *cli, const char *text, const MuxChip *chip,
                                          GError **error);
/* Connects, and returns the device of a CHIP argument. Use it if nothing else must be checked
 * before connecting. Unref the result. */
MuxDevice *mux_cli_resolve_device(MuxCli *cli, const char *text, GError **error);
/* Checks all of `texts` (which may be NULL), connects, and gives their devices. Unref the result.
 */
GPtrArray *mux_cli_get_devices(MuxCli *cli, const char *const *texts, GError **error);
/* Returns the devices of the CHIP arguments, and then the switches that lead to them. It does not
 * use the bus, and needs the adapter only for a name that is not on `board`. Unref the result. */
GPtrArray *mux_cli_find_devices_without_bus(MuxCli *cli, const char *const *texts, GError **error);

/* Prints a message on standard error. */
void mux_cli_print_message(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Prints an error on standard error. With --json, it also prints an object on standard output. */
void mux_cli_report_error(const MuxCli *cli, const GError *error);
/* Fails if any write to standard output has failed. main() calls it at the end. A command that
 * prints for a long time calls it too. */
bool mux_cli_flush_output(GError **error);
