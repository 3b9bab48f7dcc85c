/* Takes a chip from one state to the next: in order, safely, and with the commits that it needs. */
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
    bool *usable; /* by register index: the register may be written */
    /* by register index: the register must still be written, whatever value it is thought to
     * have */
    bool *pending;
    bool at_risk; /* true if a write that was added for a commit could cause a prohibited state */
} MuxPlanner;

/* Plans writes until the values in force are those of `goal`. Some registers are pending: they must
 * be written even if they seem right. If `only` is not NULL, only the pending registers that it
 * flags are written now. */
bool mux_planner_reach_goal(MuxPlanner *planner, const MuxState *goal, const bool *only,
                            GError **error);
/* Fails if a register that would be written is prohibited in `goal`. */
bool mux_planner_check_goal_not_prohibited(const MuxPlanner *planner, const MuxState *goal,
                                           GError **error);
/* Adds the writes that start a commit or an action. Each is sent only if the transactions before it
 * succeeded. The bits that a write does not name are taken from `state`. */
void mux_planner_add_writes(MuxWriter *writer, const MuxState *state,
                            const MuxRegisterWrite *writes, size_t count);
