/* The writes that must go ahead of a plan whose own order could pass a prohibited state. Pure. */
#pragma once

#include "chip/order.h"

/* What the chip holds, as far as a plan may count on it. */
typedef struct {
    uint8_t bytes[MUX_MAX_REGISTERS];
    uint8_t vague[MUX_MAX_REGISTERS]; /* the bits that could be otherwise */
} MuxBelief;

/* A write of register `index`, or of the block, that leaves the registers at `bytes`. */
typedef struct {
    uint8_t index;
    uint8_t bytes[MUX_MAX_REGISTERS];
} MuxDetourStep;

/* Writes the byte into the belief, and says whether that was safe. */
bool mux_belief_write(MuxBelief *belief, const MuxChip *chip, size_t index, uint8_t byte);
/* How many of the ordered writes are safe before the first that is not. */
size_t mux_belief_count_safe(const MuxBelief *belief, const MuxChip *chip, const MuxOrder *order,
                             const uint8_t *goal);

/* Of MuxDetourStep: the fewest safe writes, to `usable` registers, after which more of the ordered
 * ones are safe. NULL if a bounded search finds none. Unref it. */
GArray *mux_detour_find(const MuxChip *chip, const MuxBelief *start, const MuxOrder *order,
                        const uint8_t *goal, const bool *usable);
