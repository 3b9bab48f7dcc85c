/* A run of log rows, packed into one block. Rows are only ever added and never move, so another
 * thread may read the rows that existed when it got the chunk. The log store and the comparison of
 * two recordings use this. */
#pragma once

#include "log/row.h"

typedef struct MuxChunk MuxChunk;

/* Room for an unpacked row. Zero it before use, and clear it after. */
typedef struct {
    MuxEntry entry;
    MuxTxn txn;
    size_t message_room;
    MuxState *before;
    uint64_t before_row; /* the number of the row whose state is now in `before` */
} MuxUnpacked;

/* An empty chunk with room for `entry` at least. Unref it. */
MuxChunk *mux_chunk_new(uint64_t first_row, const MuxEntry *entry, const MuxRowInfo *info);
MuxChunk *mux_chunk_ref(MuxChunk *chunk);
void mux_chunk_unref(void *chunk);
/* False if there is no room; the chunk then takes no more rows. */
bool mux_chunk_add(MuxChunk *chunk, const MuxEntry *entry, const MuxRowInfo *info);

uint64_t mux_chunk_get_first(const MuxChunk *chunk);
uint64_t mux_chunk_get_end(const MuxChunk *chunk);
/* About how much memory it takes. */
size_t mux_chunk_get_size(const MuxChunk *chunk);
/* Whether any row is a gap, or addresses `address`. */
bool mux_chunk_has_rows_for_address(const MuxChunk *chunk, uint8_t address);

MuxRowInfo mux_chunk_get_info(const MuxChunk *chunk, uint64_t row);
/* The result points into `into` and the chunk. Without `with_state`, its `before` is NULL. */
const MuxEntry *mux_chunk_unpack(MuxChunk *chunk, uint64_t row, bool with_state, MuxUnpacked *into);
void mux_unpacked_clear(MuxUnpacked *unpacked);
