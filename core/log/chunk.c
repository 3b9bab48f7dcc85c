#include "log/chunk.h"

#include <stdalign.h>

#define CHUNK_ROWS 1024
#define CHUNK_BYTES ((size_t)80 * 1024)
/* A state is packed as its differences from the one before, and whole once in so many. */
#define CHAIN_LENGTH 16
#define NO_RECORD UINT32_MAX

/* Followed by its Changes, its Messages, each message's bytes and acknowledges, and its note. */
typedef struct {
    int64_t time_ns, duration_ns;
    const MuxChip *chip;
    uint32_t base; /* the offset of the record whose state the changes apply to */
    uint32_t wait_us, n_messages;
    uint16_t n_changes;
    uint8_t kind, outcome, address, flags;
    bool has_txn : 1, has_note : 1, gated : 1, unstopped : 1;
} Record;

typedef struct {
    uint16_t offset; /* in a MuxState */
    uint16_t value;
} Change;

typedef struct {
    uint32_t length;
    uint8_t address, cut_bits, address_ack;
    bool read : 1, headless : 1;
} Message;

struct MuxChunk {
    uint64_t first;
    size_t count, used, room;
    bool has_gap, has_address[MUX_N_ADDRESSES];
    uint32_t offsets[CHUNK_ROWS];
    alignas(Record) uint8_t data[];
};

typedef struct {
    MuxState state;
    uint32_t record;
    unsigned links; /* records since the state was packed whole; 0 if the next must be */
} Chain;

struct MuxPacker {
    Chain chains[MUX_N_ADDRESSES];
};

MuxPacker *mux_packer_new(void)
{
    return g_new0(MuxPacker, 1);
}

void mux_packer_free(MuxPacker *packer)
{
    g_free(packer);
}

static size_t measure(const MuxEntry *entry, size_t n_changes)
{
    size_t size = sizeof(Record) + n_changes * sizeof(Change);
    for (size_t i = 0; entry->txn && i < entry->txn->n_messages; i++)
        size += sizeof(Message) + 2 * entry->txn->messages[i].length;
    if (entry->note)
        size += strlen(entry->note) + 1;
    return (size + alignof(Record) - 1) / alignof(Record) * alignof(Record);
}

MuxChunk *mux_chunk_new(MuxPacker *packer, uint64_t first_row, const MuxEntry *entry)
{
    size_t room = MAX(CHUNK_BYTES, measure(entry, sizeof(MuxState) / 2));
    MuxChunk *chunk = g_atomic_rc_box_alloc0(sizeof *chunk + room);
    chunk->first = first_row;
    chunk->room = room;
    for (size_t i = 0; i < G_N_ELEMENTS(packer->chains); i++)
        packer->chains[i].links = 0;
    return chunk;
}

MuxChunk *mux_chunk_ref(MuxChunk *chunk)
{
    return g_atomic_rc_box_acquire(chunk);
}

void mux_chunk_unref(void *chunk)
{
    g_atomic_rc_box_release(chunk);
}

/* From a state of zeros if `old` is NULL. */
static size_t find_changes(const MuxState *old, const MuxState *new, Change *changes)
{
    static const MuxState zeros;
    const uint8_t *from = (const uint8_t *)(old ? old : &zeros), *to = (const uint8_t *)new;
    size_t count = 0;
    for (size_t at = 0; at < sizeof *new; at += 2) {
        if (memcmp(from + at, to + at, 2) == 0)
            continue;
        changes[count].offset = (uint16_t)at;
        memcpy(&changes[count++].value, to + at, 2);
    }
    return count;
}

static uint8_t *put(uint8_t *to, const void *from, size_t size)
{
    if (size)
        memcpy(to, from, size);
    return to + size;
}

static uint8_t *put_messages(MuxChunk *chunk, uint8_t *to, const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *from = &txn->messages[i];
        Message message = { .length = (uint32_t)from->length,
                            .address = from->address,
                            .cut_bits = from->cut_bits,
                            .address_ack = (uint8_t)from->address_ack,
                            .read = from->read,
                            .headless = from->headless };
        to = put(to, &message, sizeof message);
        chunk->has_address[from->address & 0x7f] = true;
    }
    for (size_t i = 0; i < txn->n_messages; i++) {
        to = put(to, txn->messages[i].data, txn->messages[i].length);
        to = put(to, txn->messages[i].acks, txn->messages[i].length);
    }
    return to;
}

