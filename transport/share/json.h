/* Reads JSON from another program. The input is not trusted, so every value is checked. base/json.h
 * has the functions that write JSON. */
#pragma once

#include "base/json.h"
#include "chip/catalog.h"
#include "chip/state.h"

#include <json-glib/json-glib.h>

/* Parses a line that holds one object with at most `most_values` values. Unref the result. */
JsonObject *mux_parse_json_line(const char *line, size_t length, size_t most_values,
                                GError **error);

/* The state of reading one JSON message. Each mux_unpack function reads one member of `object`,
 * which may be NULL. For a missing or wrong member it returns NULL, 0 or false. The first wrong
 * member is recorded in `error`. */
typedef struct {
    MuxCatalog *catalog;
    /* for each chip type, the time in seconds when its description was last checked for changes */
    GHashTable *reloaded;
    GHashTable *labels; /* the labels of the previous entry, for reuse */
    /* the last chip state that was received; the next one may be sent as a difference from it */
    MuxState *state;
    struct MuxBoard *board; /* the last board that was received, or NULL */
    uint32_t board_serial;
    GError *error;
} MuxUnpacker;

void mux_unpacker_clear(MuxUnpacker *unpacker);
/* Records that `key` is missing or wrong. */
void mux_unpacker_record_bad_member(MuxUnpacker *unpacker, const char *key);
/* Returns the GError ** to pass to a parsing function. If an error is already recorded, it returns
 * NULL, so that the first error is not overwritten. */
GError **mux_unpacker_get_error(MuxUnpacker *unpacker);
/* Moves any recorded error to `error`. Returns true if there was no error. */
bool mux_unpacker_finish(MuxUnpacker *unpacker, GError **error);

const char *mux_unpack_text(MuxUnpacker *unpacker, JsonObject *object, const char *key);
/* Reads a text that is required, so a missing text is an error. The result is never NULL. */
const char *mux_unpack_required_text(MuxUnpacker *unpacker, JsonObject *object, const char *key);
int64_t mux_unpack_int(MuxUnpacker *unpacker, JsonObject *object, const char *key);
uint32_t mux_unpack_uint(MuxUnpacker *unpacker, JsonObject *object, const char *key, uint32_t max);
bool mux_unpack_flag(MuxUnpacker *unpacker, JsonObject *object, const char *key);
JsonObject *mux_unpack_object(MuxUnpacker *unpacker, JsonObject *object, const char *key);
/* These read a list of JsonObject, or of strings. The list is empty if the member is missing. Unref
 * the result. */
GPtrArray *mux_unpack_objects(MuxUnpacker *unpacker, JsonObject *object, const char *key);
GPtrArray *mux_unpack_texts(MuxUnpacker *unpacker, JsonObject *object, const char *key);
/* Reads a member whose text must be one of `names`, and returns its index there. */
size_t mux_unpack_enum_index(MuxUnpacker *unpacker, JsonObject *object, const char *key,
                             const char *const *names, size_t count);
