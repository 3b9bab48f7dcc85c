/* Sends the selections that board/switching.h chooses, and puts the old ones back. */
#pragma once

#include "bench/calls/call.h"
#include "board/switching.h"

/* Sets the bus switches so that `via` is connected to the adapter. */
bool mux_call_select_segment(MuxCall *call, const MuxSegment *via, MuxReach reach, GError **error);
/* Sends each MuxSelection of `chosen`, in order. */
bool mux_call_send_selections(MuxCall *call, const GArray *chosen, GError **error);
/* Tells the call that it need not write the bus switch `device` again. This has an effect only if
 * the switch's channels are known because they were sent or read. */
void mux_call_mark_switch_as_already_selected(MuxCall *call, const MuxDevice *device);
/* Selects the device's segment and runs `batch`, which reads the device. */
bool mux_call_select_segment_and_read(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                      GError **error);

/* From now on, the call notes what each switch held before it changes that switch. */
void mux_call_start_saving_selections(MuxCall *call);
/* Restores the noted selections. `done` is whether the call's work succeeded, and `error` is the
 * call's own. Returns whether both the work and the restoring succeeded. */
bool mux_call_restore_selections(MuxCall *call, bool done, GError **error);
