/* Finds the routes that a change affects, and describes those that are blocked. Pure. */
#pragma once

#include "chip/patch.h"
#include "chip/route.h"

/* Whether `field` is a route, and `patch` sets it or anything that can block it. */
bool mux_patch_affects_route(const MuxPatch *patch, const MuxField *field);
/* Returns "ROUTE=INPUT is selected but blocked: CAUSES", with what to add on a second line. Returns
 * NULL if the route has no blocker. Free the result. */
char *mux_blocked_describe(const MuxRoute *route);
/* Returns a message like that of mux_blocked_describe for each route that `patch` affects and that
 * is blocked in `after`. Free the result. */
GStrv mux_blocked_describe_affected_routes(const MuxPatch *patch, const MuxState *after);
