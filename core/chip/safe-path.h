/* Sometimes every order of the planned writes would pass through a prohibited state. This file
 * finds extra writes that avoid that. In its states, the source READ marks a register whose value
 * is certain. These functions do no I/O. */
#pragma once

#include "chip/order.h"

/* One extra write that avoids a prohibited state. It writes the register `index`, and any registers
 * that must be sent with it. `after` is the chip's state after this write. */
typedef struct {
    size_t index;
    MuxState *after;
} MuxSafeStep;

/* Applies write number `n` of `order` to `state`, with the value from `goal`. Returns whether the
 * state is still allowed. If the register needs a commit, all registers of that commit change in
 * the same step. */
bool mux_safe_path_try_nth_write(MuxState *state, const MuxOrder *order, size_t n,
                                 const MuxState *goal);
/* Returns how many writes at the start of `order` are safe, up to the first one that could cause a
 * prohibited state. */
size_t mux_safe_path_count_leading_safe_writes(const MuxState *state, const MuxOrder *order,
                                               const MuxState *goal);

/* Call this when the next write of `order` would cause a prohibited state. It returns the shortest
 * list of safe extra writes (a list of MuxSafeStep) that lets `order` get further. Only `usable`
 * registers are written. Returns NULL if it finds no such list within its search limit. Unref the
 * result. */
GArray *mux_safe_path_find_extra_writes(const MuxState *start, const MuxOrder *order,
                                        const MuxState *goal, const bool *usable);
