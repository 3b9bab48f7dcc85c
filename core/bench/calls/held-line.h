/* Names the bus switch channel that is the likely cause of a line that is held low. A short circuit
 * behind a switch pulls the whole bus low once its channel is on. The switch can then be neither
 * read nor turned off. */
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
/* If `*message` is about a line that is held low, replaces it with a message that also names the
 * last selected channels. */
void mux_call_explain_held_line(const MuxCall *call, char **message);
