/* Writes and reads a board view, and the operations of a sequence, as JSON. These functions follow
 * the rules in objects.h. A board is sent as the text of its file, so both programs have exactly
 * the same board. */
#pragma once

#include "bench/board-view.h"
#include "share/objects.h"

void mux_pack_board_view(GString *out, const char *key, const MuxBoardView *view);
/* Reads a board view. Free the result. */
MuxBoardView *mux_unpack_board_view(MuxUnpacker *unpacker, JsonObject *object, const char *key);

void mux_pack_operations(GString *out, const char *key, const GPtrArray *operations);
/* Reads the operations of a sequence. Unref the result. */
GPtrArray *mux_unpack_operations(MuxUnpacker *unpacker, JsonObject *object, const char *key);
