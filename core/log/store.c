#include "log/store.h"

#include "chip/observe.h"
#include "log/chunk.h"

/* The distance on the timeline between rows that have the same time. */
#define SAME_TIME_STEP_NS 1000
#define NO_TIME_GAP_NS 50000

struct _MuxLog { /* NOLINT(bugprone-reserved-identifier) */
    GObject parent;
    GPtrArray *chunks; /* the chunks, oldest first; none is empty */
    guint recent;      /* the index of the chunk that was used last */
    size_t full_size;  /* the size of all chunks except the last */
    GPtrArray *lanes;
    MuxUnpacked peeked;
    GString *words;
    uint64_t first, end, max_rows, n_dropped;
    bool has_times;
    guint changed_source;

    /* The members below describe the last row. */
    int64_t start_ns, duration_ns;
    uint32_t group;
    uint64_t group_row; /* the first row of the last row's group */
};

struct MuxLogSnapshot {
    GPtrArray *chunks, *devices, *pins;
    guint chunk;
    GArray *rows;
    /* the next and the last position to read: indexes into `rows`, or row numbers if `rows` is
     * NULL */
    uint64_t next, end;
    MuxUnpacked unpacked;
};

G_DEFINE_FINAL_TYPE(MuxLog, mux_log, G_TYPE_OBJECT)

static guint changed_signal;

static void finalize(GObject *object)
{
    MuxLog *log = MUX_LOG(object);
    g_clear_handle_id(&log->changed_source, g_source_remove);
    g_ptr_array_unref(log->chunks);
    g_ptr_array_unref(log->lanes);
    g_string_free(log->words, TRUE);
    mux_unpacked_row_clear(&log->peeked);
    G_OBJECT_CLASS(mux_log_parent_class)->finalize(object);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    MUX_LOG(object)->max_rows = g_value_get_uint(value);
}

