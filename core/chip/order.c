#include "chip/order.h"

#include "chip/route.h"
#include "chip/rules.h"
#include "chip/state-private.h"
#include "chip/wire.h"

static bool is_value_uncertain(const MuxState *known, const MuxField *field)
{
    const MuxSource source = mux_state_get_source(known, field);
    return source == MUX_SOURCE_UNKNOWN || source == MUX_SOURCE_REMEMBERED;
}

bool mux_order_setting_may_hold(const MuxState *known, MuxSetting setting)
{
    return is_value_uncertain(known, setting.field) || mux_state_has_setting(known, setting);
}

bool mux_order_field_may_change(const MuxState *known, const MuxState *goal, const MuxField *field)
{
    return is_value_uncertain(known, field) || mux_state_get_value_even_if_unknown(known, field) !=
                                                   mux_state_get_value_even_if_unknown(goal, field);
}

/* The register `before` must be written before `after`. */
typedef struct {
    size_t before, after;
} Need;

static void add_order_constraints(GArray *needs, const MuxField *source, const MuxField *blocking)
{
    for (size_t i = 0; i < source->n_indexes; i++)
        for (size_t k = 0; k < blocking->n_indexes; k++)
            if (source->indexes[i] != blocking->indexes[k])
                g_array_append_vals(
                    needs, &(Need){ .before = source->indexes[i], .after = blocking->indexes[k] },
                    1);
}

/* Whether the route's own register must be written before the write that unmutes or enables its
 * output. That is so if the description asks for it, and always if the route needs a commit.
 * Otherwise the old input would reach the output for a moment. */
static bool must_switch_route_before_unmuting(const MuxField *route)
{
    const MuxChip *chip = route->chip;
    bool first = chip->rules->sources_first;
    for (size_t i = 0; i < route->n_indexes; i++) {
        if (first)
            break;
        first = chip->registers[route->indexes[i]].needs_commit;
    }
    return first;
}

static bool has_route_to_change_before_unblocking(const MuxChip *chip)
{
    if (!chip->n_blocks)
        return false;
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block && must_switch_route_before_unmuting(&chip->fields[i]))
            return true;
    return false;
}

/* Whether the route is still blocked by this field after the change, even if the field's value has
 * changed. For example, an output that goes from standby to off still passes no signal. */
static bool blocks_route_after_change(const MuxField *route, const MuxBlocker *blocker,
                                      const MuxState *after)
{
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *other = &route->blockers[i];
        const bool is_alike = other->when.field == blocker->when.field &&
                              other->input == blocker->input && other->forces == blocker->forces &&
                              other->passes_on == blocker->passes_on;
        if (is_alike && mux_state_has_setting(after, other->when))
            return true;
    }
    return false;
}

static void add_write_order_rules_for_route(const MuxField *field, const MuxState *known,
                                            const MuxState *after, MuxOrder *order, GArray *needs)
{
    if (mux_order_field_may_change(known, after, field))
        mux_field_mark_its_registers(field, order->reroutes);

    MuxRoute route;
    mux_route_trace(field, after, &route);
    for (size_t owner = 0; owner < route.length; owner++) {
        const MuxField *blocked = route.chain[owner].field;
        for (size_t b = 0; b < blocked->n_blockers; b++) {
            const MuxSetting when = blocked->blockers[b].when;
            const bool affects_route = owner == 0 || blocked->blockers[b].passes_on;
            const bool may_be_unblocked =
                affects_route && mux_order_setting_may_hold(known, when) &&
                !blocks_route_after_change(blocked, &blocked->blockers[b], after);
            if (!may_be_unblocked)
                continue;
            mux_setting_mark_its_registers(when, order->unblocks);
            for (size_t link = 0; link < route.length; link++)
                if (must_switch_route_before_unmuting(route.chain[link].field) &&
                    mux_order_field_may_change(known, after, route.chain[link].field))
                    add_order_constraints(needs, route.chain[link].field, when.field);
        }
    }
}

static bool are_prerequisite_registers_written(const GArray *needs, const bool *left, size_t index)
{
    for (size_t i = 0; i < needs->len; i++) {
        const Need *need = &g_array_index(needs, Need, i);
        if (need->after == index && left[need->before])
            return false;
    }
    return true;
}

static int compare_register_write_ranks(const void *a, const void *b, void *data)
{
    const MuxRegisterRules *rules = data;
    return rules[*(const size_t *)a].rank - rules[*(const size_t *)b].rank;
}

static void append_register_to_order(MuxOrder *order, bool *left, size_t index)
{
    left[index] = false;
    order->indexes[order->count++] = index;
}

static void append_registers_of_same_commit_to_order(MuxOrder *order, const MuxChip *chip,
                                                     bool *left, size_t index)
{
    const MuxCommit *commit = chip->rules->registers[index].commit;
    if (commit) {
        for (size_t i = 0; i < commit->n_registers; i++)
            if (left[commit->registers[i]])
                append_register_to_order(order, left, commit->registers[i]);
    }
    size_t first;
    const size_t count = commit ? 0 : mux_wire_get_registers_written_together(chip, index, &first);
    for (size_t i = 0; i < count; i++)
        append_register_to_order(order, left, first + i);
}

MuxOrder *mux_order_new(const MuxState *known, const MuxState *goal, const bool *needed)
{
    const MuxChip *chip = known->chip;
    const size_t n = chip->n_registers;
    MuxOrder *order = g_new(MuxOrder, 1);
    *order = (MuxOrder){ .count = 0,
                         .indexes = g_new(size_t, n),
                         .reroutes = g_new0(bool, n),
                         .unblocks = g_new0(bool, n) };
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t i = 0; i < n; i++)
        if (needed[i])
            g_array_append_val(queue, i);
    g_array_sort_with_data(queue, compare_register_write_ranks, chip->rules->registers);

    g_autoptr(GArray) needs = g_array_new(FALSE, FALSE, sizeof(Need));
    g_autoptr(MuxState) after = mux_state_copy(goal);
    mux_state_set_all_sources(after, MUX_SOURCE_SENT);
    const bool follows_routes = queue->len && has_route_to_change_before_unblocking(chip);
    if (follows_routes) {
        for (size_t i = 0; i < chip->n_fields; i++)
            if (chip->fields[i].block)
                add_write_order_rules_for_route(&chip->fields[i], known, after, order, needs);
    }

    g_autofree bool *left = g_memdup2(needed, n * sizeof *left);
    for (size_t start = 0; start < queue->len;) {
        const size_t *waiting = &g_array_index(queue, size_t, 0);
        size_t next = start;
        if (!left[waiting[start]]) {
            start++;
            continue;
        }
        while (next < queue->len && !(left[waiting[next]] && are_prerequisite_registers_written(
                                                                 needs, left, waiting[next])))
            next++;
        /* The remaining registers may depend on each other in a circle: each has the bit that
         * unmutes the other's route. No order is then correct, so the first remaining register is
         * taken. */
        append_registers_of_same_commit_to_order(order, chip, left,
                                                 waiting[next < queue->len ? next : start]);
    }
    return order;
}

void mux_order_free(MuxOrder *order)
{
    g_free(order->indexes);
    g_free(order->reroutes);
    g_free(order->unblocks);
    g_free(order);
}
