#include "chip/undo.h"

#include "chip/port.h"
#include "chip/rules.h"

static bool has_changed(const MuxField *field, const MuxState *before, const MuxState *after)
{
    const MuxValue *value = mux_state_get_value(after, field);
    return value && value != mux_state_get_value(before, field);
}

void mux_undo_build(const MuxPatch *patch, const MuxState *before, const MuxState *after,
                    const MuxPatch *given, MuxPatch *undo, MuxPatch *redo)
{
    g_return_if_fail(patch && before && after && undo && redo);
    const MuxRules *rules = mux_patch_get_chip(patch)->rules;
    g_autoptr(MuxState) chosen = mux_ports_copy_state_with_output_levels(before, given);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        const MuxField *field = mux_patch_nth(patch, i).field;
        bool counts = has_changed(field, chosen, after);
        /* If the change reset a port, the redo must set both its levels and its directions, even if
         * only one of them changed. With the levels alone, the redo would count as the user's
         * choice of levels and not as a reset. */
        if (mux_patch_resets_port_of_field(patch, field)) {
            const MuxPort *port = mux_rules_find_port(rules, field);
            counts = has_changed(port->levels, before, after) ||
                     has_changed(port->outputs, before, after);
        }
        const MuxValue *old_value = mux_state_get_value(chosen, field);
        const MuxValue *new_value = mux_state_get_value(after, field);
        if (!counts || !new_value)
            continue;
        mux_patch_set(redo, (MuxSetting){ .field = field, .value = new_value });
        if (old_value)
            mux_patch_set(undo, (MuxSetting){ .field = field, .value = old_value });
    }
}
