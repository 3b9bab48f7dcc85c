/* Plans a change in stages: the chip's start-up writes, muting, opening old routes
 * (break-before-make), and then the new settings. */
#include "chip/plan.h"

#include "chip/contents.h"
#include "chip/order.h"
#include "chip/plan-ports.h"
#include "chip/planner.h"
#include "chip/port.h"
#include "chip/route.h"
#include "chip/safety.h"
#include "chip/state-private.h"

typedef struct {
    MuxPlanner planner;
    const MuxChip *chip;
    const MuxPatch *patch;
    MuxPlanFlags flags;
    bool *touched; /* for each register index: true if the patch changes bits of that register */
} Plan;

static void pause_before_next_write(Plan *plan, uint32_t wait_us)
{
    plan->planner.writer.gate_next = true;
    plan->planner.writer.wait_next_us = MAX(plan->planner.writer.wait_next_us, wait_us);
}

/* Whether the plan may write the field at all. */
static bool may_write_field(const Plan *plan, const MuxField *field)
{
    return mux_field_has_marked_register(field, plan->chip->write_all ? plan->planner.usable
                                                                      : plan->touched);
}

/* For break-before-make: returns the setting that first turns off the route's old inputs. If no
 * input must be turned off, the setting's field is NULL. `makes` is set to true if the change may
 * also turn an input on. */
static MuxSetting find_setting_to_disconnect_old_inputs(const MuxPlanner *planner,
                                                        const MuxState *goal, const MuxField *route,
                                                        bool *makes)
{
    const MuxState *now = planner->state;
    const MuxSetting none = { 0 }, off = mux_route_get_off_setting(route);
    if (!route->is_set) {
        const MuxValue *old = mux_state_get_value(now, route),
                       *new = mux_state_get_value_even_if_unknown(goal, route);
        *makes = *makes || (old != new &&new != off.value);
        return old != new &&old != off.value ? off : none;
    }
    const uint32_t wanted = mux_state_get_code(goal, route);
    uint32_t may_be_made = 0, is_made = 0, commanded = 0;
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxAnswer made = mux_crosspoint_is_on(&route->crosspoints[i], now);
        const size_t index = route->crosspoints[i].bits->indexes[0];
        may_be_made |= (uint32_t)(made != MUX_NO) << i;
        is_made |= (uint32_t)(made == MUX_YES) << i;
        if (planner->pending[index] && now->chip->rules->registers[index].command)
            commanded |= UINT32_C(1) << i;
    }
    /* For some chips, the plan sends a route's command even if the route seems unchanged. The
     * assumed state may be wrong, so that command may really change the route. It therefore needs
     * break-before-make too. */
    may_be_made |= commanded & ~wanted;
    *makes = *makes || (wanted & (~is_made | commanded));
    if (!(may_be_made & ~wanted))
        return none;
    return (MuxSetting){ .field = route,
                         .value = mux_field_decode(route, may_be_made & ~(is_made & wanted)),
                         .op = MUX_REMOVE };
}

/* Writes only the settings of `step`. Later writes are sent only if these succeed. */
static bool plan_writes_of_one_step(Plan *plan, const MuxPatch *step, GError **error)
{
    if (!mux_patch_count(step))
        return true;
    g_autoptr(MuxState) next = mux_state_copy(plan->planner.state);
    g_autofree bool *involved = mux_register_flags_new(plan->chip);
    for (size_t i = 0; i < mux_patch_count(step); i++) {
        mux_state_put_setting(next, mux_patch_nth(step, i));
        mux_setting_mark_its_registers(mux_patch_nth(step, i), involved);
    }
    if (!mux_planner_add_writes_to_reach_state(&plan->planner, next, involved, error))
        return false;
    pause_before_next_write(plan, 0);
    return true;
}

/* Whether the route of `rule` changes, and needs a separate write that first turns off its old
 * inputs. */
