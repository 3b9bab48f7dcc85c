/* Writes and reads the results of dumping and programming a memory as JSON. Bytes are sent as one
 * string of hexadecimal digits. */
#pragma once

#include "bench/memory.h"
#include "share/json.h"

void mux_pack_bytes(GString *out, const char *key, GBytes *bytes);
/* Reads a string of hexadecimal digits as bytes. It never returns NULL. Unref the result. */
GBytes *mux_unpack_bytes(MuxUnpacker *unpacker, JsonObject *object, const char *key);

/* These add the JSON members "dump" and "programming". For a NULL argument they add nothing. */
void mux_pack_dump(GString *out, const MuxDump *dump);
void mux_pack_program_result(GString *out, const MuxProgramResult *programming);
/* These read the members "dump" and "programming". They return NULL if the message has no such
 * member. Free the result. */
MuxDump *mux_unpack_dump(MuxUnpacker *unpacker, JsonObject *message);
MuxProgramResult *mux_unpack_program_result(MuxUnpacker *unpacker, JsonObject *message);

/* These write and read the members of a "progress" event. */
void mux_pack_progress(GString *out, MuxProgress progress);
MuxProgress mux_unpack_progress(MuxUnpacker *unpacker, JsonObject *message);
