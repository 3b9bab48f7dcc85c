/* A view of the board, and the operations of a sequence, as JSON. objects.h has the rules of these
 * functions. A board goes as the text of its file, so both programs have the very same one. */
#pragma once

#include "bench/board-view.h"
#include "share/objects.h"

void mux_pack_view(GString *out, const char *key, const MuxBoardView *view);
/* Free the result. */
MuxBoardView *mux_unpack_view(MuxUnpacker *unpacker, JsonObject *object, const char *key);

void mux_pack_operations(GString *out, const char *key, const GPtrArray *operations);
/* Unref the result. */
GPtrArray *mux_unpack_operations(MuxUnpacker *unpacker, JsonObject *object, const char *key);
