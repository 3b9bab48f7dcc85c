#include "bench/compare/recording.h"

#include "bench/follow.h"

#include <string.h>

static MuxRecording *new_recording(void)
{
    MuxRecording *recording = g_atomic_rc_box_new0(MuxRecording);
    recording->chunks = g_ptr_array_new_with_free_func(mux_chunk_unref);
    recording->pins = g_array_new(FALSE, FALSE, sizeof(MuxPinState));
    return recording;
}

static void free_recording_members(void *data)
{
    MuxRecording *recording = data;
    g_ptr_array_unref(recording->chunks);
    g_ptr_array_unref(recording->devices);
    g_array_unref(recording->pins);
}

MuxRecording *mux_recording_ref(MuxRecording *recording)
{
    return g_atomic_rc_box_acquire(recording);
}

void mux_recording_unref(MuxRecording *recording)
{
    g_atomic_rc_box_release_full(recording, free_recording_members);
}

static MuxChunk *find_chunk(MuxRowReader *reader, uint32_t row)
{
    const GPtrArray *chunks = reader->recording->chunks;
    guint low = 0, high = chunks->len;
    for (;; reader->chunk = (low + high) / 2) {
        MuxChunk *chunk = chunks->pdata[reader->chunk];
        if (row < mux_chunk_get_first(chunk))
            high = reader->chunk;
        else if (row >= mux_chunk_get_end(chunk))
            low = reader->chunk + 1;
        else
            return chunk;
    }
}

const MuxEntry *mux_row_reader_peek(MuxRowReader *reader, uint32_t row)
{
    return mux_chunk_unpack(find_chunk(reader, row), row, true, &reader->unpacked);
}

const MuxEntry *mux_row_reader_peek_without_state(MuxRowReader *reader, uint32_t row)
{
    return mux_chunk_unpack(find_chunk(reader, row), row, false, &reader->unpacked);
}

void mux_row_reader_clear(MuxRowReader *reader)
{
    mux_unpacked_row_clear(&reader->unpacked);
}

static void record_pin(MuxRecording *recording, const MuxPinState *pin)
{
    guint i = 0;
    while (i < recording->pins->len &&
           !g_str_equal(g_array_index(recording->pins, MuxPinState, i).place, pin->place))
        i++;
    g_array_set_size(recording->pins, MAX(recording->pins->len, i + 1));
    g_array_index(recording->pins, MuxPinState, i) = *pin;
}

static void record_transaction(MuxRecording *recording, const MuxEntry *entry)
{
    const MuxTxn *txn = entry->txn;
    const MuxMessage *first = &txn->messages[0];
    const bool is_heard = entry->kind == MUX_ENTRY_HEARD;
    recording->is_capture |= is_heard;
    recording->lacks_stops |= txn->stop_unknown;
    recording->lacks_times |= txn->time_unknown;
    recording->lacks_acks |=
        is_heard && txn->outcome == MUX_OUTCOME_DONE && first->address_ack == MUX_ACK_UNKNOWN;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        const MuxEntry single = mux_entry_get_view_for_address(entry, message->address);
        const bool is_known = single.chip && single.address == message->address;
        if (!is_known && message->length && message->address_ack != MUX_ACK_NO)
            recording->has_unknown_chip[message->address] = true;
    }
}

static void add_row(const MuxEntry *entry, void *data)
{
    MuxRecording *recording = data;
    const MuxRowInfo info = { .group = recording->n_rows };
    GPtrArray *chunks = recording->chunks;
    if (!chunks->len || !mux_chunk_add(chunks->pdata[chunks->len - 1], entry, &info)) {
        MuxChunk *chunk = mux_chunk_new(recording->n_rows, entry, &info);
        mux_chunk_add(chunk, entry, &info);
        g_ptr_array_add(chunks, chunk);
    }
    recording->n_rows++;
    recording->n_gaps += entry->kind == MUX_ENTRY_GAP;
    if (entry->kind == MUX_ENTRY_PIN)
        record_pin(recording, &entry->pin);
    if (entry->txn)
        record_transaction(recording, entry);
}

/* The work of loading one of the two files. */
typedef struct Reading {
    const MuxCompareRequest *request;
    MuxSide side;
    MuxRecording *recording;
    GPtrArray *notices;
    GError *error;
    int percent; /* atomic */
    struct Reading *other;
} Reading;

