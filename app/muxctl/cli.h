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
    const char *adapter;    /* from the option -a, or else from MUXBENCH_ADAPTER, or else "ftdi" */
    const char *board_path; /* from the option --board, or else from MUXBENCH_BOARD; or NULL */
    /* The board from `board_path`, or NULL. If it is NULL, the adapter may still have a board that
     * an earlier command opened. */
    MuxBoard *board;
    uint32_t speed; /* the bus speed in Hz; 0 means the board's speed */
    bool stretch;
    const char *via; /* all --via options, joined by commas; or NULL */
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
    /* true for a command that normally runs until Ctrl-C, such as `listen`. After Ctrl-C, muxctl
     * then exits with the command's own status. For other commands, muxctl closes the bus and lets
     * the signal kill it. */
    bool runs_until_stopped;
    MuxProgressLine progress;
    MuxLogWriter *log;
    bool log_failed;
    bool log_is_blank; /* true if this run created the log file, and has written no row yet */
} MuxCli;

/* One command of muxctl. Every command must also be listed in commands.inc. */
typedef struct {
    const char *name;            /* one word or two words, such as "preset save" */
    const char *arguments;       /* "CHIP FIELD=VALUE..." */
    const char *summary;         /* one line */
    const char *help;            /* the longer help text, with an example */
    const GOptionEntry *options; /* each option that takes a value has an arg_description */
    int min_args, max_args;      /* the allowed number of arguments; -1 means no limit */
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

/* Loads the file `board_path` into `board`. It does nothing if there is no such path, and it does
 * not use the adapter. */
bool mux_cli_load_board(MuxCli *cli, GError **error);

/* Fails if Ctrl-C or another signal has arrived. The signal may have cut standard input short, so
 * the command must stop. */
bool mux_cli_check_not_interrupted(MuxCli *cli, GError **error);
/* From now on, Ctrl-C does not kill muxctl, but cancels the work so that it ends cleanly. A command
 * calls this after it has checked all its input. mux_cli_start_log and mux_cli_open_adapter_and_log
 * also call it. */
void mux_cli_make_signals_cancel_work(MuxCli *cli);
/* Starts the --log file, if there is one; the bench's entries then go to it. */
bool mux_cli_start_log(MuxCli *cli, GError **error);
/* Claims the adapter, or joins the program that holds it. Calling it again does no harm. */
bool mux_cli_open_adapter_and_log(MuxCli *cli, GError **error);
/* Connects to the adapter, for a command that will drive one of its pins. A pin stays driven only
 * while a program holds the adapter. So if no program holds it, this starts a background muxctl as
 * the holder, and replaces `bench`. */
bool mux_cli_connect_to_hold_pins(MuxCli *cli, GError **error);
/* Tells the user if the background muxctl that this command started keeps running. */
void mux_cli_tell_if_holder_stays_running(MuxCli *cli);
/* Writes a log entry to the --log file, and passes it to `on_entry`. `data` is the MuxCli. */
void mux_cli_record_and_forward_log_entry(const MuxEntry *entry, void *data);
/* Creates `cli->bench` and opens the board file on it, but does not open the adapter. Use it for
 * commands that must leave the adapter free. */
bool mux_cli_open_bench(MuxCli *cli, GError **error);
/* Frees `cli->bench`. The command may open the bench again afterwards. */
void mux_cli_close_bench(MuxCli *cli);

/* In the functions below, a "CHIP argument" is a device's name, or a chip's id with an optional
 * @ADDRESS. If the user gave --via, the chip is looked for behind that channel. */

/* Returns the chip type that a CHIP argument names. It opens the adapter only for a device name
 * that the board file does not have. */
const MuxChip *mux_cli_find_chip(MuxCli *cli, const char *text, GError **error);
/* Connects to the adapter, and returns the device that a CHIP argument names. `chip` is the result
 * of mux_cli_find_chip for that argument. Unref it. */
MuxDevice *mux_cli_connect_and_get_device(MuxCli *cli, const char *text, const MuxChip *chip,
                                          GError **error);
/* Does mux_cli_find_chip and mux_cli_connect_and_get_device in one step. Use it if the command has
 * nothing to check between the two. Unref the result. */
MuxDevice *mux_cli_resolve_device(MuxCli *cli, const char *text, GError **error);
/* Checks each CHIP argument in `texts`, connects to the adapter, and returns their devices. `texts`
 * may be NULL. Unref the result. */
GPtrArray *mux_cli_get_devices(MuxCli *cli, const char *const *texts, GError **error);
/* Returns the devices that the CHIP arguments name, followed by the bus switches that lead to them.
 * It sends nothing. It opens the adapter only for a device name that the board file does not have.
 * Unref the result. */
GPtrArray *mux_cli_find_devices_without_bus(MuxCli *cli, const char *const *texts, GError **error);

/* Prints a message on standard error. */
void mux_cli_print_message(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Prints an error on standard error. With --json, it also prints an object on standard output. */
void mux_cli_report_error(const MuxCli *cli, const GError *error);
/* Fails if any write to standard output has failed. main() calls it at the end. A command that
 * prints for a long time calls it too. */
bool mux_cli_flush_output(GError **error);
