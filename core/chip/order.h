/* The order in which a plan writes registers. Pure. */
#pragma once

#include "chip/state.h"

typedef struct {
    size_t count;
    size_t *indexes;
    bool *reroutes; /* by index: writing the register may change a route's source */
    bool *unblocks; /* by index: writing the register may unblock a route */
} MuxOrder;

/* Whether the setting may be in force now. That is so if it is known to be, or if the field's value
 * is uncertain. An assumed power-on state counts as certain. */
bool mux_order_setting_may_hold(const MuxState *known, MuxSetting setting);
bool mux_order_field_may_change(const MuxState *known, const MuxState *goal, const MuxField *field);

/* Returns the write order for the `needed` registers, and for those that must be written with them.
 * The order is by rank, and then ascending. A route changes before the write that unblocks it, if
 * the route needs a commit or the chip has `sources_first`. The registers of one commit stay
 * together. Free the result. */
MuxOrder *mux_order_new(const MuxState *known, const MuxState *goal, const bool *needed);
void mux_order_free(MuxOrder *order);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxOrder, mux_order_free)
