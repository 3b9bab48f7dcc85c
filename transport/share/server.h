/* The server through which other programs use the bench that this program holds. */
#pragma once

#include "bench/transport.h"

/* Starts serving `bench` on separate threads. The caller can go on using its own handle of the
 * bench. Free the result. */
MuxServer *mux_server_new(MuxBench *bench, const MuxTransport *transport, GError **error);
/* Waits until `cancellable` is cancelled. With `while_used`, it also returns once no pin is held
 * and no client is connected, or if no first client connects within some seconds. Afterwards the
 * server accepts no client. */
void mux_server_wait_until_done(MuxServer *server, bool while_used, GCancellable *cancellable);
/* Stops the server. It cancels the clients' calls and waits for them, frees the server's bench
 * handle, and then removes the socket. */
void mux_server_free(MuxServer *server);
/* Ends the server like mux_server_free, and sends the error `why` to the clients, unless it is
 * NULL. */
void mux_server_end(MuxServer *server, const GError *why);
