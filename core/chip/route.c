#include "chip/route.h"

void mux_route_trace(const MuxField *field, const MuxState *state, MuxRoute *route)
{
    *route = (MuxRoute){ 0 };
    const MuxField *link = field;
    do {
        const MuxValue *value = mux_state_get_value(state, link);
        route->chain[route->length++] = (MuxSetting){ link, value };
        link = value && value->input ? value->input->from : NULL;
    } while (link && route->length < MUX_MAX_CHAIN);

    const MuxValue *selected = route->chain[0].value;
    if (!selected)
        return;
    const bool muted = selected->input && selected->input->kind == MUX_KIND_NONE;
    for (size_t i = 0; i < field->n_blockers && route->n_blockers < MUX_MAX_BLOCKERS; i++) {
        const MuxBlocker *blocker = &field->blockers[i];
        const bool matters = blocker->forces ? blocker->forces != selected : !muted;
        if (matters && mux_state_get_value(state, blocker->when.field) == blocker->when.value)
            route->blockers[route->n_blockers++] = blocker;
    }
}

char *mux_route_describe_causes(const MuxRoute *route)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < route->n_blockers; i++)
        g_string_append_printf(text, "%s%s", i ? "; " : "", route->blockers[i]->why);
    return g_string_free(text, FALSE);
}

char *mux_route_describe_fixes(const MuxRoute *route)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxSetting fix = route->blockers[i]->fix;
        g_string_append_printf(text, "%s%s=%s", i ? " " : "", fix.field->id, fix.value->id);
    }
    return g_string_free(text, FALSE);
}
