/* muxctl serve: holds the adapter for other programs. */
#include "../cli.h"

#include "adapters.h"
#include "share/server.h"

#include <stdio.h>

static gboolean while_used;

typedef struct {
    MuxCli *cli;
    GError *why; /* the adapter has gone */
} Holder;

static void on_entry(const MuxEntry *entry, void *data)
{
    mux_cli_take_entry(entry, ((Holder *)data)->cli);
}

static void on_closed(const GError *why, void *data)
{
    Holder *holder = data;
    holder->why = g_error_copy(why);
    g_cancellable_cancel(holder->cli->cancellable);
}

static void announce(const MuxCli *cli, const MuxBenchInfo *info)
{
    if (cli->json) {
        g_autoptr(GString) json = g_string_new(NULL);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "adapter", info->id);
        mux_json_finish(json);
    } else {
        printf("Sharing %s with your other programs. Ctrl-C ends this.\n", info->id);
    }
    fflush(stdout);
}

static MuxExit run_serve(MuxCli *cli, const char *const *args, GError **error)
{
    if (!mux_cli_connect(cli, error))
        return MUX_EXIT_FAILED;
    const MuxBenchInfo *info = mux_bench_get_info(cli->bench);
    if (info->holder) {
        mux_fail(error, MUX_ERROR_ADAPTER,
                 "%s is already shared by %s\nUse it as it is, or end that program.", info->id,
                 info->holder);
        return MUX_EXIT_FAILED;
    }
    Holder holder = { cli };
    const MuxBenchClient client = {
        .hears_all = true, .entry = on_entry, .closed = on_closed, .data = &holder
    };
    g_autoptr(MuxBench) watcher = mux_bench_share(cli->bench, &client);
    MuxServer *server = mux_server_new(cli->bench, mux_connector(), error);
    if (!server)
        return MUX_EXIT_FAILED;
    cli->runs_until_stopped = true;
    announce(cli, info);
    mux_server_wait(server, while_used, cli->cancellable);
    mux_server_free(server);
    if (holder.why)
        g_propagate_error(error, holder.why);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "while-used", 0, 0, G_OPTION_ARG_NONE, &while_used, "end when the last client has gone" },
    { NULL },
};

const MuxCommand mux_command_serve = {
    .name = "serve",
    .arguments = "",
    .summary = "hold the adapter, and share it with your other programs",
    .help =
        "Other muxctl commands, Python scripts and windows then go through this one, on a Unix\n"
        "socket that only your user can reach. With --log it records the traffic of all.\n\n"
        "Example:\n  muxctl -a ftdi serve --log bench.csv",
    .options = options,
    .run = run_serve,
};
