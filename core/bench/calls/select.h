/* Writes to the bus switches, so that a device can be reached, and restores them afterwards.
 * board/switching.h chooses the writes. */
#pragma once

#include "bench/calls/call.h"
#include "board/switching.h"

/* Sets the bus switches so that `via` is connected to the adapter. */
bool mux_call_select_segment(MuxCall *call, const MuxSegment *via, MuxReach reach, GError **error);
/* Sends each MuxSelection of `chosen`, in order. */
bool mux_call_send_selections(MuxCall *call, const GArray *chosen, GError **error);
/* Tells the call that the bus switch `device` already has the right channels on, so it need not be
 * written again. This is ignored if the switch's state is only assumed or unknown. */
void mux_call_mark_switch_as_already_selected(MuxCall *call, const MuxDevice *device);
/* Selects the device's segment and runs `batch`, which reads the device. */
bool mux_call_select_segment_and_read(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                      GError **error);

/* After this function, the call saves each bus switch's channels before it changes them, so that
 * they can be restored. */
void mux_call_start_saving_selections(MuxCall *call);
/* Restores the bus switch channels that the call has saved. `done` says whether the call's own work
 * succeeded; if not, `error` is already set. Returns true only if the work and the restoring both
 * succeeded. */
bool mux_call_restore_selections(MuxCall *call, bool done, GError **error);
