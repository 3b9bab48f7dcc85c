#include "cli.h"
#include "signals.h"

#include "adapters.h"
#include "board/load.h"

#include <glib/gstdio.h>

static void write_entry_to_log_file(MuxCli *cli, const MuxEntry *entry)
{
    g_autoptr(GError) error = NULL;
    cli->log_is_blank = false;
    if (!cli->log || cli->log_failed || mux_log_writer_add(cli->log, entry, &error))
        return;
    /* Continue although the log cannot be written. Stopping could leave a chip with half of a
     * change. */
    cli->log_failed = true;
    mux_cli_print_message("%s", error->message);
}

void mux_cli_record_and_forward_log_entry(const MuxEntry *entry, void *data)
{
    MuxCli *cli = data;
    write_entry_to_log_file(cli, entry);
    if (cli->on_entry)
        cli->on_entry(entry, cli->on_entry_data);
}

static void on_notice(const char *text, void *data)
{
    mux_cli_print_message("%s", text);
}

static void on_progress(MuxProgress progress, void *data)
{
    MuxCli *cli = data;
    mux_progress_show(&cli->progress, progress);
}

static MuxBenchClient make_client(MuxCli *cli)
{
    return (MuxBenchClient){ .author = "muxctl",
                             .cancellable = cli->cancellable,
                             .entry = mux_cli_record_and_forward_log_entry,
                             .notice = on_notice,
                             .progress = on_progress,
                             .data = cli };
}

void mux_cli_init_for_command(MuxCli *cli)
{
    cli->catalog = mux_catalog_load();
}

bool mux_cli_load_board(MuxCli *cli, GError **error)
{
    if (!cli->board_path)
        return true;
    cli->board = mux_board_load(cli->board_path, cli->catalog, error);
    return cli->board != NULL;
}

/* Prints a warning for each chip description that failed to load. Descriptions are loaded only when
 * a command needs them, so call this at the end of the command. */
static void warn_of_descriptions_that_failed_to_load(MuxCli *cli, const GError *failure)
{
    g_autoptr(GPtrArray) problems = mux_catalog_list_problems(cli->catalog);
    for (size_t i = 0; i < problems->len; i++) {
        const GError *problem = problems->pdata[i];
        if (!failure || !strstr(failure->message, problem->message))
            mux_cli_print_message("warning: %s", problem->message);
    }
}

static bool finish_log(MuxCli *cli, GError **error)
{
    if (cli->log_failed)
        return mux_fail(error, MUX_ERROR_WRITE,
                        "the log %s is incomplete\n"
                        "Only the log is affected: the command was carried out.",
                        cli->log_path);
    g_autofree char *loss = mux_log_writer_describe_what_format_omits(cli->log);
    if (loss)
        mux_cli_print_message("%s", loss);
    return mux_log_writer_close(cli->log, error);
}

void mux_cli_finish_command(MuxCli *cli, MuxExit status, GError **error)
{
    warn_of_descriptions_that_failed_to_load(cli, *error);
    mux_cli_tell_if_holder_stays_running(cli);
    mux_cli_close_bench(cli);
    g_clear_pointer(&cli->board, mux_board_unref);
    const bool failed = *error || status == MUX_EXIT_FAILED;
    if (cli->log && failed && cli->log_is_blank)
        g_unlink(cli->log_path); /* remove the empty log, or the next run would fail because the
                                    file exists */
    else if (cli->log)
        finish_log(cli, *error ? NULL : error);
    else if (cli->log_path && !*error)
        mux_cli_print_message(
            "note: this command does not record traffic, so the log %s was not created",
            cli->log_path);
    g_clear_pointer(&cli->log, mux_log_writer_free);
    g_clear_pointer(&cli->catalog, mux_catalog_free);
}

void mux_cli_make_signals_cancel_work(MuxCli *cli)
{
    mux_signals_cancel_instead_of_exit();
}

bool mux_cli_start_log(MuxCli *cli, GError **error)
{
    if (g_strcmp0(cli->log_path, "-") == 0)
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "--log cannot write to standard output (-), which has the command's results\n"
            "Give --log a file name.");
    if (cli->log_path && !cli->log) {
        cli->log_is_blank = !g_file_test(cli->log_path, G_FILE_TEST_EXISTS);
        cli->log = mux_log_writer_open(cli->log_path, MUX_LOG_RECORD, false, error);
        if (!cli->log)
            return false;
    }
    mux_cli_make_signals_cancel_work(cli);
    return true;
}

bool mux_cli_check_not_interrupted(MuxCli *cli, GError **error)
{
    /* A signal normally makes another thread cancel the work. That thread may not have run yet, so
     * the work is cancelled here too. */
    if (mux_signals_get_caught())
        g_cancellable_cancel(cli->cancellable);
    return !g_cancellable_set_error_if_cancelled(cli->cancellable, error);
}

bool mux_cli_open_bench(MuxCli *cli, GError **error)
{
    const MuxBenchClient client = make_client(cli);
    if (!cli->bench)
        cli->bench = mux_bench_open(mux_get_transport_functions(), cli->catalog, cli->adapter,
                                    &client, error);
    if (!cli->bench)
        return false;
    if (!cli->board || cli->has_opened_board)
        return true;

    cli->has_opened_board = mux_bench_open_board(cli->bench, cli->board->path, false, error);
    return cli->has_opened_board;
}

