/* Measures the I²C timing parameters in a capture, such as setup and hold times. Its memory use
 * does not grow with the capture. */
#pragma once

#include "formats/signals/filter.h"
#include "formats/signals/trace.h"

typedef struct MuxTimingMeter MuxTimingMeter;

/* Creates a timing meter. `trace` must have sample times, and must live as long as the meter. Free
 * the result with g_free. */
MuxTimingMeter *mux_timing_meter_new(const MuxSignalTrace *trace);
void mux_timing_meter_feed(MuxTimingMeter *meter, const MuxFiltered *change);
/* Records which addresses were acknowledged in `txn`. The report uses a chip's timing limits only
 * if that chip has answered. */
void mux_timing_meter_record_answered_addresses(MuxTimingMeter *meter, const MuxTxn *txn);
/* Returns the timing report for the capture up to `end_tick`. It uses the limits of the chips in
 * the input's options. Free it with mux_timing_free. */
MuxTiming *mux_timing_meter_report(MuxTimingMeter *meter, uint64_t end_tick);