bool mux_chunk_add(MuxChunk *chunk, MuxPacker *packer, const MuxEntry *entry, uint8_t flags)
{
    const MuxTxn *txn = entry->txn;
    Record record = { .time_ns = entry->time_ns,
                      .chip = entry->before ? entry->chip : NULL,
                      .base = NO_RECORD,
                      .kind = (uint8_t)entry->kind,
                      .address = entry->address,
                      .flags = flags,
                      .has_txn = txn != NULL,
                      .has_note = entry->note != NULL };
    Chain *chain = &packer->chains[entry->address & 0x7f];
    Change changes[sizeof(MuxState) / 2];
    if (record.chip) {
        record.base = chain->links ? chain->record : NO_RECORD;
        record.n_changes =
            (uint16_t)find_changes(chain->links ? &chain->state : NULL, entry->before, changes);
    }
    size_t size = measure(entry, record.n_changes);
    if (chunk->count == CHUNK_ROWS || size > chunk->room - chunk->used)
        return false;

    /* A state that did not change adds no link, so that a run of polls unpacks in one step. */
    if (record.chip && (record.n_changes || !chain->links)) {
        memcpy(&chain->state, entry->before, sizeof chain->state);
        chain->record = (uint32_t)chunk->used;
        chain->links = (chain->links + 1) % CHAIN_LENGTH;
    }
    if (txn) {
        record.duration_ns = txn->duration_ns;
        record.wait_us = txn->wait_us;
        record.n_messages = (uint32_t)txn->n_messages;
        record.outcome = (uint8_t)txn->outcome;
        record.gated = txn->gated;
        record.unstopped = txn->unstopped;
    }
    uint8_t *to = put(chunk->data + chunk->used, &record, sizeof record);
    to = put(to, changes, record.n_changes * sizeof *changes);
    if (txn)
        to = put_messages(chunk, to, txn);
    if (entry->note)
        put(to, entry->note, strlen(entry->note) + 1);
    chunk->has_gap |= entry->kind == MUX_ENTRY_GAP;
    chunk->offsets[chunk->count++] = (uint32_t)chunk->used;
    chunk->used += size;
    return true;
}

uint64_t mux_chunk_get_first(const MuxChunk *chunk)
{
    return chunk->first;
}

uint64_t mux_chunk_get_end(const MuxChunk *chunk)
{
    return chunk->first + chunk->count;
}

size_t mux_chunk_get_size(const MuxChunk *chunk)
{
    return sizeof *chunk + chunk->room;
}

bool mux_chunk_concerns(const MuxChunk *chunk, uint8_t address)
{
    return chunk->has_gap || chunk->has_address[address & 0x7f];
}

static const Record *get_record(const MuxChunk *chunk, uint32_t offset)
{
    return (const Record *)(chunk->data + offset);
}

uint8_t mux_chunk_get_flags(const MuxChunk *chunk, uint64_t row)
{
    return get_record(chunk, chunk->offsets[row - chunk->first])->flags;
}

static void unpack_state(const MuxChunk *chunk, const Record *record, MuxState *state)
{
    if (record->base == NO_RECORD)
        memset(state, 0, sizeof *state);
    else
        unpack_state(chunk, get_record(chunk, record->base), state);
    const Change *changes = (const Change *)(record + 1);
    for (size_t i = 0; i < record->n_changes; i++)
        memcpy((uint8_t *)state + changes[i].offset, &changes[i].value, 2);
}

const MuxEntry *mux_chunk_unpack(MuxChunk *chunk, uint64_t row, bool with_state, MuxUnpacked *into)
{
    uint32_t offset = chunk->offsets[row - chunk->first];
    const Record *record = get_record(chunk, offset);
    uint8_t *at = chunk->data + offset + sizeof *record + record->n_changes * sizeof(Change);
    const Message *packed = (const Message *)at;
    at += record->n_messages * sizeof *packed;

    MuxMessage *messages = into->txn.messages;
    if (record->n_messages > into->message_room) {
        into->message_room = record->n_messages;
        messages = g_renew(MuxMessage, messages, into->message_room);
    }
    for (size_t i = 0; i < record->n_messages; i++) {
        messages[i] = (MuxMessage){ .address = packed[i].address,
                                    .read = packed[i].read,
                                    .headless = packed[i].headless,
                                    .cut_bits = packed[i].cut_bits,
                                    .address_ack = packed[i].address_ack,
                                    .length = packed[i].length,
                                    .data = at,
                                    .acks = at + packed[i].length };
        at += 2 * messages[i].length;
    }
    into->txn = (MuxTxn){ .n_messages = record->n_messages,
                          .messages = messages,
                          .wait_us = record->wait_us,
                          .gated = record->gated,
                          .outcome = record->outcome,
                          .unstopped = record->unstopped,
                          .time_ns = record->time_ns,
                          .duration_ns = record->duration_ns };
    into->entry = (MuxEntry){ .kind = record->kind,
                              .time_ns = record->time_ns,
                              .txn = record->has_txn ? &into->txn : NULL,
                              .note = record->has_note ? (const char *)at : NULL,
                              .chip = record->chip,
                              .address = record->address };
    if (record->chip && with_state) {
        unpack_state(chunk, record, &into->before);
        into->entry.before = &into->before;
    }
    return &into->entry;
}

void mux_unpacked_clear(MuxUnpacked *unpacked)
{
    g_clear_pointer(&unpacked->txn.messages, g_free);
    unpacked->message_room = 0;
}
