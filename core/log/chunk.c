#include "log/chunk.h"

#include "chip/observe.h"

#include <stdalign.h>

#define CHUNK_ROWS 1024
#define CHUNK_BYTES ((size_t)96 * 1024)
#define NO_BASE UINT16_MAX
#define NO_TEXT UINT32_MAX

/* The data that is the same for all rows of one device. It is stored only once in the chunk.
 * `device` and `author` are not pointers, but the offsets of texts in the chunk's memory. */
typedef struct {
    const MuxChip *chip;
    GHashTable *labels;
    /* The other chips that the row addressed, as in MuxEntry. Few rows have any, so it costs little
     * that such a row cannot share its DeviceInfo. */
    GPtrArray *others;
    MuxPath path;
    uint32_t device, author;
} DeviceInfo;

/* The fixed-size part of one log row in a chunk. The row's Messages follow it in memory, and then
 * their bytes and acknowledges. A pin's row is followed by a MuxPinState instead. To save memory,
 * only some rows store the chip's state. For the others, the state is computed from the earlier row
 * `base` and its transaction. */
typedef struct {
    int64_t time_ns, duration_ns, start_ns;
    const MuxState *state;
    uint32_t device_info, title, note, words; /* the offsets of these items in the chunk's memory */
    uint32_t group, wait_us, n_messages;
    uint16_t base;         /* the index of an earlier row in this chunk */
    uint16_t group_offset; /* the distance in rows from the first row of this row's group */
    uint16_t flags;
    uint8_t kind, outcome;
    bool has_txn : 1, gated : 1, wait_for_clock : 1, stretched : 1;
    bool unstopped : 1, stop_unknown : 1, time_unknown : 1;
} PackedRow;

typedef struct {
    uint32_t length;
    uint8_t address, cut_bits, address_ack;
    bool read : 1, headless : 1;
} Message;

/* The most recent state of one device in this chunk. It is used to decide whether the device's next
 * row must store a state. */
typedef struct {
    uint32_t device_info;
    MuxState *before; /* the device's state before its last row, or NULL */
    uint16_t last;
    size_t links; /* the number of rows since the last row that stores a state */
} LatestDeviceState;

struct MuxChunk {
    uint64_t first;
    size_t count, used, room, state_bytes;
    bool has_gap, has_address[MUX_N_ADDRESSES];
    /* the objects that the chunk's rows point to; these arrays own them */
    GPtrArray *states, *labels, *others;
    /* The members below are used only while rows are being added. */
    /* the offset of each stored text, so that a repeated text is stored only once */
    GHashTable *texts;
    GArray *chains;
    MuxUnpacked scratch;

    uint32_t offsets[CHUNK_ROWS];
    alignas(PackedRow) uint8_t data[];
};

static size_t get_packed_size_of_text(const char *text)
{
    return text ? strlen(text) + 1 : 0;
}

/* Returns an upper limit for the number of bytes that the packed row needs. */
static size_t get_packed_size_of_row(const MuxEntry *entry, const MuxRowInfo *info)
{
    size_t size = sizeof(DeviceInfo) + sizeof(PackedRow) + 2 * alignof(PackedRow);
    size += entry->kind == MUX_ENTRY_PIN ? sizeof entry->pin : 0;
    if (entry->txn) {
        for (size_t i = 0; i < entry->txn->n_messages; i++)
            size += sizeof(Message) + 2 * entry->txn->messages[i].length;
    }
    return size + get_packed_size_of_text(entry->note) + get_packed_size_of_text(entry->title) +
           get_packed_size_of_text(entry->device) + get_packed_size_of_text(entry->author) +
           get_packed_size_of_text(info->words);
}

static void free_latest_device_state_members(void *data)
{
    LatestDeviceState *chain = data;
    mux_state_free(chain->before);
}

static void free_state(void *state)
{
    mux_state_free(state);
}

static void unref_labels(void *labels)
{
    g_hash_table_unref(labels);
}

static void unref_other_chips(void *others)
{
    g_ptr_array_unref(others);
}

