/* The Unix socket of an adapter's holder. It is in the state folder, which a program finds with no
 * desktop session too. Only the same user can reach it. */
#pragma once

#include "base/error.h"

typedef struct MuxListener MuxListener;

/* Takes the socket of the adapter `id`, in place of any stale one. Fails if another program on
 * this machine has it. Free the result, which removes the socket. */
MuxListener *mux_listener_new(const char *id, GError **error);
void mux_listener_free(MuxListener *listener);
/* It becomes readable when a client waits. */
int mux_listener_get_fd(const MuxListener *listener);
/* Returns the next client's socket; -1 if none waits, or if it is another user's. Close it. */
int mux_listener_accept(MuxListener *listener);

/* Returns a socket that is connected to the holder of `id`; -1 if there is none. Close it. */
int mux_socket_connect(const char *id);
