/* Crosspoints, the signal that really reaches an output, and what blocks it. The same functions
 * serve one-of-N and any-of-N routes. Pure. */
#pragma once

#include "chip/state.h"

#define MUX_MAX_CHAIN 8
#define MUX_MAX_BLOCKERS 64

/* Returns the crosspoint of the route and this input, or NULL if the route cannot take the
 * input. */
const MuxCrosspoint *mux_route_find_crosspoint(const MuxField *route, const MuxInput *input);
/* Returns the route's crosspoint for an input's id or label, as people type it. Returns NULL with
 * an error that lists the inputs. */
const MuxCrosspoint *mux_route_parse_crosspoint(const MuxField *route, const char *text,
                                                GError **error);
/* Whether the crosspoint is made and in force. mux_state_get_source of its route says how that is
 * known. */
MuxAnswer mux_crosspoint_is_made(const MuxCrosspoint *crosspoint, const MuxState *state);
/* Returns the setting for a click on the crosspoint. A click makes it, or breaks it if it is
 * already made in an any-of-N route. */
MuxSetting mux_crosspoint_get_setting_for_click(const MuxCrosspoint *crosspoint,
                                                const MuxState *state);
/* The setting that makes this crosspoint and no other of its route. */
MuxSetting mux_crosspoint_get_exclusive_setting(const MuxCrosspoint *crosspoint);
/* The setting with which the route carries nothing. Its `field` is NULL if there is none; a bus
 * switch's `channels` always has one. */
MuxSetting mux_route_get_off_setting(const MuxField *route);

typedef struct {
    /* The number of items in `chain`. The first item is the route itself. If its selected input
     * comes from another route in the chip, that route is the next item, and so on. An item's value
     * is NULL if it is unknown or prohibited. */
    size_t length;
    MuxSetting chain[MUX_MAX_CHAIN];
    /* The number of active blockers along the chain. If the route is set to mute, only the blockers
     * that override it are counted. */
    size_t n_blockers;
    const MuxBlocker *blockers[MUX_MAX_BLOCKERS];
} MuxRoute;

void mux_route_trace(const MuxField *field, const MuxState *state, MuxRoute *route);
/* Traces the route like mux_route_trace, but also includes the blockers that may be active. */
void mux_route_trace_with_possible_blockers(const MuxField *field, const MuxState *state,
                                            MuxRoute *route);

/* For a blocked route, the causes ("composite output is off; ...") and the settings that clear
 * them ("en_tv_cvbs=on en_tv_rc=on"). Free the results. */
char *mux_route_describe_why_blocked(const MuxRoute *route);
char *mux_route_describe_fixes(const MuxRoute *route);
