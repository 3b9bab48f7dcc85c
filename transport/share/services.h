/* Carries out a client's calls: the bench's requests, and those that let a client work with no
 * knowledge of chips, presets or log formats. */
#pragma once

#include "formats/writer.h"
#include "share/requests.h"

/* Set the first two members, and zero the rest. The struct owns `bench`. */
typedef struct {
    MuxBench *bench;
    const MuxTransport *transport;
    MuxBench *recorder; /* while a log is recorded: the client that gets all entries */
    MuxLogWriter *log;
    GError *log_error;
} MuxServices;

/* Carries out the call in `message`, and appends its results to the object that is open in `reply`.
 */
bool mux_services_dispatch_client_call(MuxServices *services, MuxUnpacker *unpacker,
                                       JsonObject *message, GString *reply, GError **error);
/* Completes any log, and frees the bench. */
void mux_services_clear(MuxServices *services);
