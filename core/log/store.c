#include "log/store.h"

#include "chip/explain.h"
#include "log/chunk.h"

struct _MuxLog { /* NOLINT(bugprone-reserved-identifier) */
    GObject parent;
    GPtrArray *chunks; /* oldest first, and none empty */
    guint recent;      /* the chunk that was last looked in */
    MuxPacker *packer;
    MuxUnpacked peeked;
    uint64_t first, end, dropped, max_rows;
    size_t size, max_size;
    bool has_address[MUX_N_ADDRESSES];
    const MuxChip *chips[MUX_N_ADDRESSES];
    guint announcement;
};

struct MuxLogSnapshot {
    GPtrArray *chunks;
    guint chunk;
    uint64_t first, next, end;
    MuxUnpacked unpacked;
};

G_DEFINE_FINAL_TYPE(MuxLog, mux_log, G_TYPE_OBJECT)

static guint changed_signal;

static void finalize(GObject *object)
{
    MuxLog *log = MUX_LOG(object);
    g_clear_handle_id(&log->announcement, g_source_remove);
    g_ptr_array_unref(log->chunks);
    mux_packer_free(log->packer);
    mux_unpacked_clear(&log->peeked);
    G_OBJECT_CLASS(mux_log_parent_class)->finalize(object);
}

