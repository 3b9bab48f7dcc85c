/* The result of a search for routes. The search itself is in search.h. */
#pragma once

#include "board/trace.h"

typedef struct {
    /* An array of MuxChange, at most one for each device. They are in the order in which to send
     * them, with the chips nearest to the inputs first. They include settings that the chips
     * already have. */
    GPtrArray *changes;
    /* a MuxSignalPath for each requested route; for OUTPUT=none the path is empty */
    GPtrArray *paths;
    /* An array of const MuxBoardOutput: the outputs in use whose signal the plan changes, although
     * the user did not ask for that. */
    GPtrArray *disturbed;
} MuxRoutePlan;

/* Frees the plan. `plan` may be NULL. */
void mux_route_plan_free(MuxRoutePlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxRoutePlan, mux_route_plan_free)
