/* muxctl sequence: lists, runs, prints and exports a board's sequences. */
#include "../presets/common.h"

#include "bench/request.h"
#include "bench/sequence-c.h"

#include <stdio.h>

static gboolean dry_run, force;
static char *to, *output;

static const GOptionEntry options[] = {
    { "dry-run", 'n', 0, G_OPTION_ARG_NONE, &dry_run,
      "print the writes, waits and pin changes of each step, and run nothing" },
    { "to", 0, 0, G_OPTION_ARG_STRING, &to, "export the sequence as a C header", "c" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      "write the export to this file, instead of standard output", "OUT" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, "replace OUT if it exists" },
    { NULL },
};

/* Returns the board from --board or MUXBENCH_BOARD. Otherwise it returns the board that was last
 * opened on the adapter. Unref the result. */
static MuxBoard *get_board(MuxCli *cli, GError **error)
{
    if (cli->board)
        return mux_board_ref(cli->board);
    g_autoptr(GError) failure = NULL;
    g_autoptr(MuxBoardView) view =
        mux_cli_open_bench(cli, &failure) ? mux_bench_get_board(cli->bench, &failure) : NULL;
    if (!view)
        mux_fail(error, failure->code,
                 "%s\nTo list or export sequences with no adapter, add --board FILE.",
                 failure->message);
    else if (view->problem)
        mux_fail(error, MUX_ERROR_INPUT, "%s", view->problem);
    else if (!view->board->name)
        mux_fail(error, MUX_ERROR_INPUT,
                 "no board is open, so there are no sequences\n"
                 "Open a board file with --board FILE.");
    else
        return mux_board_ref(view->board);
    return NULL;
}

static void list_as_json(const MuxBoard *board)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "sequences", '[');
    for (size_t i = 0; i < board->sequences->len; i++) {
        const MuxSequence *sequence = board->sequences->pdata[i];
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "name", sequence->name);
        mux_json_open(json, "steps", '[');
        for (size_t k = 0; k < sequence->steps->len; k++) {
            const MuxSequenceStep *step = sequence->steps->pdata[k];
            mux_json_add_text(json, NULL, step->text);
        }
        mux_json_close(json, ']');
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
}

static void list_sequences(const MuxBoard *board)
{
    for (size_t i = 0; i < board->sequences->len; i++) {
        const MuxSequence *sequence = board->sequences->pdata[i];
        printf("%s # %u step%s\n", sequence->name, sequence->steps->len,
               sequence->steps->len == 1 ? "" : "s");
    }
    if (!board->sequences->len)
        mux_cli_print_message("the board %s has no sequences\nAdd them under \"sequences\" in %s.",
                              board->name, board->path);
}

static void export_sequence(MuxCli *cli, MuxBoard *board, const MuxSequence *sequence,
                            GError **error)
{
    g_autofree char *text = mux_sequence_export_c(board, sequence, cli->catalog, error);
    const char *path = g_strcmp0(output, "-") == 0 ? NULL : output;
    if (!text || (path && !mux_cli_save_text(path, text, force, error)))
        return;
    if (cli->json) {
        g_autoptr(GString) json = g_string_new(NULL);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "name", sequence->name);
        mux_json_add_text(json, "format", "c");
        mux_json_add_text(json, "path", path);
        mux_json_add_text(json, "text", text);
        mux_json_close_and_print(json);
    } else if (!path) {
        fputs(text, stdout);
    }
}

static void print_step(const MuxSequence *sequence, size_t index)
{
    const MuxSequenceStep *step = sequence->steps->pdata[index];
    printf("step %zu of %u: %s\n", index + 1, sequence->steps->len, step->text);
}

static void print_operation(const MuxOperation *operation)
{
    g_autoptr(GString) line = g_string_new(NULL);
    switch (operation->kind) {
    case MUX_OPERATION_WRITE:
        if (operation->txn->wait_us)
            printf("  sleep %g\n", operation->txn->wait_us / 1e6);
        mux_txn_print(operation->txn, line);
        break;
    case MUX_OPERATION_WAIT:
        g_string_printf(line, "sleep %g", operation->wait_us / 1e6);
        break;
    case MUX_OPERATION_PIN:
        g_string_printf(line, "pin %s=%s", mux_adapter_pin_name(operation->adapter_pin),
                        mux_drive_name(operation->drive));
        break;
    case MUX_OPERATION_UNTIL:
        g_string_printf(line, "read until the condition is true, for at most %g s",
                        operation->wait_us / 1e6);
        break;
    }
    printf("  %s\n", line->str);
}

static void print_operations(const MuxSequence *sequence, const GPtrArray *operations)
{
    for (size_t i = 0; i < sequence->steps->len; i++) {
        print_step(sequence, i);
        for (size_t k = 0; k < operations->len; k++) {
            const MuxOperation *operation = operations->pdata[k];
            if (operation->step == i)
                print_operation(operation);
        }
    }
}

