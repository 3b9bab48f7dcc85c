/* A chunk: consecutive log rows, packed into one block of memory. Rows are only appended and never
 * move, so another thread can safely read the rows that already exist. The log store and the
 * comparison of recordings both use chunks. */
#pragma once

#include "log/row.h"

typedef struct MuxChunk MuxChunk;

/* A buffer for one unpacked row. Initialise it with zeros, and clear it after use. */
typedef struct {
    MuxEntry entry;
    MuxTxn txn;
    size_t message_room;
    MuxState *before;
    uint64_t before_row; /* the number of the row whose state is now in `before` */
} MuxUnpacked;

/* Returns an empty chunk that is at least large enough for `entry`. Unref it. */
MuxChunk *mux_chunk_new(uint64_t first_row, const MuxEntry *entry, const MuxRowInfo *info);
MuxChunk *mux_chunk_ref(MuxChunk *chunk);
void mux_chunk_unref(void *chunk);
/* Appends a row to the chunk. Returns false if there is no room; the chunk is then closed, and
 * takes no more rows. */
bool mux_chunk_add(MuxChunk *chunk, const MuxEntry *entry, const MuxRowInfo *info);

uint64_t mux_chunk_get_first(const MuxChunk *chunk);
uint64_t mux_chunk_get_end(const MuxChunk *chunk);
/* Returns the approximate number of bytes that the chunk uses. */
size_t mux_chunk_get_size(const MuxChunk *chunk);
/* Whether the chunk has a row that could affect the chip at `address`: a row for that address, or a
 * gap. */
bool mux_chunk_has_rows_for_address(const MuxChunk *chunk, uint8_t address);

MuxRowInfo mux_chunk_get_info(const MuxChunk *chunk, uint64_t row);
/* Unpacks one row, and returns its entry. The entry points into `into` and into the chunk. Its
 * `before` state is NULL unless `with_state` is set. */
const MuxEntry *mux_chunk_unpack(MuxChunk *chunk, uint64_t row, bool with_state, MuxUnpacked *into);
void mux_unpacked_row_clear(MuxUnpacked *unpacked);
