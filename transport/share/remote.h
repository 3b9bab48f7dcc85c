/* The client's side of a shared bench. It sends each call through a socket to the program that
 * holds the adapter. */
#pragma once

#include "bench/transport.h"

/* Returns the bench of the program that holds the adapter `id`, or NULL with no error if there is
 * no holder. Free the result. */
MuxBench *mux_remote_join(const char *id, MuxCatalog *catalog, const MuxBenchClient *client,
                          GError **error);
