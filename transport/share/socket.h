/* The Unix socket of the program that holds an adapter. The socket is in the state folder, which
 * exists even without a desktop session. Only the same user can connect to it. */
#pragma once

#include "base/error.h"

typedef struct MuxListener MuxListener;

/* Creates the socket of the adapter `id`, and replaces a stale one. Fails if another program on
 * this machine has the socket. Freeing the result removes the socket. */
MuxListener *mux_listener_new(const char *id, GError **error);
void mux_listener_free(MuxListener *listener);
/* Returns the listening descriptor. It becomes readable when a client waits. */
int mux_listener_get_fd(const MuxListener *listener);
/* Accepts the next client, and returns its socket. Returns -1 if no client is waiting, or if it
 * belongs to another user. The caller must close the socket. */
int mux_listener_accept(MuxListener *listener);

/* Connects to the holder of the adapter `id`, and returns the socket. Returns -1 if there is no
 * holder. The caller must close the socket. */
int mux_socket_connect(const char *id);
