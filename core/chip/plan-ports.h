/* The steps by which a plan changes ports, so that no pin is driven high on the way unless it was
 * high before or is to be high. A pin is "closed" while it is a high output. Pure. */
#pragma once

#include "chip/patch.h"

/* Each patch is reached before the next. The directions of the goal come after all three. */
typedef struct {
    MuxPatch *lower;   /* opens the pins that stay outputs */
    MuxPatch *release; /* makes inputs of the pins that are to be inputs */
    MuxPatch *levels;  /* the levels of the goal */
    bool opens;        /* a pin may open, and must do so before anything closes */
    bool closes;       /* a pin may close */
    bool must_release; /* the level of the goal would close a pin that is to be an input */
    uint32_t wait_us;  /* between opening and closing */
} MuxPortSteps;

/* A field counts if `goal` has another value for it than `now`, or if `asked` sets it. `asked` may
 * be NULL. Clear the result. */
MuxPortSteps mux_port_steps_find(const MuxState *now, const MuxState *goal, const MuxPatch *asked);
void mux_port_steps_clear(MuxPortSteps *steps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxPortSteps, mux_port_steps_clear)
