#include "chip/order.h"

#include "chip/route.h"

static bool is_doubtful(const MuxState *known, const MuxField *field)
{
    const MuxSource source = mux_state_get_source(known, field);
    return source == MUX_SOURCE_UNKNOWN || source == MUX_SOURCE_REMEMBERED;
}

bool mux_order_may_hold(const MuxState *known, MuxSetting setting)
{
    return is_doubtful(known, setting.field) ||
           mux_field_decode(setting.field, known->bytes) == setting.value;
}

bool mux_order_may_change(const MuxState *known, const uint8_t *goal, const MuxField *field)
{
    return is_doubtful(known, field) ||
           mux_field_decode(field, known->bytes) != mux_field_decode(field, goal);
}

/* One row for each register: the registers that must be written before it. */
typedef bool Needs[MUX_MAX_REGISTERS];

static void note_route(const MuxField *field, const MuxState *known, const MuxState *after,
                       MuxOrder *order, Needs *needs)
{
    if (mux_order_may_change(known, after->bytes, field))
        mux_field_flag_registers(field, order->reroutes);

    MuxRoute route;
    mux_route_trace(field, after, &route);
    for (size_t b = 0; b < field->n_blockers; b++) {
        const MuxSetting when = field->blockers[b].when;
        if (!mux_order_may_hold(known, when) ||
            mux_field_decode(when.field, after->bytes) == when.value)
            continue;
        mux_field_flag_registers(when.field, order->unblocks);
        for (size_t link = 0; link < route.length; link++) {
            const MuxField *source = route.chain[link].field;
            for (size_t i = 0; i < when.field->width; i++)
                if (mux_order_may_change(known, after->bytes, source))
                    mux_field_flag_registers(source, needs[when.field->bits[i].index]);
        }
    }
}

static bool is_ready(const bool *needed, const bool *left, size_t index, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (i != index && needed[i] && left[i])
            return false;
    return true;
}

void mux_order_build(const MuxChip *chip, const MuxState *known, const uint8_t *goal,
                     const bool *pending, MuxOrder *order)
{
    const size_t n = chip->n_registers;
    *order = (MuxOrder){ 0 };
    g_autofree Needs *needs = g_new0(Needs, n);
    MuxState after;
    mux_state_init(&after, chip, MUX_SOURCE_SENT);
    memcpy(after.bytes, goal, n);
    /* A block has one order only. */
    const bool reorders = chip->sources_first && chip->write_mode != MUX_WRITE_BLOCK;
    for (size_t i = 0; reorders && i < chip->n_fields; i++)
        if (chip->fields[i].block)
            note_route(&chip->fields[i], known, &after, order, needs);

    bool left[MUX_MAX_REGISTERS];
    memcpy(left, pending, sizeof left);
    for (;;) {
        size_t next = n;
        for (size_t i = 0; next == n && i < n; i++)
            if (left[i] && is_ready(needs[i], left, i, n))
                next = i;
        /* Two registers that each unblock the other's route have no right order. */
        for (size_t i = 0; next == n && i < n; i++)
            if (left[i])
                next = i;
        if (next == n)
            return;
        left[next] = false;
        order->indexes[order->count++] = (uint8_t)next;
    }
}
