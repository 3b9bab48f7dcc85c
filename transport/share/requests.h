/* The requests of bench/request.h as JSON. */
#pragma once

#include "share/messages.h"

/* A request, with the objects that it points to. Initialise this struct with zeros, and keep the
 * message while the request is used. */
typedef struct {
    MuxRequest request;
    GPtrArray *changes, *expected, *devices;
    MuxScript *script;
    GStrv texts;
    char *via;
    GBytes *data;
} MuxUnpackedRequest;

/* Appends members to the object that is open in `out`. */
void mux_pack_request(GString *out, const MuxRequest *request);
/* Reads a request. If it records no error in `unpacker`, the request has all that its kind needs.
 * Its `hz` is 0 if the message gives none. */
void mux_unpack_request(MuxUnpacker *unpacker, JsonObject *message, MuxUnpackedRequest *unpacked);
void mux_unpacked_request_clear(MuxUnpackedRequest *unpacked);

/* Reads the member `key`, which names a device or a switch channel. If it has a relative path to a
 * description, that path starts from the client's "folder". Returns NULL if it is missing. Free the
 * result. */
char *mux_unpack_device_text(MuxUnpacker *unpacker, JsonObject *message, const char *key);
/* Returns the member `key`, a list of texts that may be missing, ending with NULL. Free it. */
GStrv mux_unpack_strv(MuxUnpacker *unpacker, JsonObject *message, const char *key);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxUnpackedRequest, mux_unpacked_request_clear)
