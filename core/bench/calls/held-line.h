/* Finds the likely cause when SCL or SDA is stuck low: the bus switch channel that was turned on
 * last. A short circuit behind a switch pulls the whole bus low as soon as its channel is on. After
 * that, the switch can be neither read nor turned off. */
#pragma once

#include "bench/calls/call.h"

/* Records which channels the bus switches are known to have on. Call it before a batch, because a
 * fault would make them unknown. */
void mux_call_record_active_channels(const MuxCall *call);
/* If a fault interrupted a write to a bus switch in `batch`, records that write, because the switch
 * may have accepted it. `via` is the segment that the batch ran on. */
void mux_call_record_interrupted_selection(const MuxCall *call, const GPtrArray *batch,
                                           const MuxSegment *via);
/* Records that a batch has run with no fault, so no line is held low. */
void mux_call_record_that_lines_are_free(const MuxCall *call);
/* If the error text `*message` says that SCL or SDA is stuck low, adds to it the bus switch
 * channels that were selected last. */
void mux_call_explain_held_line(const MuxCall *call, char **message);
