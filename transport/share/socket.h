/* The Unix socket of an adapter's holder. It is in the state folder, which exists even without a
 * desktop session. Only the same user can reach it. */
#pragma once

#include "base/error.h"

typedef struct MuxListener MuxListener;

/* Creates the socket of the adapter `id`, and replaces a stale one. Fails if another program on
 * this machine has the socket. Freeing the result removes the socket. */
MuxListener *mux_listener_new(const char *id, GError **error);
void mux_listener_free(MuxListener *listener);
/* Returns the listening descriptor. It becomes readable when a client waits. */
int mux_listener_get_fd(const MuxListener *listener);
/* Returns the next client's socket; -1 if none waits, or if it is another user's. Close it. */
int mux_listener_accept(MuxListener *listener);

/* Returns a socket that is connected to the holder of `id`; -1 if there is none. Close it. */
int mux_socket_connect(const char *id);
