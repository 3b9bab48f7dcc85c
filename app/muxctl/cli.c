#include "cli.h"
#include "signals.h"

#include "adapters.h"

#include <glib/gstdio.h>

static void record(MuxCli *cli, const MuxEntry *entry)
{
    g_autoptr(GError) error = NULL;
    cli->log_is_blank = false;
    if (!cli->log || cli->log_failed || mux_log_writer_add(cli->log, entry, &error))
        return;
    /* The work goes on: stopping could leave a chip halfway through a change. */
    cli->log_failed = true;
    mux_cli_say("%s", error->message);
}

static void on_entry(const MuxEntry *entry, void *data)
{
    MuxCli *cli = data;
    record(cli, entry);
    if (cli->on_entry)
        cli->on_entry(entry, cli->on_entry_data);
}

static void on_notice(const char *text, void *data)
{
    mux_cli_say("%s", text);
}

void mux_cli_open(MuxCli *cli)
{
    cli->catalog = mux_catalog_load();
    cli->bench = mux_bench_new(&(MuxBenchHooks){
        .entry = on_entry, .notice = on_notice, .data = cli, .cancellable = cli->cancellable });
    mux_bench_set_speed(cli->bench, cli->speed);
}

/* It waits until the input is checked, since one of them may be that check's `failure`. */
static void warn_of_descriptions(MuxCli *cli, const GError *failure)
{
    const GPtrArray *problems = mux_catalog_get_problems(cli->catalog);
    for (size_t i = 0; !cli->warned && i < problems->len; i++) {
        const GError *problem = problems->pdata[i];
        if (!failure || !strstr(failure->message, problem->message))
            mux_cli_say("warning: %s", problem->message);
    }
    cli->warned = true;
}

static bool finish_log(MuxCli *cli, GError **error)
{
    if (cli->log_failed)
        return mux_fail(error, MUX_ERROR_WRITE,
                        "the log %s is incomplete\nThe command itself was carried out.",
                        cli->log_path);
    g_autofree char *loss = mux_log_writer_describe_loss(cli->log);
    if (loss)
        mux_cli_say("%s", loss);
    return mux_log_writer_close(cli->log, error);
}

void mux_cli_close(MuxCli *cli, MuxExit status, GError **error)
{
    warn_of_descriptions(cli, *error);
    g_clear_pointer(&cli->bench, mux_bench_free);
    const bool failed = *error || status == MUX_EXIT_FAILED;
    if (cli->log && failed && cli->log_is_blank)
        g_unlink(cli->log_path); /* it would only be in the way of the next try */
    else if (cli->log)
        finish_log(cli, *error ? NULL : error);
    else if (cli->log_path && !*error)
        mux_cli_say("note: this command records nothing, so %s was not made", cli->log_path);
    g_clear_pointer(&cli->log, mux_log_writer_free);
    g_clear_pointer(&cli->catalog, mux_catalog_free);
}

void mux_cli_begin_work(MuxCli *cli)
{
    warn_of_descriptions(cli, NULL);
    mux_signals_defer();
}

bool mux_cli_start_log(MuxCli *cli, GError **error)
{
    if (g_strcmp0(cli->log_path, "-") == 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "--log takes a file, not -\nStandard output has the command's results.");
    if (cli->log_path) {
        cli->log_is_blank = !g_file_test(cli->log_path, G_FILE_TEST_EXISTS);
        cli->log = mux_log_writer_open(cli->log_path, MUX_LOG_RECORD, false, error);
        if (!cli->log)
            return false;
    }
    mux_cli_begin_work(cli);
    return true;
}

bool mux_cli_go_on(MuxCli *cli, GError **error)
{
    /* The cancelling may lag behind the signal. */
    if (mux_signals_get_caught())
        g_cancellable_cancel(cli->cancellable);
    return !g_cancellable_set_error_if_cancelled(cli->cancellable, error);
}

bool mux_cli_connect(MuxCli *cli, GError **error)
{
    if (!mux_cli_start_log(cli, error))
        return false;
    MuxBus *bus = mux_connector()->open(cli->adapter, cli->catalog, error);
    if (!bus)
        return false;
    mux_bench_connect(cli->bench, bus);
    mux_bench_heed_bystanders(cli->bench, cli->catalog);
    return true;
}

const MuxChip *mux_cli_parse_chip(MuxCli *cli, const char *text, int *address, GError **error)
{
    const MuxChip *chip = mux_catalog_parse(cli->catalog, text, address, error);
    if (chip && chip->replaces_shipped)
        mux_cli_say("note: %s replaces the built-in %s", chip->path, chip->id);
    return chip;
}
