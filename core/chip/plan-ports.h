/* The steps by which a plan changes ports. On the way, a pin is driven high only if it was high
 * before or will be high afterwards. Here a pin is "closed" while it is a high output, and "open"
 * otherwise. Pure. */
#pragma once

#include "chip/patch.h"

/* The three patches are written in order. The directions of the goal are written after all
 * three. */
typedef struct {
    MuxPatch *lower;   /* sets low the pins that stay outputs but must open */
    MuxPatch *release; /* turns the pins that must become inputs into inputs */
    MuxPatch *levels;  /* the levels of the goal */
    bool opens;        /* a pin may open, and must do so before anything closes */
    bool closes;       /* a pin may close */
    /* a pin must become an input first, because the goal's levels would drive it high */
    bool must_release;
    uint32_t wait_us; /* between opening and closing */
} MuxPortSteps;

/* Returns the steps for the fields that differ between `now` and `goal`, or that `asked` sets.
 * `asked` may be NULL. Clear the result. */
MuxPortSteps mux_port_steps_plan_safe_order(const MuxState *now, const MuxState *goal,
                                            const MuxPatch *asked);
void mux_port_steps_clear(MuxPortSteps *steps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxPortSteps, mux_port_steps_clear)
