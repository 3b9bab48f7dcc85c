/* muxctl serve: holds the adapter for other programs. */
#include "../cli.h"

#include "adapters.h"
#include "share/server.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static gboolean while_used, background;

typedef struct {
    MuxCli *cli;
    const char *adapter;
    /* A client of the bench that receives the events of all programs. Ctrl-C does not cancel it. */
    MuxBench *watcher;
    GError *why; /* set if the adapter was unplugged or has failed */
} Holder;

static void on_log_entry(const MuxEntry *entry, void *data)
{
    mux_cli_record_and_forward_log_entry(entry, ((Holder *)data)->cli);
}

static void on_bench_closed(const GError *why, void *data)
{
    Holder *holder = data;
    holder->why = g_error_copy(why);
    g_cancellable_cancel(holder->cli->cancellable);
}

/* muxbench notices an unplug only when it uses the adapter. So this polls the adapter. If the
 * adapter has gone, the failed poll closes the bench. */
static void on_hotplug(void *data)
{
    const Holder *holder = data;
    mux_board_view_free(mux_bench_read_pins(holder->watcher, true, NULL));
}

static void *watch_for_unplug(void *data)
{
    Holder *holder = data;
    mux_get_transport_functions()->watch(on_hotplug, holder, holder->cli->cancellable);
    return NULL;
}

static void release_held_pins(const Holder *holder)
{
    g_autoptr(MuxBoardView) view = mux_bench_get_board(holder->watcher, NULL);
    if (!view || !mux_board_view_holds_pins(view))
        return;
    mux_cli_print_message("releasing the pins of %s; the settings of the chips that those pins "
                          "power or reset are now unknown",
                          holder->adapter);
    mux_bench_release_pins(holder->watcher, NULL);
}

/* Redirects standard output and standard error to /dev/null. The muxctl that started this holder
 * reads both through a pipe. When that pipe closes, it knows that the holder is ready. */
static void close_stdout_to_tell_parent_holder_is_ready(void)
{
    const int nothing = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nothing < 0)
        return;
    dup2(nothing, STDOUT_FILENO);
    dup2(nothing, STDERR_FILENO);
    close(nothing);
}

static void print_sharing_notice(const MuxCli *cli, const MuxBenchInfo *info)
{
    if (cli->json) {
        g_autoptr(GString) json = g_string_new(NULL);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "adapter", info->id);
        mux_json_close_and_print(json);
    } else {
        printf("Sharing %s with your other programs. Ctrl-C ends this.\n", info->id);
    }
    fflush(stdout);
}

static MuxExit run_serve(MuxCli *cli, const char *const *args, GError **error)
{
    if (!mux_cli_open_adapter_and_log(cli, error))
        return MUX_EXIT_FAILED;
    const MuxBenchInfo *info = mux_bench_get_info(cli->bench);
    if (info->holder) {
        mux_fail(error, MUX_ERROR_ADAPTER,
                 "%s is already shared by %s\n"
                 "Your commands already go through that program. To share the adapter from here "
                 "instead, end that program first.",
                 info->id, info->holder);
        return MUX_EXIT_FAILED;
    }
    Holder holder = { .cli = cli, .adapter = info->id };
    const MuxBenchClient client = {
        .hears_all = true, .entry = on_log_entry, .closed = on_bench_closed, .data = &holder
    };
    holder.watcher = mux_bench_new_client_for_thread(cli->bench, &client);
    MuxServer *server = mux_server_new(cli->bench, mux_get_transport_functions(), error);
    if (!server) {
        mux_bench_free(holder.watcher);
        return MUX_EXIT_FAILED;
    }
    cli->runs_until_stopped = true;
    GThread *hotplug = g_thread_new("hotplug", watch_for_unplug, &holder);
    if (background)
        close_stdout_to_tell_parent_holder_is_ready();
    else
        print_sharing_notice(cli, info);

    mux_server_wait_until_done(server, while_used, cli->cancellable);
    g_cancellable_cancel(cli->cancellable);
    g_thread_join(hotplug);
    release_held_pins(&holder);
    /* Freeing the last handle of the bench closes the adapter. Do that before removing the socket,
     * so that the next program can open the adapter. */
    mux_bench_free(holder.watcher);
    mux_cli_close_bench(cli);
    mux_server_free(server);
    if (holder.why)
        g_propagate_error(error, holder.why);
    return MUX_EXIT_DONE;
}

static const GOptionEntry options[] = {
    { "while-used", 0, 0, G_OPTION_ARG_NONE, &while_used,
      "end when the last other program has disconnected, and no pin is held" },
    { "background", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &background,
      "close standard output as soon as other programs can connect" },
    { NULL },
};

const MuxCliCommand mux_command_serve = {
    .name = "serve",
    .arguments = "",
    .summary = "keep the adapter open, and share it with your other programs",
    .help = "Other muxctl commands, Python scripts and windows then use the adapter through this\n"
            "program, over a Unix socket that only your user can reach. --log records the traffic\n"
            "of all these programs. When this program ends, it releases the adapter's pins.\n\n"
            "Example:\n"
            "  muxctl -a ftdi serve --log bench.csv",
    .options = options,
    .run = run_serve,
};
