/* The holder's end of one client's connection. Its calls run on a thread of its own. */
#pragma once

#include "bench/bench.h"

typedef struct MuxPeer MuxPeer;

/* Takes ownership of `fd` and of `bench`, a handle that nobody else uses. When the client has gone,
 * the peer writes to the eventfd `wake`. Free the result. */
MuxPeer *mux_peer_new(int fd, MuxBench *bench, const MuxTransport *transport, int wake);
bool mux_peer_has_finished(MuxPeer *peer);
/* Cancels any running call, and accepts no further call. The client gets the error `why`, unless it
 * is NULL. */
void mux_peer_stop(MuxPeer *peer, const GError *why);
/* Stops the peer, waits for its running call, and closes the socket. */
void mux_peer_free(MuxPeer *peer);
