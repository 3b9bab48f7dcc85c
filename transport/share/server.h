/* Lets other programs use a bench that this one holds. */
#pragma once

#include "bench/connector.h"

/* Serves `bench` on threads of its own; the caller goes on using its handle. Free the result. */
MuxServer *mux_server_new(MuxBench *bench, const MuxConnector *connector, GError **error);
/* Serves until it is cancelled. With `while_used` it also ends once the adapter holds no pin, and
 * the last client has gone or none has come for some seconds. No client is served after it. */
void mux_server_wait(MuxServer *server, bool while_used, GCancellable *cancellable);
/* Cancels the clients' calls, waits for them, frees its handle, and then removes the socket. */
void mux_server_free(MuxServer *server);
/* Frees it likewise, and tells the clients `why`, unless that is NULL. */
void mux_server_end(MuxServer *server, const GError *why);
