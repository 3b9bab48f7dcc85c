#include "preset/diff.h"

#include "preset/internal.h"

/* Nobody knows its power-on value, but that is what is asked for and what the chip still has. */
static bool is_untouched(const MuxPresetDevice *device, const MuxField *field,
                         const MuxState *state)
{
    bool untouched = field->power_on_unknown && !device->values[field - device->chip->fields];
    for (size_t i = 0; i < field->width; i++)
        untouched = untouched && state->sources[field->bits[i].index] == MUX_SOURCE_POWER_ON;
    return untouched;
}

GArray *mux_preset_diff(const MuxPresetDevice *device, const MuxState *state, bool merge)
{
    GArray *rows = g_array_new(FALSE, TRUE, sizeof(MuxComparison));
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        MuxComparison row = {
            .field = field,
            .wanted = mux_preset_get_value(device, field, merge),
            .actual = mux_state_get_value(state, field),
            .source = mux_state_get_source(state, field),
        };
        if (!row.wanted || is_untouched(device, field, state))
            continue;
        row.match = row.source == MUX_SOURCE_UNKNOWN ? MUX_MATCH_UNKNOWN
                    : row.actual == row.wanted       ? MUX_MATCH_SAME
                                                     : MUX_MATCH_DIFFERENT;
        g_array_append_val(rows, row);
    }
    return rows;
}

bool mux_preset_is_blocked(const MuxPresetDevice *device, const MuxField *field,
                           const MuxState *state, MuxRoute *route)
{
    const MuxField *fields = device->chip->fields;
    const MuxValue *chosen = device->values[field - fields];
    if (!chosen || !field->block)
        return false;
    MuxState power_on;
    mux_state_init(&power_on, device->chip, MUX_SOURCE_POWER_ON);
    mux_route_trace(field, state, route);
    for (size_t i = 0; i < route->n_blockers; i++)
        if (chosen != mux_field_decode(field, power_on.bytes) ||
            !device->values[route->blockers[i]->when.field - fields])
            return true;
    return false;
}
