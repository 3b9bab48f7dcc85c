/* The holder's end of one client's connection. Its calls run on a thread of its own. */
#pragma once

#include "bench/bench.h"

typedef struct MuxPeer MuxPeer;

/* Takes `fd` and `bench`, a handle that nobody else uses. When the client has gone, it
 * writes to the eventfd `wake`. Free the result. */
MuxPeer *mux_peer_new(int fd, MuxBench *bench, const MuxConnector *connector, int wake);
bool mux_peer_is_over(MuxPeer *peer);
/* Cancels any running call, and takes no further one. The client hears `why`, unless NULL. */
void mux_peer_stop(MuxPeer *peer, const GError *why);
/* Stops it, waits for that call, and closes the socket. */
void mux_peer_free(MuxPeer *peer);
