/* Chooses the selections of bus switches that reach a part of the bus, and only that part. Pure.
 * Live calls, scans and exports all use it.
 *
 * The rule: each switch on the way is set to the one channel that leads there, and every other
 * switch beside it is turned off first. A selection is left out only if the caller says that it has
 * just made it, because a switch may have lost power or been written since. */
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
/* Returns the selections to send before the user's own. They reach the switch. They also turn off
 * each neighbouring switch that may lead to a chip with the same address as a chip behind the new
 * channels. Unref the result. */
GArray *mux_switching_list_selections_before_user_change(const GPtrArray *devices,
                                                         const GArray *made,
                                                         const MuxDevice *device,
                                                         const MuxState *after);