static void add_operation(GString *json, const MuxOperation *operation)
{
    static const char *const kinds[] = { [MUX_OPERATION_WRITE] = "write",
                                         [MUX_OPERATION_WAIT] = "wait",
                                         [MUX_OPERATION_PIN] = "pin",
                                         [MUX_OPERATION_UNTIL] = "until" };
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "kind", kinds[operation->kind]);
    switch (operation->kind) {
    case MUX_OPERATION_WRITE:
        mux_json_add_txn(json, "transaction", operation->txn);
        break;
    case MUX_OPERATION_WAIT:
        mux_json_add_int(json, "wait_us", operation->wait_us);
        break;
    case MUX_OPERATION_PIN:
        mux_json_add_text(json, "pin", mux_adapter_pin_name(operation->adapter_pin));
        mux_json_add_text(json, "drive", mux_drive_name(operation->drive));
        break;
    case MUX_OPERATION_UNTIL:
        mux_json_add_int(json, "timeout_us", operation->wait_us);
        break;
    }
    mux_json_close(json, '}');
}

static void print_json(const MuxSequence *sequence, const GPtrArray *operations)
{
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "name", sequence->name);
    mux_json_add_flag(json, "sent", !dry_run);
    mux_json_open(json, "steps", '[');
    for (size_t i = 0; i < sequence->steps->len; i++) {
        const MuxSequenceStep *step = sequence->steps->pdata[i];
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "text", step->text);
        mux_json_add_int(json, "line", step->line);
        mux_json_open(json, "operations", '[');
        for (size_t k = 0; k < operations->len; k++) {
            const MuxOperation *operation = operations->pdata[k];
            if (operation->step == i)
                add_operation(json, operation);
        }
        mux_json_close(json, ']');
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
}

static bool drives_adapter_pin(const MuxSequence *sequence)
{
    for (size_t i = 0; i < sequence->steps->len; i++) {
        const MuxSequenceStep *step = sequence->steps->pdata[i];
        if (step->kind == MUX_SEQUENCE_SET) {
            for (size_t k = 0; k < step->pins->len; k++) {
                if (!g_array_index(step->pins, MuxPinSetting, k).pin->expander)
                    return true;
            }
        }
    }
    return false;
}

/* The sequence that is running. This is a global variable because the callback on_step_started
 * needs the sequence, and receives only the MuxCli. */
static const MuxSequence *running;

static void on_step_started(size_t index, void *data)
{
    if (index < running->steps->len)
        print_step(running, index);
    fflush(stdout);
}

/* Replaces the bench handle with one that prints each step of `sequence` as the step starts. */
static bool enable_printing_of_steps(MuxCli *cli, const MuxSequence *sequence, GError **error)
{
    running = sequence;
    MuxBenchClient client = cli->bench->client;
    client.step = on_step_started;
    g_autoptr(MuxBench) old = cli->bench;
    cli->bench = mux_bench_new_client_for_thread(old, &client);
    return mux_bench_set_speed_and_stretching(cli->bench, cli->speed, cli->stretch, error);
}

static void run_sequence(MuxCli *cli, const MuxBoard *board, const MuxSequence *sequence,
                         GError **error)
{
    const bool needs_holder = !dry_run && drives_adapter_pin(sequence);
    if (!(needs_holder ? mux_cli_connect_to_hold_pins(cli, error)
                       : mux_cli_open_adapter_and_log(cli, error)))
        return;
    if (!dry_run && !cli->json && !enable_printing_of_steps(cli, sequence, error))
        return;
    for (size_t i = 0; i < board->pins->len; i++) {
        if (!cli->log)
            break;
        const MuxBoardPin *pin = board->pins->pdata[i];
        mux_log_writer_add_pin(cli->log, pin->name);
    }
    g_autoptr(GPtrArray) operations =
        mux_bench_run_sequence(cli->bench, sequence->name, dry_run, error);
    if (operations && cli->json)
        print_json(sequence, operations);
    else if (operations && dry_run)
        print_operations(sequence, operations);
}

static bool check_options(const char *name, GError **error)
{
    if (to && g_ascii_strcasecmp(to, "c") != 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' is not a format to export a sequence to\n"
                        "Use --to c to export a C header.",
                        to);
    if (output && !to && !g_str_has_suffix(output, ".h"))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "-o exports the sequence, but no format is given\n"
                        "Add --to c to export a C header.");
    if (dry_run && (to || output))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "-n cannot be used with an export\n"
                        "An export sends nothing, so leave out -n.");
    if (!name && (dry_run || to || output))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "no sequence is named\nmuxctl sequence lists the board's sequences.");
    return true;
}

static MuxExit run_sequence_command(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxBoard) board = check_options(args[0], error) ? get_board(cli, error) : NULL;
    if (!board)
        return MUX_EXIT_USAGE;
    if (!args[0]) {
        if (cli->json)
            list_as_json(board);
        else
            list_sequences(board);
        return MUX_EXIT_DONE;
    }
    const MuxSequence *sequence = mux_board_find_sequence(board, args[0], error);
    if (sequence && (to || output))
        export_sequence(cli, board, sequence, error);
    else if (sequence)
        run_sequence(cli, board, sequence, error);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_sequence = {
    .name = "sequence",
    .arguments = "[NAME]",
    .summary = "run, print or export one of the board's sequences",
    .help =
        "With no NAME, the command lists the sequences. The whole sequence is checked before it\n"
        "runs, and it stops at the first step that fails. An export needs no adapter. The "
        "exported\n"
        "code calls your own functions for writes, reads, waits and pins.\n\n"
        "  muxctl --board rack.yaml sequence start\n"
        "  muxctl sequence start -n\n"
        "  muxctl --board rack.yaml sequence start --to c -o start.h",
    .options = options,
    .max_args = 1,
    .run = run_sequence_command,
};
