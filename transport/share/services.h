/* Carries out a client's calls in the holder. Some are plain bench requests. The others work with
 * texts, so that a client needs no code for chips, presets or log formats. */
#pragma once

#include "formats/writer.h"
#include "share/requests.h"

/* The holder's state for one client. To initialise it, set the first two members and zero the rest.
 * It owns `bench`. */
typedef struct {
    MuxBench *bench;
    const MuxTransport *transport;
    /* while the client records a log: a second bench handle that gets all entries */
    MuxBench *recorder;
    MuxLogWriter *log;
    GError *log_error;
} MuxServices;

/* Carries out the call in `message`, and appends its results to the object that is open in `reply`.
 */
bool mux_services_dispatch_client_call(MuxServices *services, MuxUnpacker *unpacker,
                                       JsonObject *message, GString *reply, GError **error);
/* Finishes any log that is being recorded, and frees the bench. */
void mux_services_clear(MuxServices *services);
