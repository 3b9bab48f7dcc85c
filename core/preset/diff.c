#include "preset/diff.h"

/* Whether the comparison can skip this field, because the preset and the chip both leave it at an
 * unknown power-on value. That means that the preset does not set it, and that its registers were
 * not written since power-on. */
static bool preset_and_chip_both_keep_power_on_value(const MuxPresetDevice *device,
                                                     const MuxField *field, const MuxState *state)
{
    bool untouched = field->power_on_unknown && !mux_patch_sets_field(device->fields, field);
    for (size_t i = 0; i < field->n_indexes; i++) {
        if (!untouched)
            break;
        untouched = mux_state_get_register_source(state, field->indexes[i]) == MUX_SOURCE_POWER_ON;
    }
    return untouched;
}

GArray *mux_preset_diff(const MuxPresetDevice *device, const MuxState *state, bool merge)
{
    g_return_val_if_fail(device && state && mux_state_get_chip(state) == device->chip, NULL);
    GArray *rows = g_array_new(FALSE, TRUE, sizeof(MuxPresetComparison));
    g_autoptr(MuxPatch) patch = mux_preset_get_patch(device, merge);
    /* Take the expected values from a state with the patch applied, and not directly from the
     * patch. Two settings can use the same bits, such as a route and its gain, so one can change
     * the other. */
    g_autoptr(MuxState) loaded = mux_patch_get_resulting_state(patch, state);
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        if (!mux_patch_sets_field(patch, field) ||
            preset_and_chip_both_keep_power_on_value(device, field, state))
            continue;
        MuxPresetComparison row = {
            .field = field,
            .wanted = mux_state_get_value(loaded, field),
            .actual = mux_state_get_value(state, field),
            .source = mux_state_get_source(state, field),
        };
        row.match = row.source == MUX_SOURCE_UNKNOWN ? MUX_MATCH_UNKNOWN
                    : row.actual == row.wanted       ? MUX_MATCH_SAME
                                                     : MUX_MATCH_DIFFERENT;
        if (row.wanted)
            g_array_append_val(rows, row);
    }
    return rows;
}

bool mux_preset_route_is_blocked(const MuxPresetDevice *device, const MuxField *field,
                                 const MuxState *state, MuxRoute *route)
{
    g_return_val_if_fail(device && field && field->chip == device->chip && state && route, false);
    const MuxValue *chosen = mux_patch_get(device->fields, field);
    if (!chosen || !field->block)
        return false;
    g_autoptr(MuxState) power_on = mux_state_new(device->chip, MUX_SOURCE_POWER_ON);
    mux_route_trace(field, state, route);
    for (size_t i = 0; i < route->n_blockers; i++)
        if (chosen != mux_field_decode(field, mux_state_get_code(power_on, field)) ||
            !mux_patch_sets_field(device->fields, route->blockers[i]->when.field))
            return true;
    return false;
}

bool mux_preset_diff_all_rows_match(const GArray *rows, bool strict)
{
    g_return_val_if_fail(rows, false);
    for (size_t i = 0; i < rows->len; i++) {
        const MuxPresetComparison *row = &g_array_index(rows, MuxPresetComparison, i);
        if (row->match != MUX_MATCH_SAME || (strict && row->source != MUX_SOURCE_READ))
            return false;
    }
    return true;
}
