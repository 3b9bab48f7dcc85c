/* What really reaches an output, and what is in the way. Pure. */
#pragma once

#include "chip/state.h"

#define MUX_MAX_CHAIN 8
#define MUX_MAX_BLOCKERS 16

typedef struct {
    /* The route itself, then each switch that feeds it. A NULL value is unknown or prohibited. */
    size_t length;
    MuxSetting chain[MUX_MAX_CHAIN];
    size_t n_blockers; /* those in force; a muted route has only overrides */
    const MuxBlocker *blockers[MUX_MAX_BLOCKERS];
} MuxRoute;

void mux_route_trace(const MuxField *field, const MuxState *state, MuxRoute *route);

/* For a blocked route, the causes ("composite output is off; ...") and the settings that clear
 * them ("en_tv_cvbs=on en_tv_rc=on"). Free the results. */
char *mux_route_describe_causes(const MuxRoute *route);
char *mux_route_describe_fixes(const MuxRoute *route);
