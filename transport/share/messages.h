/* The protocol between a holder and its clients, in C or in Python.
 *
 * Each line is one JSON object. A client sends {"call": NAME, "id": N, ...} and gets
 * {"reply": N, ...}, with an "error" if the call failed. Lines of {"event": NAME, ...} may come at
 * any time; "closed" is the last. The first call is "hello", and "cancel" stops the calls that were
 * sent before it. The other calls are those of requests.c, and those of services.c. */
#pragma once

#include "bench/request.h"
#include "share/boards.h"

/* The protocol's version. Raise it only if the holder would misunderstand an older client. The
 * Python package in app/python has a copy of this number. */
#define MUX_PROTOCOL 1
#define MUX_LONGEST_REQUEST (8 << 20)
#define MUX_LONGEST_REPLY (128 << 20)

/* Appends the members of `reply` to the JSON object that is open in `out`. */
void mux_pack_reply(GString *out, const MuxReply *reply);
void mux_unpack_reply(MuxUnpacker *unpacker, JsonObject *message, MuxReply *reply);