static bool needs_break_before_make(const Plan *plan, const MuxBreakFirst *rule,
                                    const MuxState *goal, const bool *only)
{
    const MuxField *route = rule->route;
    const bool is_asked_for = !only && mux_patch_sets_field(plan->patch, route);
    const bool changes =
        mux_state_get_code(plan->planner.state, route) != mux_state_get_code(goal, route);
    /* No separate break is needed if a single write moves a bus switch from one channel to
     * another. */
    const bool one_write_serves =
        plan->flags & MUX_PLAN_TOUCHED_ONLY && route->n_indexes == 1 && !rule->wait_us;
    return (is_asked_for || changes) && !one_write_serves;
}

/* Plans the writes that take the chip to `goal`. First all routes and ports with a
 * break-before-make rule disconnect their old inputs. Only then does any of them connect a new
 * input. `only` limits the registers, as in mux_planner_add_writes_to_reach_state. */
static bool plan_writes_to_goal_state(Plan *plan, const MuxState *goal, const bool *only,
                                      GError **error)
{
    const MuxRules *rules = plan->chip->rules;
    MuxPlanner *planner = &plan->planner;
    if (!rules->n_break_firsts && !rules->n_ports)
        return mux_planner_add_writes_to_reach_state(planner, goal, only, error);

    g_auto(MuxPortSteps) ports =
        mux_port_steps_plan_safe_order(planner->state, goal, only ? NULL : plan->patch);
    g_autoptr(MuxPatch) opening = mux_patch_new(plan->chip);
    bool makes = ports.closes;
    uint32_t wait_us = ports.wait_us;
    for (size_t i = 0; i < rules->n_break_firsts; i++) {
        if (!needs_break_before_make(plan, &rules->break_firsts[i], goal, only))
            continue;
        const MuxSetting open = find_setting_to_disconnect_old_inputs(
            planner, goal, rules->break_firsts[i].route, &makes);
        if (!open.field)
            continue;
        mux_patch_set(opening, open);
        wait_us = MAX(wait_us, rules->break_firsts[i].wait_us);
    }
    const bool breaks_first = makes && (ports.opens || mux_patch_count(opening));
    if ((breaks_first || ports.must_release) &&
        (!plan_writes_of_one_step(plan, ports.lower, error) ||
         !plan_writes_of_one_step(plan, ports.release, error)))
        return false;
    if (breaks_first) {
        if (!plan_writes_of_one_step(plan, opening, error))
            return false;
        pause_before_next_write(plan, wait_us);
    }
    return plan_writes_of_one_step(plan, ports.levels, error) &&
           mux_planner_add_writes_to_reach_state(planner, goal, only, error);
}

static bool must_mute_during_change(const Plan *plan, const MuxQuietChange *rule,
                                    const MuxState *goal)
{
    const MuxState *now = plan->planner.state;
    bool must = may_write_field(plan, rule->field) &&
                mux_order_field_may_change(now, goal, rule->field) &&
                (!rule->to || rule->to == mux_state_get_value_even_if_unknown(goal, rule->field));
    for (size_t i = 0; i < rule->n_when; i++) {
        if (!must)
            break;
        must = mux_order_setting_may_hold(now, rule->when[i]) &&
               mux_state_has_setting(goal, rule->when[i]);
    }
    return must;
}

/* Some fields may change only while the output is muted. This returns the chip's state after the
 * first write of such a change, which sets the mute bit. To save a write, the other fields in the
 * mute's register already get their new values, unless they must wait for the mute. */
static MuxState *make_state_for_muting_stage(const Plan *plan, const MuxState *muted,
                                             const bool *involved, const GPtrArray *rules)
{
    const MuxState *now = plan->planner.state;
    const MuxRules *all = plan->chip->rules;
    MuxState *first = mux_state_copy(now);
    for (size_t i = 0; i < plan->chip->n_registers; i++) {
        if (!involved[i])
            continue;
        uint32_t held = all->registers[i].rank >= MUX_RANK_LAST
                            ? UINT32_MAX
                            : mux_safety_get_bits_in_cross_register_rules(plan->chip, i);
        for (size_t k = 0; k < all->n_break_firsts; k++)
            held |= mux_field_get_mask(all->break_firsts[k].route, i);
        for (size_t k = 0; k < all->n_ports; k++)
            held |= mux_field_get_mask(all->ports[k].levels, i) |
                    mux_field_get_mask(all->ports[k].outputs, i);
        for (size_t k = 0; k < rules->len; k++) {
            const MuxQuietChange *rule = rules->pdata[k];
            held |= mux_state_get_value_even_if_unknown(now, rule->field)
                        ? mux_field_get_mask(rule->field, i)
                        : 0;
        }
        MuxRegisterCell cell = mux_state_get_live(now, i);
        cell.value = (mux_state_get_live(muted, i).value & ~held) | (cell.value & held);
        mux_state_put_cell(first, cell);
    }
    for (size_t k = 0; k < rules->len; k++) {
        const MuxQuietChange *rule = rules->pdata[k];
        mux_state_put_setting(first, rule->through);
    }
    return first;
}

