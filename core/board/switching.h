/* Chooses the bus switch writes that connect one segment of the bus to the adapter, and no other
 * segment. Normal calls, scans and exports all use it. On the way to the segment, each switch gets
 * exactly one channel on, and every other switch is turned off first. A write is skipped only if
 * the caller has just made it, because a switch may have lost power since an earlier call. */
#pragma once

#include "board/device.h"

typedef struct {
    const MuxChip *chip;
    MuxPath path;          /* the path of the bus switch */
    const MuxValue *value; /* the value to give the switch's `channels` field */
} MuxSelection;

typedef enum {
    MUX_REACH_SEGMENT, /* bus switches on the target segment itself are not changed */
    /* bus switches on the target segment are turned off too, so no chip behind them answers */
    MUX_REACH_ALONE,
} MuxReach;

/* Returns an empty array of MuxSelection. Unref it. */
GArray *mux_selections_new(void);
/* Adds `selection` to the array. It replaces any earlier selection for the same bus switch. */
void mux_selections_put(GArray *selections, MuxSelection selection);
/* Returns the selection for the switch at `path`, or NULL. */
const MuxSelection *mux_selections_find(const GArray *selections, const MuxPath *path);
/* Returns a patch that sets the bus switch to this selection. Free it. */
MuxPatch *mux_selection_get_patch(const MuxSelection *selection);

/* Returns the selections that connect `segment` to the adapter, in the order in which to send them.
 * `devices` (a list of MuxDevice) must include every bus switch on the way. `made` has the
 * selections that are known to be set already. Unref the result. */
GArray *mux_switching_list_selections_for_segment(const GPtrArray *devices, const GArray *made,
                                                  const MuxSegment *segment, MuxReach reach);

/* The functions below are for a user who sets a bus switch directly, perhaps to several channels at
 * once. `after` is the state that the switch `device` would then have. */

/* Fails if the channels in `after` would connect two of `devices` that have the same address. */
bool mux_switching_check_channels_cause_no_address_clash(const GPtrArray *devices,
                                                         const MuxDevice *device,
                                                         const MuxState *after, GError **error);
/* The user is about to change the channels of the bus switch `device`. This returns the writes to
 * other bus switches that must come first. Those writes connect `device` to the adapter. They also
 * turn off any neighbouring switch that could otherwise connect two chips with the same address.
 * Unref the result. */
GArray *mux_switching_list_selections_needed_first(const GPtrArray *devices, const GArray *made,
                                                   const MuxDevice *device, const MuxState *after);
