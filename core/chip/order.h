/* The order in which a plan writes registers: a source before the write that lets it through. */
#pragma once

#include "chip/state.h"

typedef struct {
    size_t count;
    uint8_t indexes[MUX_MAX_REGISTERS];
    bool reroutes[MUX_MAX_REGISTERS]; /* by index: it may change a source */
    bool unblocks[MUX_MAX_REGISTERS]; /* by index: it may let one through */
} MuxOrder;

/* Whether the setting may hold now: it does, or the field is not known well enough to say.
 * An assumed power-on state is taken at its word. */
bool mux_order_may_hold(const MuxState *known, MuxSetting setting);
bool mux_order_may_change(const MuxState *known, const uint8_t *goal, const MuxField *field);

/* Orders the `pending` registers: ascending, but for the chip's `sources_first`. */
void mux_order_build(const MuxChip *chip, const MuxState *known, const uint8_t *goal,
                     const bool *pending, MuxOrder *order);