/* Some settings may change only while the output is muted. For those, this plans three steps: set
 * the mute (the rule's `through` setting), wait, and make the change. The caller removes the mute
 * afterwards. */
static bool plan_mute_then_change(Plan *plan, const MuxState *goal, GError **error)
{
    const MuxRules *all = plan->chip->rules;
    g_autoptr(GPtrArray) rules = g_ptr_array_new();
    for (size_t i = 0; i < all->n_quiet_changes; i++)
        if (must_mute_during_change(plan, &all->quiet_changes[i], goal))
            g_ptr_array_add(rules, &all->quiet_changes[i]);
    if (!rules->len)
        return true;

    g_autoptr(MuxState) muted = mux_state_copy(goal);
    g_autofree bool *involved = mux_register_flags_new(plan->chip);
    uint32_t wait_us = 0;
    for (size_t i = 0; i < rules->len; i++) {
        const MuxQuietChange *rule = rules->pdata[i];
        mux_state_put_setting(muted, rule->through);
        mux_setting_mark_its_registers(rule->through, involved);
        wait_us = MAX(wait_us, rule->wait_us);
    }
    g_autoptr(MuxState) first = make_state_for_muting_stage(plan, muted, involved, rules);
    if (!plan_writes_to_goal_state(plan, first, involved, error))
        return false;
    pause_before_next_write(plan, wait_us);
    if (!plan_writes_to_goal_state(plan, muted, NULL, error))
        return false;
    pause_before_next_write(plan, 0);
    return true;
}

/* Returns the chip's start-up settings that have not been sent yet, in their order. Unref the
 * result. */
static GArray *list_unsent_startup_settings(const Plan *plan)
{
    const MuxRules *rules = plan->chip->rules;
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(MuxSetting));
    if (!rules->n_startup || plan->flags & MUX_PLAN_TOUCHED_ONLY || !mux_patch_count(plan->patch))
        return steps;
    g_autoptr(MuxState) power_on = mux_state_new(plan->chip, MUX_SOURCE_POWER_ON);
    for (size_t i = 0; i < rules->n_startup; i++) {
        const MuxField *field = rules->startup[i].field;
        const MuxValue *now = mux_state_get_value(plan->planner.state, field);
        const MuxValue *first = mux_state_get_value(power_on, field);
        if (now && now != first)
            return g_array_set_size(steps, 0);
        /* Skip a start-up setting if the patch sets that field to its power-on value, as a reset
         * does. The patch would undo it at once. */
        if (!first || mux_patch_get(plan->patch, field) != first)
            g_array_append_val(steps, rules->startup[i]);
    }
    return steps;
}

/* Returns how long to wait after writing a start-up setting, in microseconds. If the field's old
 * value is unknown, the write may disconnect an input. The route's break-before-make time must then
 * pass before anything else is connected. */
static uint32_t get_wait_after_startup_setting(const Plan *plan, const MuxField *field)
{
    const MuxRules *rules = plan->chip->rules;
    if (mux_state_get_source(plan->planner.state, field) != MUX_SOURCE_UNKNOWN)
        return 0;
    for (size_t i = 0; i < rules->n_break_firsts; i++)
        if (rules->break_firsts[i].route == field)
            return rules->break_firsts[i].wait_us;
    const MuxPort *port = mux_rules_find_port(rules, field);
    return port ? port->wait_us : 0;
}

