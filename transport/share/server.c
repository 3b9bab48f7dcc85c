#include "share/server.h"

#include "bench/boards.h"
#include "share/peer.h"
#include "share/socket.h"

#include <poll.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* the limit on clients; each takes four of the program's 1024 file descriptors */
#define MOST_CLIENTS 200
#define FIRST_CLIENT_MS 10000
#define RETRY_US 10000

struct MuxServer {
    MuxBench *bench;
    const MuxTransport *transport;
    MuxListener *listener;
    GThread *thread;
    /* an eventfd that wakes the server when a peer has ended, or when a flag below has changed */
    int wake;
    int unused; /* an eventfd that is signalled when the server stops because nobody uses it */
    atomic_bool stopping, ends_when_unused;
    _Atomic(const GError *) why; /* the reason for ending, which the clients get; or NULL */
};

static void accept_client(MuxServer *server, GPtrArray *peers)
{
    const int fd = mux_listener_accept(server->listener);
    if (fd < 0) {
        /* pause here: if no file descriptor is left, poll returns at once, and this loop would use
         * all of the CPU */
        g_usleep(RETRY_US);
        return;
    }
    MuxBench *bench =
        mux_bench_new_client_for_thread(server->bench, &(MuxBenchClient){ .author = "" });
    g_ptr_array_add(peers, mux_peer_new(fd, bench, server->transport, server->wake));
}

static bool holds_pins(MuxServer *server)
{
    g_autoptr(MuxBoardView) view = mux_bench_get_board(server->bench, NULL);
    return view && mux_board_view_holds_pins(view);
}

/* The thread that accepts clients. The same thread decides when the server ends, so it never drops
 * a client that it has just accepted. */
static void *run_server(void *data)
{
    MuxServer *server = data;
    g_autoptr(GPtrArray) peers = g_ptr_array_new();
    bool awaits_first_client = true;
    while (!server->stopping) {
        struct pollfd fds[] = { { server->wake, POLLIN },
                                { mux_listener_get_fd(server->listener), POLLIN } };
        const int timeout_ms = awaits_first_client ? FIRST_CLIENT_MS : -1;
        const int n_ready = poll(fds, peers->len < MOST_CLIENTS ? 2 : 1, timeout_ms);
        if (n_ready == 0 || fds[1].revents)
            awaits_first_client = false;
        eventfd_t count;
        eventfd_read(server->wake, &count);
        if (fds[1].revents)
            accept_client(server, peers);
        for (guint i = peers->len; i-- > 0;)
            if (mux_peer_has_finished(peers->pdata[i]))
                mux_peer_free(g_ptr_array_remove_index_fast(peers, i));
        const bool has_no_client = !peers->len && !awaits_first_client;
        if (server->ends_when_unused && has_no_client && !holds_pins(server)) {
            eventfd_write(server->unused, 1);
            break;
        }
    }
    /* Cancel all clients' calls before waiting for any, because one call may be waiting for
     * another. */
    for (guint i = 0; i < peers->len; i++)
        mux_peer_stop(peers->pdata[i], server->why);
    for (guint i = 0; i < peers->len; i++)
        mux_peer_free(peers->pdata[i]);
    return NULL;
}

MuxServer *mux_server_new(MuxBench *bench, const MuxTransport *transport, GError **error)
{
    g_return_val_if_fail(bench && transport, NULL);
    MuxListener *listener = mux_listener_new(mux_bench_get_info(bench)->id, error);
    if (!listener)
        return NULL;
    MuxServer *server = g_new0(MuxServer, 1);
    server->bench = mux_bench_new_client_for_thread(bench, &(MuxBenchClient){ .author = "" });
    server->transport = transport;
    server->listener = listener;
    server->wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    server->unused = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    server->thread = g_thread_new("share-server", run_server, server);
    return server;
}

static void stop_server(MuxServer *server)
{
    server->stopping = true;
    eventfd_write(server->wake, 1);
    if (server->thread)
        g_thread_join(g_steal_pointer(&server->thread));
}

void mux_server_wait_until_done(MuxServer *server, bool while_used, GCancellable *cancellable)
{
    g_return_if_fail(server && cancellable);
    struct pollfd fds[] = { { server->unused, POLLIN },
                            { g_cancellable_get_fd(cancellable), POLLIN } };
    server->ends_when_unused = while_used;
    eventfd_write(server->wake, 1);
    while (!fds[0].revents && !g_cancellable_is_cancelled(cancellable))
        poll(fds, G_N_ELEMENTS(fds), -1);
    g_cancellable_release_fd(cancellable);
    stop_server(server);
}

void mux_server_free(MuxServer *server)
{
    if (!server)
        return;
    stop_server(server);
    /* Release the adapter before closing the socket. A program that starts in between then waits at
     * the socket, and finds the adapter already free when the socket closes. */
    mux_bench_free(server->bench);
    mux_listener_free(server->listener);
    close(server->wake);
    close(server->unused);
    g_free(server);
}

void mux_server_end(MuxServer *server, const GError *why)
{
    g_return_if_fail(server);
    server->why = why;
    mux_server_free(server);
}
