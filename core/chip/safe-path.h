/* Finds the extra writes that must come before a plan whose own order could pass a prohibited
 * state. In the states here, a register that was surely written has the source READ. Pure. */
#pragma once

#include "chip/order.h"

/* One extra write: of the register `index`, and of the registers that must be written with it.
 * `after` is the resulting state. */
typedef struct {
    size_t index;
    MuxState *after;
} MuxSafeStep;

/* Gives the nth register of the order its value from `goal`. Returns whether that write is safe.
 * The registers of one commit all change with the first of them. */
bool mux_safe_path_apply_nth_write_and_test(MuxState *state, const MuxOrder *order, size_t n,
                                            const MuxState *goal);
/* How many of the ordered writes are safe before the first that is not. */
size_t mux_safe_path_count_leading_safe_writes(const MuxState *state, const MuxOrder *order,
                                               const MuxState *goal);

/* Returns the fewest safe writes (of MuxSafeStep) after which more of the ordered writes are safe.
 * It writes only `usable` registers. Returns NULL if a bounded search finds none. Unref the
 * result. */
GArray *mux_safe_path_find_detour_writes(const MuxState *start, const MuxOrder *order,
                                         const MuxState *goal, const bool *usable);
