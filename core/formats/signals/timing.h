/* Measures the times of the I²C specification in a capture. Its memory use is constant. */
#pragma once

#include "formats/signals/filter.h"
#include "formats/signals/trace.h"

typedef struct MuxTimingMeter MuxTimingMeter;

/* Creates a timing meter. `trace` must have sample times, and must live as long as the meter. Free
 * the result with g_free. */
MuxTimingMeter *mux_timing_meter_new(const MuxSignalTrace *trace);
void mux_timing_meter_feed(MuxTimingMeter *meter, const MuxFiltered *change);
/* Notes which addresses answered in `txn`. Only chips that have answered add their limits. */
void mux_timing_meter_record_answered_addresses(MuxTimingMeter *meter, const MuxTxn *txn);
/* The report up to `end_tick`, judged with the chips in the input's options. Free it with
 * mux_timing_free. */
MuxTiming *mux_timing_meter_report(MuxTimingMeter *meter, uint64_t end_tick);