void mux_cli_close_bench(MuxCli *cli)
{
    g_clear_pointer(&cli->bench, mux_bench_free);
    cli->has_opened_board = cli->connected = false;
}

bool mux_cli_open_adapter_and_log(MuxCli *cli, GError **error)
{
    cli->connected =
        cli->connected ||
        (mux_cli_start_log(cli, error) && mux_cli_open_bench(cli, error) &&
         mux_bench_set_speed_and_stretching(cli->bench, cli->speed, cli->stretch, error));
    return cli->connected;
}

static bool could_be_device_name(const char *text)
{
    return !strpbrk(text, "@/.");
}

/* Returns a bench on which device names can be looked up. If the adapter's bench is open, the
 * result is a new client of it. Otherwise the result is a bench with no adapter, which knows only
 * the board file. Free the result. */
static MuxBench *open_bench_to_look_up_device_names(MuxCli *cli, GError **error)
{
    const MuxBenchClient client = make_client(cli);
    if (cli->bench)
        return mux_bench_new_client_for_thread(cli->bench, &client);
    g_autoptr(MuxBench) offline = mux_bench_new_offline(cli->catalog, &client);
    if (cli->board && !mux_bench_open_board(offline, cli->board->path, true, error))
        return NULL;
    return g_steal_pointer(&offline);
}

/* If `text` names a device on the board, returns `chip` with that device's parameters. Otherwise it
 * returns `chip` unchanged. */
static const MuxChip *get_chip_with_board_parameters(MuxCli *cli, const char *text,
                                                     const MuxChip *chip)
{
    const bool was_open = cli->bench != NULL;
    if (!cli->board)
        mux_cli_open_bench(cli, NULL);
    g_autoptr(MuxBench) bench = open_bench_to_look_up_device_names(cli, NULL);
    g_autoptr(MuxDevice) device = bench ? mux_bench_find_device(bench, text, cli->via, NULL) : NULL;
    if (!was_open)
        mux_cli_close_bench(cli);
    return device ? device->chip : chip;
}

const MuxChip *mux_cli_find_chip(MuxCli *cli, const char *text, GError **error)
{
    g_autoptr(GError) unknown = NULL;
    const char *place;
    const MuxChip *chip = mux_parse_chip_at_path(cli->catalog, text, &place, &unknown);
    if (!chip && could_be_device_name(text) && cli->board) {
        const MuxBoardDevice *on_board = mux_board_find_device(cli->board, text, error);
        return on_board ? on_board->device->chip : NULL;
    }
    if (!chip && could_be_device_name(text) && mux_cli_open_bench(cli, NULL)) {
        g_autoptr(MuxDevice) device = mux_bench_find_device(cli->bench, text, NULL, error);
        return device ? device->chip : NULL;
    }
    if (!chip) {
        g_propagate_error(error, g_steal_pointer(&unknown));
        return NULL;
    }
    if (place && !mux_path_parse(place, &(MuxPath){ 0 }, error))
        return NULL;
    if (chip->replaces_shipped)
        mux_cli_print_message("note: %s replaces the built-in %s", chip->path, chip->id);
    return chip->n_parameters ? get_chip_with_board_parameters(cli, text, chip) : chip;
}

MuxDevice *mux_cli_connect_and_get_device(MuxCli *cli, const char *text, const MuxChip *chip,
                                          GError **error)
{
    g_autoptr(MuxDevice) device = mux_cli_open_adapter_and_log(cli, error)
                                      ? mux_bench_find_device(cli->bench, text, cli->via, error)
                                      : NULL;
    return device ? mux_device_copy_with_description(device, chip) : NULL;
}

MuxDevice *mux_cli_resolve_device(MuxCli *cli, const char *text, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, text, error);
    return chip ? mux_cli_connect_and_get_device(cli, text, chip, error) : NULL;
}

static bool check_chip_arguments(MuxCli *cli, const char *const *texts, GError **error)
{
    for (; texts && *texts; texts++)
        if (!mux_cli_find_chip(cli, *texts, error))
            return false;
    return true;
}

GPtrArray *mux_cli_get_devices(MuxCli *cli, const char *const *texts, GError **error)
{
    return check_chip_arguments(cli, texts, error) && mux_cli_open_adapter_and_log(cli, error)
               ? mux_bench_find_distinct_devices(cli->bench, texts, cli->via, false, error)
               : NULL;
}

GPtrArray *mux_cli_find_devices_without_bus(MuxCli *cli, const char *const *texts, GError **error)
{
    g_autofree char *first_switch = cli->via ? g_strndup(cli->via, strcspn(cli->via, ":")) : NULL;
    if (!check_chip_arguments(cli, texts, error) ||
        (first_switch && !g_ascii_isdigit(*first_switch) &&
         !mux_cli_find_chip(cli, first_switch, error)))
        return NULL;
    /* The adapter need not be opened to look up the device names. If any name needed the adapter,
     * the checks above have opened it already. */
    g_autoptr(MuxBench) bench = open_bench_to_look_up_device_names(cli, error);
    return bench ? mux_bench_find_distinct_devices(bench, texts, cli->via, true, error) : NULL;
}
