/* The two recordings of a comparison, in memory. They never change once they are read, so threads
 * may share them. */
#pragma once

#include "bench/compare.h"
#include "log/chunk.h"

typedef struct {
    GPtrArray *chunks; /* of MuxChunk */
    uint32_t n_rows;
    uint32_t n_gaps;
    GPtrArray *devices; /* a list of MuxDevice, with their states at the end of the recording */
    GArray *pins;       /* a list of MuxPinState, at the end of the recording */
    /* true if the recording was heard on the bus. Such a recording does not say which rows are
     * polls, and has no rows for pins. */
    bool is_capture;
    bool lacks_stops, lacks_acks, lacks_times;
    /* true if the format records every byte of a message, even the bytes after a NACK */
    bool hides_nacks;
    /* for each address: true if a row has bytes for it, but its chip is not known */
    bool has_unknown_chip[MUX_N_ADDRESSES];
} MuxRecording;

/* Reads both files in parallel. If only one file names a chip, that chip is used for both. Unref
 * both recordings. After an error, none is returned. */
bool mux_recordings_read(const MuxCompareRequest *request, MuxRecording *recordings[MUX_N_SIDES],
                         GError **error);
MuxRecording *mux_recording_ref(MuxRecording *recording);
void mux_recording_unref(MuxRecording *recording);

/* Gives one thread access to a recording's rows. To initialise it, set `recording` and zero the
 * other members. Clear it after use. */
typedef struct {
    const MuxRecording *recording;
    guint chunk;
    MuxUnpacked unpacked;
} MuxRowReader;

/* Returns the entry of the row number `row`, counted from 0. The entry is valid until the next call
 * with this reader. */
const MuxEntry *mux_row_reader_peek(MuxRowReader *reader, uint32_t row);
/* A faster form of mux_row_reader_peek. It does not compute the chip's state, so the entry's
 * `before` is NULL. */
const MuxEntry *mux_row_reader_peek_without_state(MuxRowReader *reader, uint32_t row);
void mux_row_reader_clear(MuxRowReader *reader);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxRowReader, mux_row_reader_clear)
