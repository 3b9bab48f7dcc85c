#include "chip/blocked.h"

bool mux_patch_affects_route(const MuxPatch *patch, const MuxField *field)
{
    if (!field->block)
        return false;
    bool bears = mux_patch_sets_field(patch, field);
    for (size_t i = 0; i < field->n_blockers; i++)
        bears = bears || mux_patch_sets_field(patch, field->blockers[i].when.field) ||
                (field->blockers[i].unless.field &&
                 mux_patch_sets_field(patch, field->blockers[i].unless.field));
    return bears;
}

char *mux_blocked_describe(const MuxRoute *route)
{
    const MuxSetting selected = route->chain[0];
    if (!route->n_blockers || !selected.value)
        return NULL;
    g_autofree char *causes = mux_route_describe_why_blocked(route);
    g_autofree char *fixes = mux_route_describe_fixes(route);
    return g_strdup_printf("%s=%s is selected but blocked: %s\nAdd %s", selected.field->id,
                           selected.value->id, causes, fixes);
}

GStrv mux_blocked_describe_affected_routes(const MuxPatch *patch, const MuxState *after)
{
    const MuxChip *chip = mux_patch_get_chip(patch);
    g_autoptr(GStrvBuilder) texts = g_strv_builder_new();
    if (chip->n_blocks) {
        for (size_t i = 0; i < chip->n_fields; i++) {
            if (!mux_patch_affects_route(patch, &chip->fields[i]))
                continue;
            MuxRoute route;
            mux_route_trace(&chip->fields[i], after, &route);
            g_autofree char *text = mux_blocked_describe(&route);
            if (text)
                g_strv_builder_add(texts, text);
        }
    }
    return g_strv_builder_end(texts);
}
