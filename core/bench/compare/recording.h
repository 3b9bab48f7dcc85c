/* The two recordings of a comparison, in memory. They never change once they are read, so threads
 * may share them. */
#pragma once

#include "bench/compare.h"
#include "log/chunk.h"

typedef struct {
    GPtrArray *chunks; /* of MuxChunk */
    uint32_t n_rows;
    uint32_t n_gaps;
    GPtrArray *devices; /* of MuxDevice, as the recording leaves them */
    GArray *pins;       /* of MuxPinState, likewise */
    /* the recording was heard on the bus, so it does not mark polls and has no pins */
    bool is_capture;
    bool lacks_stops, lacks_acks, lacks_times;
    /* true if the format records the whole requested message, even when the chip answered NACK
     * partway */
    bool hides_nacks;
    /* by address: a row has bytes, but no chip explains them */
    bool has_unknown_chip[MUX_N_ADDRESSES];
} MuxRecording;

/* Reads both files at the same time. Each recording also gets the chips that only the other one
 * names. Unref both; after an error there are none. */
bool mux_recordings_read(const MuxCompareRequest *request, MuxRecording *recordings[MUX_N_SIDES],
                         GError **error);
MuxRecording *mux_recording_ref(MuxRecording *recording);
void mux_recording_unref(MuxRecording *recording);

/* One thread's access to the rows. Set `recording`, and zero the rest. Clear it after use. */
typedef struct {
    const MuxRecording *recording;
    guint chunk;
    MuxUnpacked unpacked;
} MuxRowReader;

/* Rows are counted from 0. The entry is valid until the reader's next call. */
const MuxEntry *mux_row_reader_peek(MuxRowReader *reader, uint32_t row);
/* As mux_row_reader_peek, but faster, and the entry's `before` is NULL. */
const MuxEntry *mux_row_reader_peek_without_state(MuxRowReader *reader, uint32_t row);
void mux_row_reader_clear(MuxRowReader *reader);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxRowReader, mux_row_reader_clear)
