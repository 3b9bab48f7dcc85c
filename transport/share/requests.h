/* Writes and reads the requests of bench/request.h as JSON. */
#pragma once

#include "share/messages.h"

/* A request that was read from JSON, together with the objects that it points to. Initialise this
 * struct with zeros. The request also points into the JSON message, so do not free that message
 * while the request is in use. */
typedef struct {
    MuxRequest request;
    GPtrArray *changes, *expected, *devices;
    MuxScript *script;
    GStrv texts;
    char *via;
    GBytes *data;
} MuxUnpackedRequest;

/* Appends the members of `request` to the JSON object that is open in `out`. */
void mux_pack_request(GString *out, const MuxRequest *request);
/* Reads a request from `message`. If `unpacker` has no error afterwards, the request has every
 * argument that its kind needs. Its `hz` is 0 if the message gives no speed. */
void mux_unpack_request(MuxUnpacker *unpacker, JsonObject *message, MuxUnpackedRequest *unpacked);
void mux_unpacked_request_clear(MuxUnpackedRequest *unpacked);

/* Reads the member `key`, a text that names a device or a bus switch channel. If the text has a
 * relative path to a description, that path is resolved from the client's "folder". Returns NULL if
 * the member is missing. Free the result. */
char *mux_unpack_device_text(MuxUnpacker *unpacker, JsonObject *message, const char *key);
/* Reads the member `key` as a list of texts that ends with NULL. The member may be missing. Free
 * it. */
GStrv mux_unpack_strv(MuxUnpacker *unpacker, JsonObject *message, const char *key);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxUnpackedRequest, mux_unpacked_request_clear)
