/* Takes a chip from one state to the next: in order, safely, and with the commits that it needs. */
#pragma once

#include "chip/rules.h"
#include "chip/state.h"
#include "chip/wire.h"

typedef struct {
    MuxWriter writer;
    /* The state after all writes that are planned so far. A register with a planned write is marked
     * MUX_SOURCE_READ, so that the rest of the plan treats its value as certain. */
    MuxState *state;
    bool *usable; /* by register index: the register may be written */
    /* by register index: the register must still be written, whatever value it is thought to
     * have */
    bool *pending;
    bool at_risk; /* a write that a commit needed may make a prohibited state */
} MuxPlanner;

/* Plans writes until the live values are those of `goal`. Unless `only` is NULL, a pending register
 * that is not flagged in it stays pending. */
bool mux_planner_reach_goal(MuxPlanner *planner, const MuxState *goal, const bool *only,
                            GError **error);
/* Fails if a register that would be written is prohibited in `goal`. */
bool mux_planner_check_goal_not_prohibited(const MuxPlanner *planner, const MuxState *goal,
                                           GError **error);
/* Adds the writes of a commit or an action, each behind a gate. `state` gives their other bits. */
void mux_planner_add_writes(MuxWriter *writer, const MuxState *state,
                            const MuxRegisterWrite *writes, size_t count);