static bool write_startup_steps(Plan *plan, const GArray *steps, GError **error)
{
    for (size_t i = 0; i < steps->len; i++) {
        const MuxSetting step = g_array_index(steps, MuxSetting, i);
        g_autoptr(MuxState) next = mux_state_copy(plan->planner.state);
        g_autofree bool *involved = mux_register_flags_new(plan->chip);
        mux_state_put_setting(next, step);
        mux_setting_mark_its_registers(step, involved);
        for (size_t k = 0; k < step.field->n_indexes; k++) {
            const size_t index = step.field->indexes[k];
            if (mux_state_get_live(next, index).source < MUX_SOURCE_SENT)
                plan->planner.pending[index] = true;
        }
        const uint32_t wait_us = get_wait_after_startup_setting(plan, step.field);
        if (!plan_writes_to_goal_state(plan, next, involved, error))
            return false;
        pause_before_next_write(plan, wait_us);
    }
    return true;
}

static MuxState *make_goal_state(const Plan *plan, const GArray *startup)
{
    MuxState *goal = mux_state_copy(plan->planner.state);
    for (size_t i = 0; i < startup->len; i++)
        mux_state_put_setting(goal, g_array_index(startup, MuxSetting, i));
    for (size_t i = 0; i < plan->chip->n_registers; i++) {
        const MuxCommit *commit = plan->chip->rules->registers[i].commit;
        if (commit && commit->when.field && plan->touched[i])
            mux_state_put_setting(goal, commit->when);
    }
    for (size_t i = 0; i < mux_patch_count(plan->patch); i++)
        mux_state_put_setting(goal, mux_patch_nth(plan->patch, i));
    return goal;
}

/* Whether the plan must write the optional registers. It must if the patch sets a field in one of
 * them, or if they were written before. The exception is a patch that sets all normal fields and no
 * optional one, such as a reset. */
static bool should_write_optional_registers(const Plan *plan, const MuxState *known)
{
    bool sets_the_rest = true;
    for (size_t i = 0; i < plan->chip->n_registers; i++) {
        const MuxRegister *reg = &plan->chip->registers[i];
        if (reg->optional && plan->touched[i])
            return true;
        for (size_t k = 0; k < reg->n_fields; k++) {
            if (!known->head.uses_optional || reg->optional)
                break;
            sets_the_rest =
                sets_the_rest && (reg->fields[k]->is_status || reg->fields[k]->n_indexes > 1 ||
                                  mux_patch_sets_field(plan->patch, reg->fields[k]));
        }
    }
    return known->head.uses_optional && !sets_the_rest;
}

static void choose_registers_to_write(Plan *plan, const MuxState *known)
{
    const MuxChip *chip = plan->chip;
    MuxPlanner *planner = &plan->planner;
    const bool everything = plan->flags & MUX_PLAN_EVERYTHING;
    const bool all = chip->write_all && !(plan->flags & MUX_PLAN_TOUCHED_ONLY);
    const bool with_optional = should_write_optional_registers(plan, known);
    for (size_t i = 0; i < chip->n_registers; i++) {
        const MuxRegister *reg = &chip->registers[i];
        if (reg->kind != MUX_REGISTER_CONTROL ||
            (chip->rules->registers[i].is_other_bank && !reg->listed))
            continue;
        planner->usable[i] = with_optional || !reg->optional;
        /* If muxbench has never written the optional registers, they are treated as certainly at
         * power-on, so that the plan does not write them. */
        if (!planner->usable[i] && !known->head.uses_optional)
            mux_state_set_source(planner->state, mux_get_live_register_index(chip, i),
                                 MUX_SOURCE_READ);
        if (!all && !plan->touched[i])
            continue;
        const MuxRegisterCell live = mux_state_get_live(known, i);
        planner->pending[i] = everything || live.source < MUX_SOURCE_SENT;
        /* If the user asks to send everything, values that were sent earlier are no longer
         * trusted. */
        if (everything && live.source == MUX_SOURCE_SENT)
            mux_state_set_source(planner->state, live.index, MUX_SOURCE_REMEMBERED);
    }
}

