/* A run of log rows, packed into one block. Rows are only ever added and never move, so another
 * thread may read those that were there when it was handed the chunk. For the store alone. */
#pragma once

#include "log/entry.h"

typedef struct MuxChunk MuxChunk;

/* The last state packed for each address, against which the next is packed. */
typedef struct MuxPacker MuxPacker;

/* Room for an unpacked row. Zero it before use, and clear it after. */
typedef struct {
    MuxEntry entry;
    MuxTxn txn;
    MuxState before;
    size_t message_room;
} MuxUnpacked;

MuxPacker *mux_packer_new(void);
void mux_packer_free(MuxPacker *packer);

/* An empty chunk with room for `entry` at least. It becomes the one that `packer` adds to. */
MuxChunk *mux_chunk_new(MuxPacker *packer, uint64_t first_row, const MuxEntry *entry);
MuxChunk *mux_chunk_ref(MuxChunk *chunk);
void mux_chunk_unref(void *chunk);
/* False if there is no room. */
bool mux_chunk_add(MuxChunk *chunk, MuxPacker *packer, const MuxEntry *entry, uint8_t flags);

uint64_t mux_chunk_get_first(const MuxChunk *chunk);
uint64_t mux_chunk_get_end(const MuxChunk *chunk);
size_t mux_chunk_get_size(const MuxChunk *chunk);
/* Whether any row is a gap or names `address`. */
bool mux_chunk_concerns(const MuxChunk *chunk, uint8_t address);

uint8_t mux_chunk_get_flags(const MuxChunk *chunk, uint64_t row);
/* The result points into `into` and the chunk. Without `with_state`, its `before` is NULL. */
const MuxEntry *mux_chunk_unpack(MuxChunk *chunk, uint64_t row, bool with_state, MuxUnpacked *into);
void mux_unpacked_clear(MuxUnpacked *unpacked);
