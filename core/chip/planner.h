/* Plans the register writes that take a chip from one state to another. It orders them, avoids
 * prohibited states, and adds the commits. */
#pragma once

#include "chip/rules.h"
#include "chip/state.h"
#include "chip/wire.h"

typedef struct {
    MuxWriter writer;
    /* The state that the chip will have after the writes that are planned so far. A register with a
     * planned write is marked MUX_SOURCE_READ, although it was not read, so that the rest of the
     * plan trusts its value. */
    MuxState *state;
    bool *usable; /* for each register index: true if the plan may write that register */
    /* for each register index: true if the register must be written even if it seems to have the
     * right value */
    bool *pending;
    bool at_risk; /* true if a write that was added for a commit could cause a prohibited state */
} MuxPlanner;

/* Plans the writes that bring the chip to the state `goal`. It also writes the pending registers:
 * those that must be written even if they seem right. If `only` is not NULL, a pending register is
 * written now only if `only` is true for it. */
bool mux_planner_add_writes_to_reach_state(MuxPlanner *planner, const MuxState *goal,
                                           const bool *only, GError **error);
/* Fails if `goal` is a prohibited state in one of the registers that would be written. */
bool mux_planner_check_goal_not_prohibited(const MuxPlanner *planner, const MuxState *goal,
                                           GError **error);
/* Adds the writes that start a commit or an action. Each is sent only if the transactions before it
 * succeeded. The bits that a write does not name are taken from `state`. */
void mux_planner_add_writes(MuxWriter *writer, const MuxState *state,
                            const MuxRegisterWrite *writes, size_t count);
