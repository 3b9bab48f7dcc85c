/* The results of bench/memory.h as JSON. Bytes go as one text of hexadecimal digits. */
#pragma once

#include "bench/memory.h"
#include "share/json.h"

void mux_pack_bytes(GString *out, const char *key, GBytes *bytes);
/* Never returns NULL. Unref the result. */
GBytes *mux_unpack_bytes(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* These add "dump" and "programming", or nothing for NULL. */
void mux_pack_dump(GString *out, const MuxDump *dump);
void mux_pack_programming(GString *out, const MuxProgramming *programming);
/* These return NULL if the message has no such member. Free the result. */
MuxDump *mux_unpack_dump(MuxUnpacker *unpacker, JsonObject *message);
MuxProgramming *mux_unpack_programming(MuxUnpacker *unpacker, JsonObject *message);

/* These are the members of a "progress" event. */
void mux_pack_progress(GString *out, MuxProgress progress);
MuxProgress mux_unpack_progress(MuxUnpacker *unpacker, JsonObject *message);
