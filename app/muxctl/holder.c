/* Starts a background muxctl that holds the adapter, because a pin keeps its level only while a
 * program holds the adapter. The holder is `muxctl serve --background`. Until it is ready, its
 * messages come through a pipe. It then closes that pipe, so that it shares no file with the user's
 * shell or script. */
#include "cli.h"

#include "base/files.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <unistd.h>

/* How many times muxctl tries to start a holder and connect to it. A try can fail because a holder
 * ends when its last client leaves. Another program may connect and leave again before this program
 * connects. */
#define MOST_STARTS 3
#define MOST_LOCK_WAITS 5

static bool uses_holder(const MuxCli *cli)
{
    return mux_bench_get_info(cli->bench)->holder != NULL;
}

/* The terminal's Ctrl-C and hang-up must not reach the holder. */
static void detach_from_terminal(void *data)
{
    setsid();
}

/* Starts the background holder. Returns the messages that it printed until it was ready or failed.
 * Free the result. */
static char *start_holder(const char *adapter, GError **error)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_child_setup(launcher, detach_from_terminal, NULL, NULL);
    /* Do not pass MUXBENCH_BOARD on to the holder. The holder reads which board file is open from
     * the adapter's stored state. */
    g_subprocess_launcher_unsetenv(launcher, "MUXBENCH_BOARD");
    g_autoptr(GSubprocess) holder =
        g_subprocess_launcher_spawn(launcher, error, program ? program : "muxctl", "--adapter",
                                    adapter, "serve", "--while-used", "--background", NULL);
    if (!holder)
        return NULL;

    GString *messages = g_string_new(NULL);
    GInputStream *pipe = g_subprocess_get_stdout_pipe(holder);
    char part[256];
    for (gssize count; (count = g_input_stream_read(pipe, part, sizeof part, NULL, NULL)) > 0;)
        g_string_append_len(messages, part, count);
    return g_string_free(messages, FALSE);
}

static bool open_bench_again(MuxCli *cli, GError **error)
{
    mux_cli_close_bench(cli);
    return mux_cli_open_bench(cli, error);
}

static bool fail_holder_start(const char *messages, GError **error)
{
    g_autoptr(GString) text = g_string_new(messages);
    g_string_replace(text, "muxctl: ", "", 0);
    g_string_replace(text, "\n  ", "\n", 0);
    return mux_fail(error, MUX_ERROR_ADAPTER, "%s",
                    text->len ? g_strchomp(text->str)
                              : "the background muxctl that should hold the pins ended too early\n"
                                "Run muxctl serve in another terminal to see why.");
}

static bool start_and_join_holder(MuxCli *cli, GError **error)
{
    g_autofree char *adapter = g_strdup(mux_bench_get_info(cli->bench)->id);
    /* Another muxctl may have started a holder while this one waited for the lock. */
    if (!open_bench_again(cli, error))
        return false;
    g_autofree char *messages = NULL;
    for (int starts = 0; !uses_holder(cli); starts++) {
        if (starts == MOST_STARTS)
            return fail_holder_start(messages, error);
        mux_cli_close_bench(cli);
        g_free(messages);
        messages = start_holder(adapter, error);
        if (!messages || !mux_cli_open_bench(cli, error))
            return false;
        cli->started_holder = uses_holder(cli);
    }
    if (messages)
        fputs(messages, stderr);
    return true;
}

/* Takes a file lock, so that no other command starts a holder at the same time. Returns the lock's
 * file descriptor, or -1. A failure does no harm, because a second holder could not claim the
 * adapter. */
static int take_lock_for_starting_holder(void)
{
    g_autofree char *folder = mux_dir_get_path(MUX_DIR_STATE, "starting");
    int lock = -1;
    for (int waits = 0; waits < MOST_LOCK_WAITS; waits++) {
        if (mux_folder_lock(folder, &lock))
            return lock;
    }
    return -1;
}

bool mux_cli_connect_to_hold_pins(MuxCli *cli, GError **error)
{
    if (!mux_cli_open_bench(cli, error))
        return false;
    if (!uses_holder(cli)) {
        const int lock = take_lock_for_starting_holder();
        const bool joined = start_and_join_holder(cli, error);
        if (lock >= 0)
            g_close(lock, NULL);
        if (!joined)
            return false;
    }
    return mux_cli_open_adapter_and_log(cli, error);
}

void mux_cli_tell_if_holder_stays_running(MuxCli *cli)
{
    if (!cli->started_holder || !cli->bench)
        return;
    /* Use a new bench client, because Ctrl-C may have cancelled the command's own client. */
    g_autoptr(MuxBench) bench =
        mux_bench_new_client_for_thread(cli->bench, &(MuxBenchClient){ .author = "muxctl" });
    g_autoptr(MuxBoardView) view = mux_bench_get_board(bench, NULL);
    const MuxBenchInfo *info = mux_bench_get_info(bench);
    if (view && mux_board_view_holds_pins(view))
        mux_cli_print_message(
            "%s stays in the background, to hold the pins of %s\n"
            "To release the pins and end that program: muxctl -a %s pin --release",
            info->holder, info->id, info->id);
}
