/* The bench's objects as JSON. A mux_pack function appends to `out` as those of base/json.h do, and
 * json.h has the rules of the mux_unpack functions. A NULL object is left out, and a missing one is
 * NULL. */
#pragma once

#include "board/device.h"
#include "formats/scripts/steps.h"
#include "log/entry.h"
#include "share/json.h"

void mux_pack_error(GString *out, const char *key, const GError *error);
/* Reads an error. Free the result. */
GError *mux_unpack_error(MuxUnpacker *unpacker, JsonObject *object, const char *key);

void mux_pack_segment(GString *out, const char *key, const MuxSegment *segment);
MuxSegment mux_unpack_segment(MuxUnpacker *unpacker, JsonObject *object, const char *key);

void mux_pack_batch(GString *out, const char *key, const GPtrArray *batch);
/* Reads a batch of transactions. Unref the result. */
GPtrArray *mux_unpack_batch(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* Appends the members of a script, which has a "batch", to the open object. */
void mux_pack_script(GString *out, const MuxScript *script);
/* Reads a script. The result is never NULL. Free it. */
MuxScript *mux_unpack_script(MuxUnpacker *unpacker, JsonObject *object);

void mux_pack_pin(GString *out, const char *key, const MuxPinState *pin);
/* Reads `object` itself. With a NULL `object`, the result has no name. */
MuxPinState mux_unpack_pin(MuxUnpacker *unpacker, JsonObject *object);

void mux_pack_devices(GString *out, const char *key, const GPtrArray *devices);
/* These read a device, or a list of devices. A missing device is an error. Unref the result. */
MuxDevice *mux_unpack_device(MuxUnpacker *unpacker, JsonObject *object, const char *key);
GPtrArray *mux_unpack_devices(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* Without `with_state`, the other end gets devices whose state is unknown. */
void mux_pack_changes(GString *out, const char *key, const GPtrArray *changes, bool with_state);
/* Reads a list of MuxChange. Unref the result. */
GPtrArray *mux_unpack_changes(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* Adds the entry's members to the JSON object that is open in `out`. To save space, the chip's
 * state is sent as its difference from `earlier`, the last state that was sent on this connection.
 * If `earlier` is NULL, the whole state is sent. */
void mux_pack_entry(GString *out, const MuxEntry *entry, const MuxState *earlier);
/* Passes the entry in `object` to `func`. The entry has no chip if its chip cannot be loaded. */
void mux_unpack_entry(MuxUnpacker *unpacker, JsonObject *object, MuxEntryFunc func, void *data);