static void mux_log_class_init(MuxLogClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = finalize;
    changed_signal = g_signal_new("changed", MUX_TYPE_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void mux_log_init(MuxLog *log)
{
    log->chunks = g_ptr_array_new_with_free_func(mux_chunk_unref);
    log->packer = mux_packer_new();
    mux_log_set_limits(log, MUX_LOG_MAX_ROWS, MUX_LOG_MAX_BYTES);
}

MuxLog *mux_log_new(void)
{
    return g_object_new(MUX_TYPE_LOG, NULL);
}

void mux_log_set_limits(MuxLog *log, uint64_t rows, size_t bytes)
{
    log->max_rows = rows;
    log->max_size = bytes;
}

static gboolean announce(gpointer data)
{
    MuxLog *log = data;
    log->announcement = 0;
    g_signal_emit(log, changed_signal, 0);
    return G_SOURCE_REMOVE;
}

/* Ahead of a redraw, so that a row shows in the next frame. */
static void announce_soon(MuxLog *log)
{
    if (!log->announcement)
        log->announcement = g_idle_add_full(G_PRIORITY_HIGH_IDLE, announce, log, NULL);
}

static bool changes_nothing(const MuxEntry *entry)
{
    const MuxState *before = entry->before;
    MuxState after = *before;
    mux_observe(entry->chip, entry->address, &after, entry->txn, NULL, NULL);
    return after.status_read == before->status_read &&
           memcmp(after.status, before->status, sizeof after.status) == 0 &&
           memcmp(after.bytes, before->bytes, sizeof after.bytes) == 0;
}

static bool is_silent_scan(const MuxEntry *entry)
{
    return entry->kind == MUX_ENTRY_SCAN && entry->txn && entry->txn->outcome == MUX_OUTCOME_NACK;
}

static uint8_t classify(const MuxEntry *entry)
{
    if (!entry->txn)
        return entry->kind == MUX_ENTRY_GAP ? MUX_ROW_FAILED : 0;
    uint8_t flags = entry->kind == MUX_ENTRY_POLL ? MUX_ROW_POLL : 0;
    if (entry->txn->outcome != MUX_OUTCOME_DONE && !is_silent_scan(entry))
        flags |= MUX_ROW_FAILED;
    if (!entry->chip || !entry->before)
        return flags;
    if (mux_explain(entry->chip, entry->address, entry->before, entry->txn, NULL))
        flags |= MUX_ROW_PROHIBITED;
    if (flags == MUX_ROW_POLL && changes_nothing(entry))
        flags |= MUX_ROW_QUIET;
    return flags;
}

static void note_addresses(MuxLog *log, const MuxEntry *entry)
{
    if (!entry->txn || is_silent_scan(entry))
        return;
    for (size_t i = 0; i < entry->txn->n_messages; i++)
        if (!entry->txn->messages[i].headless)
            log->has_address[entry->txn->messages[i].address & 0x7f] = true;
    if (entry->chip)
        log->chips[entry->address & 0x7f] = entry->chip;
}

static void drop_oldest(MuxLog *log)
{
    while (log->chunks->len > 1) {
        const MuxChunk *oldest = log->chunks->pdata[0];
        uint64_t next = mux_chunk_get_end(oldest);
        if (log->end - next < log->max_rows && log->size <= log->max_size)
            break;
        log->dropped += next - log->first;
        log->first = next;
        log->size -= mux_chunk_get_size(oldest);
        g_ptr_array_remove_index(log->chunks, 0);
    }
}

void mux_log_append(MuxLog *log, const MuxEntry *entry)
{
    uint8_t flags = classify(entry);
    guint count = log->chunks->len;
    if (!count || !mux_chunk_add(log->chunks->pdata[count - 1], log->packer, entry, flags)) {
        MuxChunk *chunk = mux_chunk_new(log->packer, log->end, entry);
        mux_chunk_add(chunk, log->packer, entry, flags);
        g_ptr_array_add(log->chunks, chunk);
        log->size += mux_chunk_get_size(chunk);
    }
    log->end++;
    note_addresses(log, entry);
    drop_oldest(log);
    announce_soon(log);
}

void mux_log_clear(MuxLog *log)
{
    g_ptr_array_set_size(log->chunks, 0);
    log->first = log->end;
    log->dropped = 0;
    log->size = 0;
    memset(log->has_address, 0, sizeof log->has_address);
    memset(log->chips, 0, sizeof log->chips);
    announce_soon(log);
}

uint64_t mux_log_get_first(MuxLog *log)
{
    return log->first;
}

uint64_t mux_log_get_end(MuxLog *log)
{
    return log->end;
}

uint64_t mux_log_get_dropped(MuxLog *log)
{
    return log->dropped;
}

bool mux_log_has_address(MuxLog *log, uint8_t address, const MuxChip **chip)
{
    *chip = log->chips[address & 0x7f];
    return log->has_address[address & 0x7f];
}

static MuxChunk *find_chunk(MuxLog *log, uint64_t row)
{
    if (row < log->first || row >= log->end)
        return NULL;
    guint low = 0, high = log->chunks->len;
    for (guint at = MIN(log->recent, high - 1);; at = (low + high) / 2) {
        MuxChunk *chunk = log->chunks->pdata[at];
        if (row < mux_chunk_get_first(chunk)) {
            high = at;
        } else if (row >= mux_chunk_get_end(chunk)) {
            low = at + 1;
        } else {
            log->recent = at;
            return chunk;
        }
    }
}

const MuxEntry *mux_log_peek(MuxLog *log, uint64_t row)
{
    MuxChunk *chunk = find_chunk(log, row);
    return chunk ? mux_chunk_unpack(chunk, row, true, &log->peeked) : NULL;
}

const MuxEntry *mux_log_peek_wire(MuxLog *log, uint64_t row)
{
    MuxChunk *chunk = find_chunk(log, row);
    return chunk ? mux_chunk_unpack(chunk, row, false, &log->peeked) : NULL;
}

MuxRowFlags mux_log_get_flags(MuxLog *log, uint64_t row)
{
    const MuxChunk *chunk = find_chunk(log, row);
    return chunk ? mux_chunk_get_flags(chunk, row) : 0;
}

/* The nearest row from `row` on, in either direction, that holds the state of a chip at `address`.
 * Stepping back from row 0 wraps, and so leaves the log like any other step too far. */
static uint64_t find_state(MuxLog *log, uint64_t row, uint8_t address, bool forward)
{
    for (MuxChunk *chunk; (chunk = find_chunk(log, row));) {
        if (!mux_chunk_concerns(chunk, address)) {
            row = forward ? mux_chunk_get_end(chunk) : mux_chunk_get_first(chunk) - 1;
            continue;
        }
        const MuxEntry *entry = mux_chunk_unpack(chunk, row, false, &log->peeked);
        if (entry->chip && entry->address == address)
            return row;
        row = forward ? row + 1 : row - 1;
    }
    return MUX_LOG_NO_ROW;
}

bool mux_log_get_state(MuxLog *log, uint64_t row, uint8_t address, const MuxChip **chip,
                       MuxState *state)
{
    if (!find_chunk(log, row) || !log->chips[address & 0x7f])
        return false;
    /* A chip that has not been addressed yet stands as its first row will find it. */
    uint64_t at = find_state(log, row, address, false);
    if (at == MUX_LOG_NO_ROW)
        at = find_state(log, row, address, true);
    const MuxEntry *entry = mux_log_peek(log, at);
    if (!entry)
        return false;
    *chip = entry->chip;
    *state = *entry->before;

    while (at <= row) {
        MuxChunk *chunk = find_chunk(log, at);
        if (!mux_chunk_concerns(chunk, address)) {
            at = mux_chunk_get_end(chunk);
            continue;
        }
        entry = mux_chunk_unpack(chunk, at++, false, &log->peeked);
        if (entry->txn)
            mux_observe(*chip, address, state, entry->txn, NULL, NULL);
        else if (entry->kind == MUX_ENTRY_GAP)
            mux_state_init(state, *chip, MUX_SOURCE_UNKNOWN);
    }
    return true;
}

MuxLogSnapshot *mux_log_snapshot_new(MuxLog *log)
{
    MuxLogSnapshot *snapshot = g_new0(MuxLogSnapshot, 1);
    snapshot->chunks = g_ptr_array_new_full(log->chunks->len, mux_chunk_unref);
    for (guint i = 0; i < log->chunks->len; i++)
        g_ptr_array_add(snapshot->chunks, mux_chunk_ref(log->chunks->pdata[i]));
    snapshot->first = snapshot->next = log->first;
    snapshot->end = log->end;
    return snapshot;
}

void mux_log_snapshot_free(MuxLogSnapshot *snapshot)
{
    if (!snapshot)
        return;
    g_ptr_array_unref(snapshot->chunks);
    mux_unpacked_clear(&snapshot->unpacked);
    g_free(snapshot);
}

const MuxEntry *mux_log_snapshot_next(MuxLogSnapshot *snapshot)
{
    if (snapshot->next == snapshot->end)
        return NULL;
    /* The last chunk may be growing, so a chunk's own end is never read here. */
    const GPtrArray *chunks = snapshot->chunks;
    if (snapshot->chunk + 1 < chunks->len &&
        snapshot->next == mux_chunk_get_first(chunks->pdata[snapshot->chunk + 1]))
        snapshot->chunk++;
    return mux_chunk_unpack(chunks->pdata[snapshot->chunk], snapshot->next++, true,
                            &snapshot->unpacked);
}
