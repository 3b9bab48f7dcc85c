/* Finds the transactions of a capture whose bytes cannot be trusted, because of spikes that passed
 * the filter or because the sample rate is too low. */
#pragma once

#include "formats/signals/decoder.h"
#include "formats/signals/filter.h"
#include "formats/signals/trace.h"

typedef struct MuxDoubts MuxDoubts;

/* Free the result with g_free. */
MuxDoubts *mux_doubts_new(const MuxSignalTrace *trace);
/* Records one change of the lines. Call it before the decoder gets the same change, with the
 * decoder's present `phase`. */
void mux_doubts_feed(MuxDoubts *doubts, const MuxFiltered *change, MuxDecoderPhase phase);
/* Judges the transaction that the decoder has just finished. If it is doubtful, this sets its
 * outcome, makes its acknowledges unknown from the first doubtful byte on, and returns the cause as
 * a constant text. Otherwise it returns NULL. */
const char *mux_doubts_mark_txn_if_doubtful(MuxDoubts *doubts, MuxTxn *txn);
/* Tells the user of each cause that was found, and of its remedy. */
void mux_doubts_report(const MuxDoubts *doubts);
