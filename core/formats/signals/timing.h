/* Measures the times of the I²C specification in a capture. Its memory use is constant. */
#pragma once

#include "formats/signals/filter.h"
#include "formats/signals/trace.h"

typedef struct MuxTimer MuxTimer;

/* `trace` has times, and outlives the timer. Free the result with g_free. */
MuxTimer *mux_timer_new(const MuxSignalTrace *trace);
void mux_timer_feed(MuxTimer *timer, const MuxFiltered *change);
/* Notes which addresses answered in `txn`. Only chips that have answered add their limits. */
void mux_timer_record_answered_addresses(MuxTimer *timer, const MuxTxn *txn);
/* The report up to `end_tick`, judged with the chips in the input's options. Free it with
 * mux_timing_free. */
MuxTiming *mux_timer_report(MuxTimer *timer, uint64_t end_tick);
