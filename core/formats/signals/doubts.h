/* Finds the transactions of a capture whose bytes cannot be trusted, because of spikes that passed
 * the filter or because the sample rate is too low. */
#pragma once

#include "formats/signals/decoder.h"
#include "formats/signals/filter.h"
#include "formats/signals/trace.h"

typedef struct MuxDoubtDetector MuxDoubtDetector;

/* Creates a doubt detector for the capture `trace`. Free the result with g_free. */
MuxDoubtDetector *mux_doubt_detector_new(const MuxSignalTrace *trace);
/* Records one change of the lines. Call it before the decoder gets the same change, with the
 * decoder's present `phase`. */
void mux_doubt_detector_feed(MuxDoubtDetector *doubts, const MuxFiltered *change,
                             MuxDecoderPhase phase);
/* Checks the transaction that the decoder has just finished. If its bytes cannot be trusted, this
 * sets its outcome to DOUBTFUL, and returns the cause as a constant text. Its acknowledges then
 * become unknown, from the first doubtful byte on. Otherwise it returns NULL. */
const char *mux_doubt_detector_mark_txn_if_doubtful(MuxDoubtDetector *doubts, MuxTxn *txn);
/* For each cause of doubtful transactions that was found, gives the user a notice with the
 * remedy. */
void mux_doubt_detector_report(const MuxDoubtDetector *doubts);
