/* Decides the order in which a plan writes registers. These functions do no I/O. */
#pragma once

#include "chip/state.h"

typedef struct {
    size_t count;
    size_t *indexes;
    /* for each register index: true if writing it may change which input a route selects */
    bool *reroutes;
    bool *unblocks; /* for each register index: true if writing it may unblock a route */
} MuxOrder;

/* Whether the setting may be in force now: it is known to be, or the field's value is uncertain. A
 * value that is assumed from power-on counts as certain here. */
bool mux_order_setting_may_hold(const MuxState *known, MuxSetting setting);
bool mux_order_field_may_change(const MuxState *known, const MuxState *goal, const MuxField *field);

/* Returns the order in which to write the `needed` registers, and any registers that must be
 * written together with them. Registers are sorted by their rank (see rules.h), and then by number.
 * The registers of one commit stay together. If a route needs a commit, or the chip has
 * `sources_first`, the route is written before the register that unmutes it. Free the result. */
MuxOrder *mux_order_new(const MuxState *known, const MuxState *goal, const bool *needed);
void mux_order_free(MuxOrder *order);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxOrder, mux_order_free)