MuxChunk *mux_chunk_new(uint64_t first_row, const MuxEntry *entry, const MuxRowInfo *info)
{
    const size_t room = MAX(CHUNK_BYTES, get_packed_size_of_row(entry, info));
    MuxChunk *chunk = g_atomic_rc_box_alloc0(sizeof *chunk + room);
    chunk->first = first_row;
    chunk->room = room;
    chunk->states = g_ptr_array_new_with_free_func(free_state);
    chunk->labels = g_ptr_array_new_with_free_func(unref_labels);
    chunk->others = g_ptr_array_new_with_free_func(unref_other_chips);
    chunk->texts = g_hash_table_new(g_str_hash, g_str_equal);
    chunk->chains = g_array_new(FALSE, FALSE, sizeof(LatestDeviceState));
    g_array_set_clear_func(chunk->chains, free_latest_device_state_members);
    return chunk;
}

static void close_chunk_for_writing(MuxChunk *chunk)
{
    g_clear_pointer(&chunk->texts, g_hash_table_unref);
    g_clear_pointer(&chunk->chains, g_array_unref);
    mux_unpacked_row_clear(&chunk->scratch);
}

static void free_chunk_members(void *data)
{
    MuxChunk *chunk = data;
    close_chunk_for_writing(chunk);
    g_ptr_array_unref(chunk->states);
    g_ptr_array_unref(chunk->labels);
    g_ptr_array_unref(chunk->others);
}

MuxChunk *mux_chunk_ref(MuxChunk *chunk)
{
    return g_atomic_rc_box_acquire(chunk);
}

void mux_chunk_unref(void *chunk)
{
    g_atomic_rc_box_release_full(chunk, free_chunk_members);
}

/* Copies `size` bytes into the chunk, and returns their offset. `alignment` must be a power of
 * two. */
static uint32_t put_bytes(MuxChunk *chunk, const void *from, size_t size, size_t alignment)
{
    const size_t offset = (chunk->used + alignment - 1) & ~(alignment - 1);
    if (size)
        memcpy(chunk->data + offset, from, size);
    chunk->used = offset + size;
    return (uint32_t)offset;
}

static uint32_t put_text(MuxChunk *chunk, const char *text)
{
    if (!text)
        return NO_TEXT;
    const uint8_t *known = g_hash_table_lookup(chunk->texts, text);
    if (known)
        return (uint32_t)(known - chunk->data);
    const uint32_t offset = put_bytes(chunk, text, get_packed_size_of_text(text), 1);
    g_hash_table_add(chunk->texts, chunk->data + offset);
    return offset;
}

static const char *get_text(const MuxChunk *chunk, uint32_t offset)
{
    return offset == NO_TEXT ? NULL : (const char *)chunk->data + offset;
}

static const DeviceInfo *get_device_info_at_offset(const MuxChunk *chunk, uint32_t offset)
{
    return (const DeviceInfo *)(chunk->data + offset);
}

static const PackedRow *get_record(const MuxChunk *chunk, size_t index)
{
    return (const PackedRow *)(chunk->data + chunk->offsets[index]);
}

static LatestDeviceState *find_or_add_latest_device_state(MuxChunk *chunk, const MuxEntry *entry)
{
    const DeviceInfo device_info = { .chip = entry->before ? entry->chip : NULL,
                                     .labels = entry->labels,
                                     .others = entry->others,
                                     .path = { .via = entry->via, .address = entry->address },
                                     .device = put_text(chunk, entry->device),
                                     .author = put_text(chunk, entry->author) };
    for (guint i = chunk->chains->len; i-- > 0;) {
        LatestDeviceState *chain = &g_array_index(chunk->chains, LatestDeviceState, i);
        const DeviceInfo *known = get_device_info_at_offset(chunk, chain->device_info);
        if (known->chip == device_info.chip && known->labels == device_info.labels &&
            known->others == device_info.others && known->device == device_info.device &&
            known->author == device_info.author && mux_path_equal(&known->path, &device_info.path))
            return chain;
    }
    if (device_info.labels)
        g_ptr_array_add(chunk->labels, g_hash_table_ref(device_info.labels));
    const LatestDeviceState chain = {
        .device_info = put_bytes(chunk, &device_info, sizeof device_info, alignof(PackedRow))
    };
    g_array_append_vals(chunk->chains, &chain, 1);
    return &g_array_index(chunk->chains, LatestDeviceState, chunk->chains->len - 1);
}

static void apply_row_to_state(MuxChunk *chunk, size_t index, MuxState *state, MuxUnpacked *room)
{
    const MuxEntry *entry = mux_chunk_unpack(chunk, chunk->first + index, false, room);
    if (entry->txn)
        mux_observe(state, entry->address, entry->txn, NULL, NULL);
}

