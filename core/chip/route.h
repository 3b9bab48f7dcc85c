/* Functions for a route: its crosspoints, the input that really reaches its output, and its
 * blockers. They work for both one-of-N and any-of-N routes, and do no I/O. */
#pragma once

#include "chip/state.h"

#define MUX_MAX_CHAIN 8
#define MUX_MAX_BLOCKERS 64

/* Returns the crosspoint of the route and this input, or NULL if the route cannot select that
 * input. */
const MuxCrosspoint *mux_route_find_crosspoint(const MuxField *route, const MuxInput *input);
/* Returns the route's crosspoint for the input that `text` names, by id or by label. For an unknown
 * input, it returns NULL with an error that lists the inputs. */
const MuxCrosspoint *mux_route_parse_crosspoint(const MuxField *route, const char *text,
                                                GError **error);
/* Whether the crosspoint is on in `state`. To learn how that is known, call mux_state_get_source
 * for its route. */
MuxAnswer mux_crosspoint_is_on(const MuxCrosspoint *crosspoint, const MuxState *state);
/* Returns the setting that a click on the crosspoint should make. A click turns the crosspoint on.
 * In an any-of-N route, a click on a crosspoint that is on turns it off. */
MuxSetting mux_crosspoint_get_setting_for_click(const MuxCrosspoint *crosspoint,
                                                const MuxState *state);
/* Returns the setting that turns this crosspoint on, and all others of its route off. */
MuxSetting mux_crosspoint_get_exclusive_setting(const MuxCrosspoint *crosspoint);
/* Returns the setting that makes the route carry no signal. If the route has no such setting, the
 * result's `field` is NULL. The `channels` route of a bus switch always has one. */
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

/* These describe a blocked route. The first returns the causes, such as "composite output is off".
 * The second returns the settings that remove them, such as "en_tv_cvbs=on". Free the results. */
char *mux_route_describe_why_blocked(const MuxRoute *route);
char *mux_route_describe_fixes(const MuxRoute *route);
