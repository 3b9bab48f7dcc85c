/* Chooses the bus switch writes that connect one segment of the bus to the adapter, and no other
 * segment. Pure. Normal calls, scans and exports all use it. Each switch on the way gets exactly
 * the one needed channel. Before that, every other switch on the same segment is turned off. A
 * write is skipped only if the caller has just made it, because a switch may have lost power or
 * been rewritten since an earlier call. */
#pragma once

#include "board/device.h"

typedef struct {
    const MuxChip *chip;
    MuxPath path;          /* of the switch */
    const MuxValue *value; /* of the chip's `channels` */
} MuxSelection;

typedef enum {
    MUX_REACH_SEGMENT, /* switches on the segment itself stay as they are */
    /* the switches on the segment are turned off too, so no chip behind them answers */
    MUX_REACH_ALONE,
} MuxReach;

/* Returns an empty array of MuxSelection. Unref it. */
GArray *mux_selections_new(void);
/* Adds `selection`, in place of any other for its switch. */
void mux_selections_put(GArray *selections, MuxSelection selection);
/* Returns the selection for the switch at `path`, or NULL. */
const MuxSelection *mux_selections_find(const GArray *selections, const MuxPath *path);
/* Returns the patch that makes the selection. Free it. */
MuxPatch *mux_selection_get_patch(const MuxSelection *selection);

/* Returns the selections to send, in order, to reach `segment`. `devices` (of MuxDevice) must have
 * every switch on the way. `made` has the selections that are certainly in force. Unref the
 * result. */
GArray *mux_switching_list_selections_for_segment(const GPtrArray *devices, const GArray *made,
                                                  const MuxSegment *segment, MuxReach reach);

/* The user may also set a switch directly, even to several channels. `after` is the state that this
 * would give the switch `device`. */

/* Fails if those channels would join two of `devices` that have one address. */
bool mux_switching_check_channels_cause_no_address_clash(const GPtrArray *devices,
                                                         const MuxDevice *device,
                                                         const MuxState *after, GError **error);
/* Returns the switch selections that must be sent before the user changes the channels of the bus
 * switch `device`. They make that switch reachable. They also turn off any other switch on its
 * segment that could connect a second chip with the same address. Unref the result. */
GArray *mux_switching_list_selections_needed_first(const GPtrArray *devices, const GArray *made,
                                                   const MuxDevice *device, const MuxState *after);