/* Tries to save memory by not storing the state `before` in a new row. That is possible if the
 * state can be calculated from the device's previous row. It then makes `record` refer to that row,
 * and returns true. */
static bool try_to_share_state_with_previous_row(MuxChunk *chunk, LatestDeviceState *chain,
                                                 const MuxState *before, PackedRow *record)
{
    if (!chain->before)
        return false;
    const PackedRow *last = get_record(chunk, chain->last);
    record->state = last->state;
    record->base = last->base;
    if (mux_state_equal(chain->before, before))
        return true;
    /* Store a whole state again after this many rows, so that rebuilding a state stays quick. A
     * chip with many registers has a higher limit, because its state is expensive to copy. */
    if (++chain->links > MAX(32, mux_state_get_chip(before)->n_registers / 8))
        return false;
    record->base = chain->last;
    apply_row_to_state(chunk, chain->last, chain->before, &chunk->scratch);
    return mux_state_equal(chain->before, before);
}

static size_t get_size_of_state(const MuxState *state)
{
    g_autoptr(GArray) registers = mux_state_list_registers(state);
    return 100 + 12 * (size_t)registers->len;
}

static void store_same_address_chips(MuxChunk *chunk, GPtrArray *others)
{
    g_ptr_array_add(chunk->others, g_ptr_array_ref(others));
    for (guint i = 0; i < others->len; i++) {
        const MuxDevice *device = others->pdata[i];
        chunk->state_bytes += sizeof *device + get_size_of_state(device->state);
    }
}

static void put_state(MuxChunk *chunk, LatestDeviceState *chain, const MuxState *before,
                      PackedRow *record)
{
    if (!try_to_share_state_with_previous_row(chunk, chain, before, record)) {
        MuxState *copy = mux_state_copy(before);
        g_ptr_array_add(chunk->states, copy);
        chunk->state_bytes += get_size_of_state(before);
        record->state = copy;
        record->base = NO_BASE;
        mux_state_free(chain->before);
        chain->before = mux_state_copy(before);
        chain->links = 0;
    }
    chain->last = (uint16_t)chunk->count;
}

static void put_messages(MuxChunk *chunk, const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *from = &txn->messages[i];
        const Message message = { .length = (uint32_t)from->length,
                                  .address = from->address,
                                  .cut_bits = from->cut_bits,
                                  .address_ack = (uint8_t)from->address_ack,
                                  .read = from->read,
                                  .headless = from->headless };
        put_bytes(chunk, &message, sizeof message, 1);
        chunk->has_address[from->address & 0x7f] = true;
    }
    for (size_t i = 0; i < txn->n_messages; i++) {
        put_bytes(chunk, txn->messages[i].data, txn->messages[i].length, 1);
        put_bytes(chunk, txn->messages[i].acks, txn->messages[i].length, 1);
    }
}

bool mux_chunk_add(MuxChunk *chunk, const MuxEntry *entry, const MuxRowInfo *info)
{
    if (chunk->count == CHUNK_ROWS ||
        get_packed_size_of_row(entry, info) > chunk->room - chunk->used) {
        close_chunk_for_writing(chunk);
        return false;
    }
    static const MuxTxn no_txn;
    const MuxTxn *txn = entry->txn ? entry->txn : &no_txn;
    LatestDeviceState *chain = find_or_add_latest_device_state(chunk, entry);
    PackedRow record = { .time_ns = entry->time_ns,
                         .duration_ns = txn->duration_ns,
                         .start_ns = info->start_ns,
                         .device_info = chain->device_info,
                         .group = entry->group,
                         .wait_us = txn->wait_us,
                         .n_messages = (uint32_t)txn->n_messages,
                         .group_offset = (uint16_t)(chunk->first + chunk->count - info->group),
                         .kind = (uint8_t)entry->kind,
                         .outcome = (uint8_t)txn->outcome,
                         .flags = (uint16_t)info->flags,
                         .has_txn = entry->txn != NULL,
                         .gated = txn->gated,
                         .wait_for_clock = txn->wait_for_clock,
                         .stretched = txn->stretched,
                         .unstopped = txn->unstopped,
                         .stop_unknown = txn->stop_unknown,
                         .time_unknown = txn->time_unknown };
    record.title = put_text(chunk, entry->title);
    record.note = put_text(chunk, entry->note);
    record.words = put_text(chunk, info->words);
    if (entry->chip && entry->before)
        put_state(chunk, chain, entry->before, &record);
    if (entry->others)
        store_same_address_chips(chunk, entry->others);
    chunk->offsets[chunk->count++] = put_bytes(chunk, &record, sizeof record, alignof(PackedRow));
    if (entry->kind == MUX_ENTRY_PIN)
        put_bytes(chunk, &entry->pin, sizeof entry->pin, 1);
    put_messages(chunk, txn);
    if (entry->chip)
        chunk->has_address[entry->address & 0x7f] = true;
    chunk->has_gap |= mux_entry_may_contain_unseen_writes(entry);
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
    return sizeof *chunk + chunk->room + chunk->state_bytes;
}

