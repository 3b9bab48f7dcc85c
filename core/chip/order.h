/* The order in which a plan writes registers. Pure. */
#pragma once

#include "chip/state.h"

typedef struct {
    size_t count;
    size_t *indexes;
    bool *reroutes; /* by index: it may change a source */
    bool *unblocks; /* by index: it may let one through */
} MuxOrder;

/* Whether the setting may hold now: it does, or the field is not known well enough to say.
 * An assumed power-on state is taken to be right. */
bool mux_order_may_hold(const MuxState *known, MuxSetting setting);
bool mux_order_may_change(const MuxState *known, const MuxState *goal, const MuxField *field);

/* Orders the `needed` registers, with those that must be written together with them: by rank, then
 * ascending. A source goes before the write that lets it through, if it is staged or the chip has
 * `sources_first`. The registers of one commit stay together. Free the result. */
MuxOrder *mux_order_new(const MuxState *known, const MuxState *goal, const bool *needed);
void mux_order_free(MuxOrder *order);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxOrder, mux_order_free)
