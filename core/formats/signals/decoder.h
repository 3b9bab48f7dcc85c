/* Decodes the levels of SCL and SDA into log entries of the kind HEARD. Both capture files and live
 * listening use this decoder. */
#pragma once

#include "formats/input/options.h"

typedef struct MuxDecoder MuxDecoder;

typedef enum {
    MUX_DECODER_OUTSIDE, /* between transactions */
    /* A START was guessed. It is confirmed only if whole bytes follow, and then a START or a
     * STOP. */
    MUX_DECODER_GUESSING,
    MUX_DECODER_INSIDE, /* between a START and its STOP */
} MuxDecoderPhase;

/* Returns a new decoder. Set `lossy` if samples can be lost without notice, as in live listening.
 * An unfinished byte is then reported as a gap. */
MuxDecoder *mux_decoder_new(bool lossy, MuxEntryFunc func, void *data);
void mux_decoder_free(MuxDecoder *decoder);

/* Gives the decoder the new levels of SCL and SDA, which start at `time_ns`. If both lines have
 * changed, SDA is assumed to have changed while SCL was low. If both fall together on an idle bus,
 * that counts as a START, but only if whole bytes follow. */
void mux_decoder_feed(MuxDecoder *decoder, int64_t time_ns, MuxLevel scl, MuxLevel sda);
MuxDecoderPhase mux_decoder_get_phase(const MuxDecoder *decoder);
/* Passes on any unfinished transaction, marked as cut off. */
void mux_decoder_flush(MuxDecoder *decoder);
/* Passes on an unfinished transaction as cut off, and then a GAP entry. Nothing is decoded until
 * the next START. */
void mux_decoder_report_gap(MuxDecoder *decoder, int64_t time_ns, const char *note);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxDecoder, mux_decoder_free)
