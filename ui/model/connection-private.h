/* What connection.c and connection-events.c share. */
#pragma once

#include "model/connection.h"

/* The last sentence of the warning about a reconnected adapter. The first write removes it. */
#define MUX_NOTHING_WRITTEN_TEXT " Nothing has been written to it since."

struct _MuxConnection { /* NOLINT(bugprone-reserved-identifier) */
    GObject parent;
    const MuxTransport *transport;
    MuxCatalog *catalog;
    MuxMessages *messages;
    MuxMailbox *mailbox;
    MuxJobQueue *queue;
    GCancellable *cancellable;

    MuxConnectionState state;
    MuxBenchInfo info;
    unsigned speed;
    bool stretch, simulated, is_fallback;
    MuxSimulator *simulator;
    GPtrArray *devices;
    MuxBoardView *view;
    /* the number of the latest request to open or close; the results of older requests are
     * ignored */
    unsigned request;
    guint retry_source;
    bool listen_queued, listen_running, listen_interrupted;
    int glitch_ns; /* use atomic access, because the bus thread reads it */

    /* Only the bus thread uses these members. */
    MuxBench *bench;
    MuxServer *server;
};

/* Returns the callbacks through which a bench reports its events to this connection. */
MuxBenchClient mux_connection_make_bench_client(MuxConnection *self);

/* Call these two functions on the bus thread. `data` is the connection. */
void mux_connection_post_notice(const char *text, void *data);
void mux_connection_post_devices(GPtrArray *devices, void *data);

/* Call the functions below on the main thread. The first two take void pointers, so that the
 * mailbox can call them. */
void mux_connection_emit_entry(void *self, void *entry);
void mux_connection_set_devices(void *data, void *devices);
void mux_connection_set_board_view(MuxConnection *self, const MuxBoardView *view);
/* Closes the bench, shows `why` to the user, and starts trying to reconnect. Unless `is_logged`,
 * it also adds a log row about the loss. */
void mux_connection_handle_lost_adapter(MuxConnection *self, const GError *why, bool is_logged);
