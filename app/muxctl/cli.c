#include "cli.h"
#include "signals.h"

#include "adapters.h"

static void record(MuxCli *cli, const MuxEntry *entry)
{
    g_autoptr(GError) error = NULL;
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
    const GPtrArray *problems = mux_catalog_get_problems(cli->catalog);
    for (size_t i = 0; i < problems->len; i++) {
        const GError *problem = problems->pdata[i];
        mux_cli_say("warning: %s", problem->message);
    }
    cli->bench = mux_bench_new(&(MuxBenchHooks){
        .entry = on_entry, .notice = on_notice, .data = cli, .cancellable = cli->cancellable });
    mux_bench_set_speed(cli->bench, cli->speed);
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

bool mux_cli_close(MuxCli *cli, GError **error)
{
    g_clear_pointer(&cli->bench, mux_bench_free);
    const bool logged = !cli->log || finish_log(cli, error);
    g_clear_pointer(&cli->log, mux_log_writer_free);
    g_clear_pointer(&cli->catalog, mux_catalog_free);
    return logged;
}

bool mux_cli_start_log(MuxCli *cli, GError **error)
{
    if (!cli->log_path || cli->log)
        return true;
    cli->log = mux_log_writer_open(cli->log_path, MUX_LOG_RECORD, false, error);
    return cli->log != NULL;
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
    if (!mux_cli_go_on(cli, error))
        return false;
    /* A log that is in the way is refused first. A new one is made last, so that a missing adapter
     * leaves no empty file to be in the way of the next try. */
    if (cli->log_path && g_file_test(cli->log_path, G_FILE_TEST_EXISTS) &&
        !mux_cli_start_log(cli, error))
        return false;
    MuxBus *bus = mux_connector()->open(cli->adapter, cli->catalog, error);
    if (!bus)
        return false;
    mux_bench_connect(cli->bench, bus);
    return mux_cli_start_log(cli, error);
}

const MuxChip *mux_cli_parse_chip(MuxCli *cli, const char *text, int *address, GError **error)
{
    const MuxChip *chip = mux_catalog_parse(cli->catalog, text, address, error);
    if (chip && chip->replaces_shipped)
        mux_cli_say("note: %s replaces the built-in %s", chip->path, chip->id);
    return chip;
}
