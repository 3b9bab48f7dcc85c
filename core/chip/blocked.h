/* Finds the routes that a change affects, and describes those that are blocked. */
#pragma once

#include "chip/patch.h"
#include "chip/route.h"

/* Whether `field` is a route, and `patch` sets it or anything that can block it. */
bool mux_patch_affects_route(const MuxPatch *patch, const MuxField *field);
/* Returns a warning of the form "ROUTE=INPUT is selected but blocked: CAUSES". Its second line says
 * which settings to add. Returns NULL if the route is not blocked. Free the result. */
char *mux_blocked_describe(const MuxRoute *route);
/* Returns one warning from mux_blocked_describe for each route that `patch` affects and that is
 * blocked in the state `after`. Free the result. */
GStrv mux_blocked_describe_affected_routes(const MuxPatch *patch, const MuxState *after);
