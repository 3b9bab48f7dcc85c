/* Plans the order of the writes that change the pins of a port expander. During the change, a pin
 * is driven high only if it was high before or must be high afterwards. These pins often drive
 * relays, so the code calls a pin "closed" while it is a high output, and "open" otherwise. */
#pragma once

#include "chip/patch.h"

/* The writes that change a port safely. The three patches are sent in this order, and the pins'
 * final directions are written last. */
typedef struct {
    MuxPatch *lower;   /* drives low the pins that stay outputs, but must no longer be high */
    MuxPatch *release; /* the step that releases the pins which must become inputs */
    MuxPatch *levels;  /* the step that sets the final levels */
    bool opens;        /* true if a pin may go low, and must do so before any other pin goes high */
    bool closes;       /* true if the change may turn on a switch that a pin controls */
    /* True if a pin must be made an input before the new levels are written. Otherwise it would be
     * driven high for a moment. */
    bool must_release;
    uint32_t wait_us; /* the pause between setting the old pins low and the new pins high */
} MuxPortSteps;

/* Returns the steps that safely change a chip's ports from the state `now` to `goal`. They cover
 * the fields that differ, and those that the patch `asked` sets. `asked` may be NULL. Clear the
 * result. */
MuxPortSteps mux_port_steps_plan_safe_order(const MuxState *now, const MuxState *goal,
                                            const MuxPatch *asked);
void mux_port_steps_clear(MuxPortSteps *steps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxPortSteps, mux_port_steps_clear)