bool mux_chunk_has_rows_for_address(const MuxChunk *chunk, uint8_t address)
{
    return chunk->has_gap || chunk->has_address[address & 0x7f];
}

MuxRowInfo mux_chunk_get_info(const MuxChunk *chunk, uint64_t row)
{
    const PackedRow *record = get_record(chunk, row - chunk->first);
    return (MuxRowInfo){ .flags = record->flags,
                         .group = row - record->group_offset,
                         .start_ns = record->start_ns,
                         .words = get_text(chunk, record->words) };
}

/* Rebuilds the chip's state for one row. Rows are mostly read in order, so it continues from the
 * state in `into` if it can. */
static void unpack_state(MuxChunk *chunk, size_t index, MuxUnpacked *into)
{
    const PackedRow *record = get_record(chunk, index);
    if (into->before && into->before_row == chunk->first + index)
        return;
    if (record->base == NO_BASE) {
        mux_state_free(into->before);
        into->before = mux_state_copy(record->state);
    } else {
        unpack_state(chunk, record->base, into);
        apply_row_to_state(chunk, record->base, into->before, into);
    }
    into->before_row = chunk->first + index;
}

static MuxMessage *unpack_messages(MuxChunk *chunk, size_t index, MuxUnpacked *into)
{
    const size_t count = get_record(chunk, index)->n_messages;
    uint8_t *at = chunk->data + chunk->offsets[index] + sizeof(PackedRow);
    const Message *packed = (const Message *)at;
    at += count * sizeof *packed;

    MuxMessage *messages = into->txn.messages;
    if (count > into->message_room) {
        into->message_room = count;
        messages = g_renew(MuxMessage, messages, count);
    }
    for (size_t i = 0; i < count; i++) {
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
    return messages;
}

const MuxEntry *mux_chunk_unpack(MuxChunk *chunk, uint64_t row, bool with_state, MuxUnpacked *into)
{
    const size_t index = row - chunk->first;
    const PackedRow *record = get_record(chunk, index);
    const DeviceInfo *device_info = get_device_info_at_offset(chunk, record->device_info);
    with_state &= device_info->chip != NULL;
    if (with_state)
        unpack_state(chunk, index, into);
    MuxMessage *messages = unpack_messages(chunk, index, into);
    into->txn = (MuxTxn){ .n_messages = record->n_messages,
                          .messages = messages,
                          .wait_us = record->wait_us,
                          .gated = record->gated,
                          .wait_for_clock = record->wait_for_clock,
                          .outcome = record->outcome,
                          .stretched = record->stretched,
                          .unstopped = record->unstopped,
                          .stop_unknown = record->stop_unknown,
                          .time_unknown = record->time_unknown,
                          .time_ns = record->time_ns,
                          .duration_ns = record->duration_ns };
    into->entry = (MuxEntry){ .kind = record->kind,
                              .time_ns = record->time_ns,
                              .txn = record->has_txn ? &into->txn : NULL,
                              .note = get_text(chunk, record->note),
                              .chip = device_info->chip,
                              .address = device_info->path.address,
                              .before = with_state ? into->before : NULL,
                              .via = device_info->path.via,
                              .device = get_text(chunk, device_info->device),
                              .labels = device_info->labels,
                              .group = record->group,
                              .title = get_text(chunk, record->title),
                              .author = get_text(chunk, device_info->author),
                              .others = device_info->others };
    if (record->kind == MUX_ENTRY_PIN)
        memcpy(&into->entry.pin, chunk->data + chunk->offsets[index] + sizeof *record,
               sizeof into->entry.pin);
    return &into->entry;
}

void mux_unpacked_row_clear(MuxUnpacked *unpacked)
{
    g_clear_pointer(&unpacked->txn.messages, g_free);
    g_clear_pointer(&unpacked->before, mux_state_free);
    unpacked->message_room = 0;
}
