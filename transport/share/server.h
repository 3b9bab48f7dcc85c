/* Lets other programs use a bench that this one holds. */
#pragma once

#include "bench/transport.h"

/* Serves `bench` on threads of its own; the caller goes on using its handle. Free the result. */
MuxServer *mux_server_new(MuxBench *bench, const MuxTransport *transport, GError **error);
/* Serves until it is cancelled. With `while_used`, it also ends when no pin is held and no client
 * is left, or if no client comes for some seconds. No client is served afterwards. */
void mux_server_wait_until_done(MuxServer *server, bool while_used, GCancellable *cancellable);
/* Cancels the clients' calls, waits for them, frees its handle, and then removes the socket. */
void mux_server_free(MuxServer *server);
/* Ends the server like mux_server_free, and sends the error `why` to the clients, unless it is
 * NULL. */
void mux_server_end(MuxServer *server, const GError *why);
