/* Names the bus switch channel that is the likely cause of a line that is held low. A short circuit
 * behind a switch pulls the whole bus low once its channel is on. The switch can then be neither
 * read nor turned off. */
#pragma once

#include "bench/calls/call.h"

/* Notes the channels that the switches are known to have on, before a fault makes them unknown. */
void mux_call_record_active_channels(const MuxCall *call);
/* Notes a channel selection in `batch` that a fault interrupted. The switch may have taken it. The
 * batch ran on `via`. */
void mux_call_record_interrupted_selection(const MuxCall *call, const GPtrArray *batch,
                                           const MuxSegment *via);
/* Notes that a batch has run with no fault. */
void mux_call_record_that_lines_are_free(const MuxCall *call);
/* If `*message` is about a line that is held low, replaces it with a message that also names the
 * last selected channels. */
void mux_call_explain_held_line(const MuxCall *call, char **message);