static void mux_log_class_init(MuxLogClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->finalize = finalize;
    object_class->set_property = set_property;
    g_object_class_install_property(object_class, 1,
                                    g_param_spec_uint("max-rows", NULL, NULL, 1, G_MAXUINT,
                                                      MUX_LOG_MAX_ROWS,
                                                      G_PARAM_WRITABLE | G_PARAM_CONSTRUCT));
    changed_signal = g_signal_new("changed", MUX_TYPE_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void mux_log_init(MuxLog *log)
{
    log->chunks = g_ptr_array_new_with_free_func(mux_chunk_unref);
    log->lanes = mux_lanes_new();
    log->words = g_string_new(NULL);
    log->has_times = true;
}

MuxLog *mux_log_new(void)
{
    return g_object_new(MUX_TYPE_LOG, NULL);
}

/* Drops the oldest rows when the log is too large. It waits until the limit is exceeded by about
 * 3%, because each drop makes the views do a lot of work. It runs just before "changed" is emitted,
 * so a view never uses a row that is gone. */
static void drop_oldest(MuxLog *log)
{
    if (log->end - log->first <= log->max_rows + log->max_rows / 32 &&
        log->full_size <= MUX_LOG_MAX_BYTES + MUX_LOG_MAX_BYTES / 32)
        return;
    while (log->chunks->len > 1) {
        const MuxChunk *oldest = log->chunks->pdata[0];
        const uint64_t next = mux_chunk_get_end(oldest);
        if (log->end - next < log->max_rows && log->full_size <= MUX_LOG_MAX_BYTES)
            break;
        log->n_dropped += next - log->first;
        log->first = next;
        log->full_size -= mux_chunk_get_size(oldest);
        g_ptr_array_remove_index(log->chunks, 0);
    }
    mux_lanes_drop_rows_before(log->lanes, log->first);
}

static gboolean emit_changed(void *data)
{
    MuxLog *log = data;
    log->changed_source = 0;
    drop_oldest(log);
    g_signal_emit(log, changed_signal, 0);
    return G_SOURCE_REMOVE;
}

static int64_t assign_monotonic_start_time(MuxLog *log, const MuxEntry *entry)
{
    /* Limit the time, so that the difference of two times cannot overflow. */
    int64_t start_ns = CLAMP(entry->time_ns, G_MININT64 / 4, G_MAXINT64 / 2);
    log->has_times &= !entry->txn || !entry->txn->time_unknown;
    if (log->end && !log->has_times)
        start_ns = log->start_ns + log->duration_ns + NO_TIME_GAP_NS;
    else if (log->end && start_ns <= log->start_ns)
        start_ns = log->start_ns + (log->duration_ns ? SAME_TIME_STEP_NS : 0);
    log->duration_ns = mux_row_get_duration(entry);
    return log->start_ns = start_ns;
}

void mux_log_append(MuxLog *log, const MuxEntry *entry)
{
    g_return_if_fail(MUX_IS_LOG(log) && entry);
    if (!entry->group || entry->group != log->group ||
        log->end - log->group_row >= MUX_LOG_GROUP_SPAN)
        log->group_row = log->end;
    log->group = entry->group;
    MuxRowInfo info = { .flags = mux_row_get_flags_and_search_text(entry, log->words),
                        .group = log->group_row,
                        .start_ns = assign_monotonic_start_time(log, entry) };
    info.words = log->words->str;
    mux_lanes_add(log->lanes, log->end, entry, &info);

    MuxChunk *chunk = log->chunks->len ? log->chunks->pdata[log->chunks->len - 1] : NULL;
    if (!chunk || !mux_chunk_add(chunk, entry, &info)) {
        log->full_size += chunk ? mux_chunk_get_size(chunk) : 0;
        chunk = mux_chunk_new(log->end, entry, &info);
        mux_chunk_add(chunk, entry, &info);
        g_ptr_array_add(log->chunks, chunk);
    }
    log->end++;
    /* The idle source has the same priority as the code that adds rows, so that a flood of rows
     * cannot delay it. */
    if (!log->changed_source)
        log->changed_source = g_idle_add_full(G_PRIORITY_DEFAULT, emit_changed, log, NULL);
}

void mux_log_clear(MuxLog *log)
{
    g_return_if_fail(MUX_IS_LOG(log));
    g_ptr_array_set_size(log->chunks, 0);
    g_ptr_array_set_size(log->lanes, 0);
    log->first = log->end;
    log->full_size = 0;
    log->n_dropped = 0;
    log->group = 0;
    g_signal_emit(log, changed_signal, 0);
}

uint64_t mux_log_count_dropped(MuxLog *log)
{
    g_return_val_if_fail(MUX_IS_LOG(log), 0);
    return log->n_dropped;
}

uint64_t mux_log_get_first(MuxLog *log)
{
    g_return_val_if_fail(MUX_IS_LOG(log), 0);
    return log->first;
}

uint64_t mux_log_get_end(MuxLog *log)
{
    g_return_val_if_fail(MUX_IS_LOG(log), 0);
    return log->end;
}

const GPtrArray *mux_log_get_lanes(MuxLog *log)
{
    g_return_val_if_fail(MUX_IS_LOG(log), NULL);
    return log->lanes;
}

bool mux_log_has_times(MuxLog *log)
{
    g_return_val_if_fail(MUX_IS_LOG(log), false);
    return log->has_times;
}

static MuxChunk *find_chunk(MuxLog *log, uint64_t row)
{
    g_return_val_if_fail(log, NULL);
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

const MuxEntry *mux_log_peek_without_state(MuxLog *log, uint64_t row)
{
    MuxChunk *chunk = find_chunk(log, row);
    return chunk ? mux_chunk_unpack(chunk, row, false, &log->peeked) : NULL;
}

MuxRowInfo mux_log_get_info(MuxLog *log, uint64_t row)
{
    const MuxChunk *chunk = find_chunk(log, row);
    g_return_val_if_fail(chunk, ((MuxRowInfo){ .group = row, .words = "" }));
    return mux_chunk_get_info(chunk, row);
}

static bool has_chip_at(const MuxEntry *entry, const MuxPath *path)
{
    const MuxEntry single = mux_entry_get_view_for_address(entry, path->address);
    return single.chip &&
           mux_path_equal(path, &(MuxPath){ .via = single.via, .address = single.address });
}

/* Searches the log for a row that has the state of the device at `path`. It starts at `row`, and
 * goes in the given direction. Going back from row 0 gives a huge unsigned number, which ends the
 * loop. */
static uint64_t find_nearest_row_with_device_state(MuxLog *log, uint64_t row, const MuxPath *path,
                                                   bool forward)
{
    for (MuxChunk *chunk; (chunk = find_chunk(log, row));) {
        if (!mux_chunk_has_rows_for_address(chunk, path->address)) {
            row = forward ? mux_chunk_get_end(chunk) : mux_chunk_get_first(chunk) - 1;
            continue;
        }
        const MuxEntry *entry = mux_chunk_unpack(chunk, row, false, &log->peeked);
        if (has_chip_at(entry, path))
            return row;
        row = forward ? row + 1 : row - 1;
    }
    return MUX_LOG_NO_ROW;
}

MuxState *mux_log_get_state(MuxLog *log, uint64_t row, const MuxPath *path, const MuxChip **chip)
{
    g_return_val_if_fail(MUX_IS_LOG(log) && path && chip, NULL);
    /* Use the state after the device's last row up to `row`. If the device appears only later in
     * the log, use the state before its first row. */
    uint64_t at = find_nearest_row_with_device_state(log, row, path, false);
    if (at == MUX_LOG_NO_ROW)
        at = find_nearest_row_with_device_state(log, row, path, true);
    const MuxEntry *entry = mux_log_peek(log, at);
    if (!entry)
        return NULL;
    const MuxEntry single = mux_entry_get_view_for_address(entry, path->address);
    *chip = single.chip;
    MuxState *state = mux_state_copy(single.before);

    while (at <= row) {
        MuxChunk *chunk = find_chunk(log, at);
        if (!mux_chunk_has_rows_for_address(chunk, path->address)) {
            at = mux_chunk_get_end(chunk);
            continue;
        }
        entry = mux_chunk_unpack(chunk, at++, false, &log->peeked);
        if (mux_entry_may_contain_unseen_writes(entry)) {
            mux_state_lower_register_certainty(state, MUX_SOURCE_UNKNOWN);
            mux_state_forget_status(state);
        } else if (entry->txn &&
                   (mux_segment_contains(&path->via, &entry->via) || has_chip_at(entry, path))) {
            mux_observe(state, path->address, entry->txn, NULL, NULL);
        }
    }
    return state;
}

MuxLogSnapshot *mux_log_snapshot_new(MuxLog *log, GArray *rows)
{
    g_return_val_if_fail(MUX_IS_LOG(log), NULL);
    MuxLogSnapshot *snapshot = g_new0(MuxLogSnapshot, 1);
    snapshot->chunks = g_ptr_array_new_full(log->chunks->len, mux_chunk_unref);
    for (guint i = 0; i < log->chunks->len; i++)
        g_ptr_array_add(snapshot->chunks, mux_chunk_ref(log->chunks->pdata[i]));
    snapshot->devices = mux_devices_new();
    snapshot->pins = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < log->lanes->len; i++) {
        const MuxLane *lane = log->lanes->pdata[i];
        if (lane->chip)
            g_ptr_array_add(snapshot->devices, mux_device_new(NULL, lane->chip, &lane->path));
        if (lane->is_pin)
            g_ptr_array_add(snapshot->pins, g_strdup(lane->name));
    }
    snapshot->rows = rows ? g_array_ref(rows) : NULL;
    snapshot->next = rows ? 0 : log->first;
    snapshot->end = rows ? rows->len : log->end;
    return snapshot;
}

void mux_log_snapshot_free(MuxLogSnapshot *snapshot)
{
    if (!snapshot)
        return;
    g_ptr_array_unref(snapshot->chunks);
    g_ptr_array_unref(snapshot->devices);
    g_ptr_array_unref(snapshot->pins);
    g_clear_pointer(&snapshot->rows, g_array_unref);
    mux_unpacked_row_clear(&snapshot->unpacked);
    g_free(snapshot);
}

const GPtrArray *mux_log_snapshot_get_devices(const MuxLogSnapshot *snapshot)
{
    g_return_val_if_fail(snapshot, NULL);
    return snapshot->devices;
}

const GPtrArray *mux_log_snapshot_get_pins(const MuxLogSnapshot *snapshot)
{
    g_return_val_if_fail(snapshot, NULL);
    return snapshot->pins;
}

const MuxEntry *mux_log_snapshot_next(MuxLogSnapshot *snapshot)
{
    g_return_val_if_fail(snapshot, NULL);
    if (snapshot->next == snapshot->end)
        return NULL;
    const uint64_t row =
        snapshot->rows ? g_array_index(snapshot->rows, uint64_t, snapshot->next) : snapshot->next;
    snapshot->next++;
    /* Another thread may be adding rows to the last chunk, so reading a chunk's end would be a data
     * race. The start of the next chunk is used instead. */
    const GPtrArray *chunks = snapshot->chunks;
    while (snapshot->chunk + 1 < chunks->len &&
           row >= mux_chunk_get_first(chunks->pdata[snapshot->chunk + 1]))
        snapshot->chunk++;
    return mux_chunk_unpack(chunks->pdata[snapshot->chunk], row, true, &snapshot->unpacked);
}