/* Adds a pause after each write if the chip may be an EEPROM. An EEPROM does not answer while it is
 * still storing the previous write. */
static void add_pauses_for_eeprom(const MuxChip *chip, uint8_t address, const GPtrArray *batch)
{
    if (mux_chip_may_be_memory(chip, address)) {
        for (size_t i = 1; i < batch->len; i++) {
            MuxTxn *txn = batch->pdata[i];
            txn->wait_us = MUX_UNKNOWN_MEMORY_WRITE_US;
            txn->gated = true;
        }
    }
}

GPtrArray *mux_plan_build(const MuxState *known, uint8_t address, const MuxPatch *patch,
                          MuxPlanFlags flags, GError **error)
{
    g_return_val_if_fail(known && patch, NULL);
    const MuxChip *chip = known->chip;
    if (mux_patch_get_chip(patch) != chip) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the description of the %s at 0x%02x was reloaded after this change was prepared\n"
                 "Make the change again.",
                 chip->name, address);
        return NULL;
    }
    g_autoptr(GPtrArray) batch = mux_batch_new();
    g_autoptr(MuxState) state = mux_state_copy(known);
    g_autofree bool *usable = mux_register_flags_new(chip);
    g_autofree bool *pending = mux_register_flags_new(chip);
    g_autofree bool *touched = mux_register_flags_new(chip);
    g_autoptr(MuxPatch) whole = mux_patch_copy(patch);
    g_autoptr(MuxPatch) given = mux_ports_guess_pin_levels_chosen_by_user(known);
    mux_ports_add_missing_levels(whole, known, given);
    Plan plan = {
        .planner = { .writer = { .chip = chip, .address = address, .batch = batch, .page = -1 },
                     .state = state,
                     .usable = usable,
                     .pending = pending },
        .chip = chip,
        .patch = whole,
        .flags = flags,
        .touched = touched,
    };
    for (size_t i = 0; i < mux_patch_count(whole); i++)
        mux_setting_mark_its_registers(mux_patch_nth(whole, i), touched);
    choose_registers_to_write(&plan, known);

    g_autoptr(GArray) startup = list_unsent_startup_settings(&plan);
    g_autoptr(MuxState) goal = make_goal_state(&plan, startup);
    /* A commit may have selected another register bank. So the last step plans the writes to the
     * goal once more, which selects the wanted bank again. */
    if (!mux_planner_check_goal_not_prohibited(&plan.planner, goal, error) ||
        !write_startup_steps(&plan, startup, error) || !plan_mute_then_change(&plan, goal, error) ||
        !plan_writes_to_goal_state(&plan, goal, NULL, error) ||
        !mux_planner_add_writes_to_reach_state(&plan.planner, goal, NULL, error))
        return NULL;
    add_pauses_for_eeprom(chip, address, batch);
    return g_steal_pointer(&batch);
}

GPtrArray *mux_plan_action(const MuxState *known, uint8_t address, const MuxAction *action)
{
    g_return_val_if_fail(known && action, NULL);
    const MuxChip *chip = known->chip;
    const size_t n = ((uintptr_t)action - (uintptr_t)chip->actions) / sizeof *action;
    g_return_val_if_fail(n < chip->n_actions, NULL);
    MuxWriter writer = { .chip = chip, .address = address, .batch = mux_batch_new(), .page = -1 };
    const MuxTrigger *trigger = &chip->rules->actions[n];
    /* A reset action can be one byte in a block write. The bytes after it are sent with their
     * power-on values, because the old values would undo the reset. */
    g_autoptr(MuxState) state = mux_state_copy(known);
    size_t first;
    const size_t last = trigger->writes[trigger->n_writes - 1].index;
    const size_t count =
        action->resets ? mux_wire_get_registers_written_together(chip, last, &first) : 0;
    for (size_t i = last + 1; i < count; i++)
        mux_state_set_register(state, i, chip->registers[i].power_on, MUX_SOURCE_POWER_ON);
    mux_planner_add_writes(&writer, state, trigger->writes, trigger->n_writes);
    return writer.batch;
}
