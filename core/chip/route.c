#include "chip/route.h"

#include "base/words.h"

const MuxCrosspoint *mux_route_find_crosspoint(const MuxField *route, const MuxInput *input)
{
    g_return_val_if_fail(route, NULL);
    for (size_t i = 0; i < route->n_crosspoints; i++)
        if (route->crosspoints[i].input == input)
            return &route->crosspoints[i];
    return NULL;
}

const MuxCrosspoint *mux_route_parse_crosspoint(const MuxField *route, const char *text,
                                                GError **error)
{
    g_return_val_if_fail(route && text, NULL);
    /* Exact ids are tried first. Every path through a bus switch uses this function, so that case
     * must be quick. */
    for (size_t i = 0; i < route->n_crosspoints; i++)
        if (g_str_equal(route->crosspoints[i].input->id, text))
            return &route->crosspoints[i];
    const MuxValue *value = mux_field_find_value(route, text, NULL);
    g_autofree const char **ids = g_new0(const char *, route->n_crosspoints + 1);
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        if (route->crosspoints[i].make.value == value)
            return &route->crosspoints[i];
        ids[i] = route->crosspoints[i].input->id;
    }
    g_autofree char *remedy = mux_suggest_similar_words(text, ids);
    mux_fail(error, MUX_ERROR_INPUT, "%s of the %s has no input \"%s\"\n%s", route->id,
             route->chip->name, text, remedy);
    return NULL;
}

MuxAnswer mux_crosspoint_is_on(const MuxCrosspoint *crosspoint, const MuxState *state)
{
    g_return_val_if_fail(crosspoint, MUX_MAYBE);
    return mux_state_is_setting_in_force(state, crosspoint->make);
}

MuxSetting mux_crosspoint_get_setting_for_click(const MuxCrosspoint *crosspoint,
                                                const MuxState *state)
{
    g_return_val_if_fail(crosspoint, (MuxSetting){ 0 });
    MuxSetting setting = crosspoint->make;
    if (setting.op == MUX_ADD && mux_state_is_setting_in_force(state, setting) == MUX_YES)
        setting.op = MUX_REMOVE;
    return setting;
}

MuxSetting mux_crosspoint_get_exclusive_setting(const MuxCrosspoint *crosspoint)
{
    g_return_val_if_fail(crosspoint, (MuxSetting){ 0 });
    return (MuxSetting){ .field = crosspoint->make.field, .value = crosspoint->make.value };
}

MuxSetting mux_route_get_off_setting(const MuxField *route)
{
    g_return_val_if_fail(route, (MuxSetting){ 0 });
    if (route->is_set)
        return (MuxSetting){ .field = route, .value = mux_field_decode(route, 0) };
    for (size_t i = 0; i < route->n_crosspoints; i++)
        if (route->crosspoints[i].input->kind == MUX_KIND_NONE)
            return route->crosspoints[i].make;
    return (MuxSetting){ 0 };
}

/* Returns the selected input, or NULL unless exactly one is selected. */
static const MuxInput *get_input(const MuxField *field, const MuxValue *value)
{
    if (!value || !field->is_set)
        return value ? value->input : NULL;
    const size_t position = mux_field_get_index_of_value(field, value);
    return position ? field->crosspoints[position - 1].input : NULL;
}

static bool blocker_affects_selection(const MuxBlocker *blocker, MuxSetting link,
                                      const MuxState *state)
{
    if (blocker->input &&
        mux_crosspoint_is_on(mux_route_find_crosspoint(link.field, blocker->input), state) !=
            MUX_YES)
        return false;
    if (blocker->forces)
        return blocker->forces != link.value;
    return link.field->is_set ? link.value->code != 0
                              : !link.value->input || link.value->input->kind != MUX_KIND_NONE;
}

static bool route_already_lists_blocker(const MuxRoute *route, MuxSetting when)
{
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxSetting other = route->blockers[i]->when;
        if (other.field == when.field && other.value == when.value && other.op == when.op)
            return true;
    }
    return false;
}

static MuxAnswer is_in_force(const MuxBlocker *blocker, const MuxState *state)
{
    const MuxAnswer holds = mux_state_is_setting_in_force(state, blocker->when);
    const MuxAnswer is_lifted =
        blocker->unless.field ? mux_state_is_setting_in_force(state, blocker->unless) : MUX_NO;
    if (holds == MUX_NO || is_lifted == MUX_YES)
        return MUX_NO;
    return is_lifted == MUX_NO ? holds : MUX_MAYBE;
}

static void trace_route(const MuxField *field, const MuxState *state, bool possible,
                        MuxRoute *route)
{
    g_return_if_fail(field && state && route);
    route->length = route->n_blockers = 0;
    while (field && route->length < MUX_MAX_CHAIN) {
        const MuxSetting link = { .field = field, .value = mux_state_get_value(state, field) };
        if (link.value) {
            for (size_t i = 0; i < field->n_blockers; i++) {
                const MuxBlocker *blocker = &field->blockers[i];
                const MuxAnswer holds = is_in_force(blocker, state);
                const bool is_active = possible ? holds != MUX_NO : holds == MUX_YES;
                if (!is_active || !blocker_affects_selection(blocker, link, state))
                    continue;
                const bool is_own_blocker = route->length == 0;
                const bool is_new_upstream_blocker =
                    blocker->passes_on && !route_already_lists_blocker(route, blocker->when);
                if ((is_own_blocker || is_new_upstream_blocker) &&
                    route->n_blockers < MUX_MAX_BLOCKERS)
                    route->blockers[route->n_blockers++] = blocker;
            }
        }
        route->chain[route->length++] = link;
        const MuxInput *input = get_input(field, link.value);
        field = input ? input->from : NULL;
    }
}

void mux_route_trace(const MuxField *field, const MuxState *state, MuxRoute *route)
{
    trace_route(field, state, false, route);
}

void mux_route_trace_with_possible_blockers(const MuxField *field, const MuxState *state,
                                            MuxRoute *route)
{
    trace_route(field, state, true, route);
}

char *mux_route_describe_why_blocked(const MuxRoute *route)
{
    g_return_val_if_fail(route, NULL);
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < route->n_blockers; i++)
        g_string_append_printf(text, "%s%s", i ? "; " : "", route->blockers[i]->why);
    return g_string_free(text, FALSE);
}

char *mux_route_describe_fixes(const MuxRoute *route)
{
    g_return_val_if_fail(route, NULL);
    GString *text = g_string_new(NULL);
    bool said[MUX_MAX_BLOCKERS] = { false };
    for (size_t i = 0; i < route->n_blockers; i++) {
        if (said[i])
            continue;
        MuxSetting fix = route->blockers[i]->fix;
        /* If several settings are for the same route, join their inputs into one setting. */
        for (size_t k = i + 1; k < route->n_blockers; k++) {
            const MuxSetting other = route->blockers[k]->fix;
            if (fix.op != MUX_SET && other.field == fix.field && other.op == fix.op) {
                fix.value = mux_field_decode(fix.field, fix.value->code | other.value->code);
                said[k] = true;
            }
        }
        g_autofree char *words = mux_setting_format(fix);
        g_string_append_printf(text, "%s%s", i ? " " : "", words);
    }
    return g_string_free(text, FALSE);
}
