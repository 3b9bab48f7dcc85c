/* A peer: the holder's end of the connection to one client. Each peer runs its client's calls on
 * its own thread. */
#pragma once

#include "bench/bench.h"

typedef struct MuxPeer MuxPeer;

/* Starts serving a client on the socket `fd`. It takes ownership of `fd` and of `bench`, which no
 * other code may use. When the client disconnects, the peer writes to the eventfd `wake`. Free the
 * result. */
MuxPeer *mux_peer_new(int fd, MuxBench *bench, const MuxTransport *transport, int wake);
bool mux_peer_has_finished(MuxPeer *peer);
/* Cancels any running call, and accepts no further call. The client gets the error `why`, unless it
 * is NULL. */
void mux_peer_stop(MuxPeer *peer, const GError *why);
/* Stops the peer, waits for its running call, and closes the socket. */
void mux_peer_free(MuxPeer *peer);
