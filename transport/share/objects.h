/* Writes and reads the bench's objects as JSON. Each mux_pack function appends one member to `out`,
 * and appends nothing for a NULL object. Each mux_unpack function reads one member, and returns
 * NULL if it is missing; see json.h. */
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

/* Appends the members of a script, including its "batch", to the open JSON object. */
void mux_pack_script(GString *out, const MuxScript *script);
/* Reads a script. The result is never NULL. Free it. */
MuxScript *mux_unpack_script(MuxUnpacker *unpacker, JsonObject *object);

void mux_pack_pin(GString *out, const char *key, const MuxPinState *pin);
/* Reads a pin's state from the members of `object`. If `object` is NULL, the result has no name. */
MuxPinState mux_unpack_pin(MuxUnpacker *unpacker, JsonObject *object);

void mux_pack_devices(GString *out, const char *key, const GPtrArray *devices);
/* These read a device, or a list of devices. A missing device is an error. Unref the result. */
MuxDevice *mux_unpack_device(MuxUnpacker *unpacker, JsonObject *object, const char *key);
GPtrArray *mux_unpack_devices(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* Writes a list of changes. Unless `with_state` is set, the devices' states are left out, and the
 * receiver sees them as unknown. */
void mux_pack_changes(GString *out, const char *key, const GPtrArray *changes, bool with_state);
/* Reads a list of MuxChange. Unref the result. */
GPtrArray *mux_unpack_changes(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* Adds the entry's members to the JSON object that is open in `out`. To save space, the chip's
 * state is sent as its difference from `earlier`, the last state that was sent on this connection.
 * If `earlier` is NULL, the whole state is sent. */
void mux_pack_entry(GString *out, const MuxEntry *entry, const MuxState *earlier);
/* Reads the log entry in `object`, and passes it to `func`. If the entry's chip type cannot be
 * loaded, its `chip` is NULL. */
void mux_unpack_entry(MuxUnpacker *unpacker, JsonObject *object, MuxEntryFunc func, void *data);