static void store_notice(const char *text, void *data)
{
    const Reading *reading = data;
    g_ptr_array_add(reading->notices, g_strdup(text));
}

static void on_progress(double fraction, void *data)
{
    Reading *reading = data;
    const MuxReadOptions *options = &reading->request->options;
    g_atomic_int_set(&reading->percent, (int)(100 * fraction));
    /* The two files are read on two threads, but the callback must run on the caller's thread. That
     * thread reads the good file, so it reports the progress of both. */
    if (reading->side == MUX_SIDE_GOOD && options->progress)
        options->progress((fraction + g_atomic_int_get(&reading->other->percent) / 100.0) / 2,
                          options->data);
}

static void *read_file(void *data)
{
    Reading *reading = data;
    const MuxCompareRequest *request = reading->request;
    MuxReadOptions options = request->options;
    g_auto(MuxFileInfo) info = { NULL };
    options.info = &info;
    options.notice = store_notice;
    options.progress = on_progress;
    options.data = reading;
    reading->recording = new_recording();
    reading->recording->devices = mux_decode_recording_with_board(
        request->paths[reading->side], &options, request->board, request->devices, add_row,
        reading->recording, &reading->error);
    reading->recording->hides_nacks = g_strcmp0(info.format_id, "pcap") == 0;
    return NULL;
}

typedef struct {
    MuxRowReader reader;
    uint32_t next_row;
    GCancellable *cancellable;
} Replay;

static const MuxEntry *get_next_entry_of_replay(void *data)
{
    Replay *replay = data;
    if (replay->next_row == replay->reader.recording->n_rows ||
        g_cancellable_is_cancelled(replay->cancellable))
        return NULL;
    return mux_row_reader_peek(&replay->reader, replay->next_row++);
}

/* Decodes the recording `own` again, now also with the chips that the recording `other` names.
 * Unref the result. */
static MuxRecording *decode_again_with_chips_of_other_side(const MuxCompareRequest *request,
                                                           MuxRecording *own,
                                                           const MuxRecording *other)
{
    g_autoptr(GPtrArray) devices = mux_devices_copy(request->devices);
    bool explains_more = false;
    for (guint i = 0; i < other->devices->len; i++) {
        MuxDevice *device = other->devices->pdata[i];
        if (mux_devices_find(own->devices, &device->path))
            continue;
        g_ptr_array_add(devices, mux_device_ref(device));
        explains_more |= own->has_unknown_chip[device->path.address];
    }
    if (!explains_more)
        return mux_recording_ref(own);
    Replay replay = { .reader.recording = own, .cancellable = request->options.cancellable };
    MuxRecording *explained = new_recording();
    explained->hides_nacks = own->hides_nacks;
    explained->devices = mux_decode_entries_with_devices(
        get_next_entry_of_replay, &replay, request->board, devices, add_row, explained);
    mux_row_reader_clear(&replay.reader);
    return explained;
}

bool mux_recordings_read(const MuxCompareRequest *request, MuxRecording *recordings[MUX_N_SIDES],
                         GError **error)
{
    Reading readings[MUX_N_SIDES];
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        readings[side] = (Reading){ .request = request,
                                    .side = side,
                                    .notices = g_ptr_array_new_with_free_func(g_free),
                                    .other = &readings[!side] };
    GThread *thread = g_thread_new("compare", read_file, &readings[MUX_SIDE_BAD]);
    read_file(&readings[MUX_SIDE_GOOD]);
    g_thread_join(thread);

    const GError *failure = readings[MUX_SIDE_GOOD].error ? readings[MUX_SIDE_GOOD].error
                                                          : readings[MUX_SIDE_BAD].error;
    const bool is_read = !failure;
    if (failure)
        g_propagate_error(error, g_error_copy(failure));
    if (is_read) {
        for (MuxSide side = 0; side < MUX_N_SIDES; side++)
            recordings[side] = decode_again_with_chips_of_other_side(
                request, readings[side].recording, readings[!side].recording);
    }
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        Reading *reading = &readings[side];
        if (request->options.notice) {
            for (guint i = 0; i < reading->notices->len; i++)
                request->options.notice(reading->notices->pdata[i], request->options.data);
        }
        g_ptr_array_unref(reading->notices);
        g_clear_error(&reading->error);
        mux_recording_unref(reading->recording);
    }
    return is_read;
}
