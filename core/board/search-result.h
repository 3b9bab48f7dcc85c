/* What a search for routes finds. search.h has the search. */
#pragma once

#include "board/trace.h"

typedef struct {
    /* An array of MuxChange, at most one for each device. They are in the order in which to send
     * them, with the chips nearest to the inputs first. They include settings that the chips
     * already have. */
    GPtrArray *changes;
    /* a MuxSignalPath for each requested route; the path for "none" has no hops */
    GPtrArray *paths;
    /* An array of const MuxBoardOutput: other outputs that carried a board input, and whose path
     * changes. */
    GPtrArray *disturbed;
} MuxRoutePlan;

/* `plan` may be NULL. */
void mux_route_plan_free(MuxRoutePlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxRoutePlan, mux_route_plan_free)
