/* Reads JSON that comes from another program, and may be anything. base/json.h writes it. */
#pragma once

#include "base/json.h"
#include "chip/catalog.h"
#include "chip/state.h"

#include <json-glib/json-glib.h>

/* Parses a line that holds one object with at most `most_values` values. Unref the result. */
JsonObject *mux_parse_json_line(const char *line, size_t length, size_t most_values,
                                GError **error);

/* Each mux_unpack function reads a member of `object`, which may be NULL. A missing or wrong member
 * gives NULL, 0 or false. The first wrong member is recorded in `error`. */
typedef struct {
    MuxCatalog *catalog;
    /* for each chip type, the time in seconds when its description was last checked for changes */
    GHashTable *reloaded;
    GHashTable *labels;     /* the labels of the previous entry, for reuse */
    MuxState *state;        /* the state of the last entry that had a state */
    struct MuxBoard *board; /* the board of the last view, or NULL */
    uint32_t board_serial;
    GError *error;
} MuxUnpacker;

void mux_unpacker_clear(MuxUnpacker *unpacker);
/* Records that `key` is missing or wrong. */
void mux_unpacker_refuse(MuxUnpacker *unpacker, const char *key);
/* Returns the GError ** to pass to a parsing function. Returns NULL if an error is already
 * recorded, so that the first error is kept. */
GError **mux_unpacker_get_error(MuxUnpacker *unpacker);
/* Moves any error to `error`, and returns whether there was none. */
bool mux_unpacker_finish(MuxUnpacker *unpacker, GError **error);

const char *mux_unpack_text(MuxUnpacker *unpacker, JsonObject *object, const char *key);
/* Reads a text that is required, so a missing text is an error. The result is never NULL. */
const char *mux_unpack_needed_text(MuxUnpacker *unpacker, JsonObject *object, const char *key);
int64_t mux_unpack_int(MuxUnpacker *unpacker, JsonObject *object, const char *key);
uint32_t mux_unpack_uint(MuxUnpacker *unpacker, JsonObject *object, const char *key, uint32_t max);
bool mux_unpack_flag(MuxUnpacker *unpacker, JsonObject *object, const char *key);
JsonObject *mux_unpack_object(MuxUnpacker *unpacker, JsonObject *object, const char *key);
/* These read a list of JsonObject, or of strings. The list is empty if the member is missing. Unref
 * the result. */
GPtrArray *mux_unpack_objects(MuxUnpacker *unpacker, JsonObject *object, const char *key);
GPtrArray *mux_unpack_texts(MuxUnpacker *unpacker, JsonObject *object, const char *key);
/* The index of the member's text in `names`. */
size_t mux_unpack_enum_index(MuxUnpacker *unpacker, JsonObject *object, const char *key,
                             const char *const *names, size_t count);
