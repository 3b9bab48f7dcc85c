#include "chip/planner.h"

#include "chip/safe-path.h"
#include "chip/safety.h"
#include "chip/state-private.h"

/* What goes on the wire for a register that is to hold `value`. */
static uint32_t get_wire_value(const MuxChip *chip, size_t index, uint32_t value)
{
    const MuxRegister *reg = &chip->registers[index];
    if (chip->write_all || reg->kind != MUX_REGISTER_CONTROL)
        value = (value & reg->listed) | (reg->power_on & ~reg->listed);
    return value & ~reg->status_bits & ~reg->action_bits;
}

/* One transaction: `goal`'s live values go to joined registers, or a field's to its command. */
static void emit(MuxPlanner *planner, size_t first, size_t count, const MuxState *goal,
                 uint32_t extra_bits)
{
    const MuxChip *chip = goal->chip;
    g_autofree uint32_t *values = g_new(uint32_t, count);
    const MuxChipCommand *command = chip->rules->registers[first].command;
    for (size_t i = 0; i < count; i++) {
        /* Bits with no field stay as they were read in this register, not in its live twin. */
        const MuxRegisterCell own = mux_state_get_cell(planner->state, first + i);
        const uint32_t kept =
            own.source == MUX_SOURCE_READ ? ~chip->registers[first + i].listed : 0;
        const uint32_t value =
            (mux_state_get_live(goal, first + i).value & ~kept) | (own.value & kept);
        values[i] = command ? command->values[mux_state_get_code(goal, command->field)]
                            : get_wire_value(chip, first + i, value);
        mux_state_set_register(planner->state, first + i, value, MUX_SOURCE_READ);
        planner->pending[first + i] = false;
    }
    values[count - 1] |= extra_bits;
    mux_wire_write(&planner->writer, command ? command->index : first, count, values);
}

void mux_planner_add_writes(MuxWriter *writer, const MuxState *state,
                            const MuxRegisterWrite *writes, size_t count)
{
    const MuxChip *chip = state->chip;
    for (size_t n = 0, joined; n < count; n += joined) {
        for (joined = 1; joined < MIN(count - n, chip->framing->max_burst); joined++)
            if (!mux_wire_joins(chip, writes[n + joined - 1].index, writes[n + joined].index))
                break;
        size_t first;
        const size_t span = MAX(joined, mux_wire_get_span(chip, writes[n].index, &first));
        g_autofree uint32_t *values = g_new(uint32_t, span);
        for (size_t i = 0; i < span; i++)
            values[i] = get_wire_value(chip, first + i, mux_state_get_register(state, first + i));
        for (const MuxRegisterWrite *write = writes + n; write < writes + n + joined; write++)
            values[write->index - first] =
                (values[write->index - first] & ~write->mask) | write->value;
        writer->gate_next = true;
        mux_wire_write(writer, first, span, values);
    }
}

static size_t count_joined(const MuxChip *chip, const size_t *indexes, size_t count)
{
    size_t joined = 1;
    while (joined < MIN(count, chip->framing->max_burst) &&
           mux_wire_joins(chip, indexes[joined - 1], indexes[joined]) &&
           chip->registers[indexes[joined]].needs_commit ==
               chip->registers[indexes[0]].needs_commit)
        joined++;
    return joined;
}

/* A commit copies all of its registers, so one that is to stay must not hold a leftover. */
static bool must_stage(const MuxPlanner *planner, size_t index, bool moves, const MuxState *goal)
{
    const MuxRegisterCell held = mux_state_get_cell(planner->state, index);
    const bool differs =
        (held.value ^ mux_state_get_live(goal, index).value) & goal->chip->registers[index].listed;
    if (moves)
        return differs || held.source < MUX_SOURCE_SENT || planner->pending[index];
    return (differs || held.source == MUX_SOURCE_UNKNOWN) &&
           mux_state_has_known_fields(planner->state, mux_live_index(goal->chip, index));
}

static void choose_bank(MuxPlanner *planner, MuxSetting when, const MuxState *goal)
{
    if (!when.field ||
        (mux_state_get_source(planner->state, when.field) >= MUX_SOURCE_SENT &&
         mux_state_has_setting(planner->state, when) && mux_state_has_setting(goal, when)))
        return;
    g_autoptr(MuxState) chosen = mux_state_copy(planner->state);
    mux_state_put_setting(chosen, when);
    for (size_t i = 0; i < when.field->n_indexes; i++) {
        emit(planner, when.field->indexes[i], 1, chosen, 0);
        planner->at_risk |= mux_safety_is_at_risk(planner->state, when.field->indexes[i]);
    }
}

/* Stages `moving`, which are registers of one commit in its own order, and commits them. */
static void emit_commit(MuxPlanner *planner, const size_t *moving, size_t n_moving,
                        const MuxState *goal)
{
    const MuxChip *chip = goal->chip;
    const MuxCommit *commit = chip->rules->registers[moving[0]].commit;
    g_autofree size_t *staging = g_new(size_t, commit->n_registers);
    size_t count = 0;
    for (size_t i = 0, n = 0; i < commit->n_registers; i++) {
        const bool moves = n < n_moving && moving[n] == commit->registers[i];
        n += moves;
        if (must_stage(planner, commit->registers[i], moves, goal))
            staging[count++] = commit->registers[i];
    }
    if (commit->last_bits) {
        choose_bank(planner, commit->when, goal);
        if (!count)
            staging[count++] = moving[0];
    }
    for (size_t n = 0, joined; n < count; n += joined) {
        joined = count_joined(chip, staging + n, count - n);
        const uint32_t bits = n + joined == count ? commit->last_bits : 0;
        planner->writer.gate_next = planner->writer.gate_next || bits;
        emit(planner, staging[n], joined, goal, bits);
    }
    if (!commit->last_bits)
        choose_bank(planner, commit->when, goal);
    mux_planner_add_writes(&planner->writer, planner->state, commit->writes, commit->n_writes);
    for (size_t i = 0; i < commit->n_writes; i++) {
        /* Its own fields go along, with values that may be only assumed. */
        const size_t index = commit->writes[i].index;
        if (!chip->registers[index].listed || chip->registers[index].needs_commit)
            continue;
        mux_state_set_source(planner->state, index, MUX_SOURCE_READ);
        planner->at_risk |= mux_safety_is_at_risk(planner->state, index);
    }
    for (size_t i = 0; i < n_moving; i++) {
        mux_state_set_live(planner->state, moving[i], mux_state_get_live(goal, moving[i]).value,
                           MUX_SOURCE_READ);
        planner->pending[moving[i]] = false;
    }
}

static void emit_run(MuxPlanner *planner, const size_t *run, size_t count, const MuxState *goal)
{
    if (goal->chip->registers[run[0]].needs_commit)
        emit_commit(planner, run, count, goal);
    else
        emit(planner, run[0], count, goal, 0);
}

static MuxOrder *find_order(const MuxPlanner *planner, const MuxState *goal, const bool *only)
{
    const MuxChip *chip = goal->chip;
    g_autofree bool *needed = mux_flags_new(chip);
    for (size_t i = 0; i < chip->n_registers; i++)
        needed[i] = planner->usable[i] && planner->pending[i] && (!only || only[i]);
    /* Two states can differ only where one has a cell. */
    const MuxState *const states[] = { planner->state, goal };
    for (size_t s = 0; s < G_N_ELEMENTS(states); s++) {
        MUX_FOR_EACH_CELL (cell, &states[s]->cells) {
            const size_t i = mux_chip_get_home(chip, cell.index);
            const uint32_t changes =
                mux_state_get_live(goal, i).value ^ mux_state_get_live(planner->state, i).value;
            needed[i] = needed[i] || (planner->usable[i] && (changes & chip->registers[i].listed));
        }
    }
    return mux_order_new(planner->state, goal, needed);
}

/* Each step waits for all before it, and all after it wait for the step. */
static void emit_safe_path(MuxPlanner *planner, const GArray *steps)
{
    for (size_t i = 0; i < steps->len; i++) {
        const MuxSafeStep *step = &g_array_index(steps, MuxSafeStep, i);
        size_t first;
        const size_t count = mux_wire_get_span(step->after->chip, step->index, &first);
        planner->writer.gate_next = true;
        emit_run(planner, &first, count, step->after);
    }
    planner->writer.gate_next = true;
}

static size_t count_run(const MuxChip *chip, const size_t *indexes, size_t count)
{
    const MuxRegisterRules *rules = chip->rules->registers;
    size_t length = 0;
    while (length < count && rules[indexes[0]].commit &&
           rules[indexes[length]].commit == rules[indexes[0]].commit)
        length++;
    return length ? length : count_joined(chip, indexes, count);
}

/* Writes the ordered registers, joined into bursts. A transaction is gated if it relies on one
 * before it in the same round trip; within a burst, a chip that refuses a byte takes no more. */
static void emit_ordered(MuxPlanner *planner, const MuxOrder *order, const MuxState *goal)
{
    const MuxChip *chip = goal->chip;
    const MuxRegisterRules *rules = chip->rules->registers;
    MuxWriter *writer = &planner->writer;
    g_autoptr(MuxState) sure = mux_state_copy(planner->state); /* without what may yet be refused */
    bool rerouted = false;
    for (size_t n = 0, count; n < order->count; n += count) {
        const size_t *run = order->indexes + n;
        count = count_run(chip, run, order->count - n);
        if (n > 0 && rules[run[-1]].rank != rules[run[0]].rank)
            writer->gate_next = true;
        for (size_t i = 0; i < count; i++)
            if (!mux_safe_path_write(sure, order, n + i, goal) ||
                (rerouted && order->unblocks[run[i]]))
                writer->gate_next = true;
        if (writer->gate_next) {
            mux_state_free(sure);
            sure = mux_state_copy(planner->state);
            rerouted = false;
        }
        emit_run(planner, run, count, goal);
        for (size_t i = 0; i < count; i++) {
            mux_state_set_source(sure, mux_live_index(chip, run[i]), MUX_SOURCE_UNKNOWN);
            rerouted = rerouted || order->reroutes[run[i]];
        }
    }
}

bool mux_planner_check(const MuxPlanner *planner, const MuxState *goal, GError **error)
{
    g_autoptr(MuxOrder) order = find_order(planner, goal, NULL);
    for (size_t n = 0; n < order->count; n++) {
        g_autofree char *problem = mux_safety_describe(goal, order->indexes[n], false);
        if (problem)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s: %s\nChoose another value for it in the same change.",
                            goal->chip->name, problem);
    }
    return true;
}

bool mux_planner_reach(MuxPlanner *planner, const MuxState *goal, const bool *only, GError **error)
{
    const MuxChip *chip = goal->chip;
    for (size_t tries = 0;; tries++) {
        g_autoptr(MuxOrder) order = find_order(planner, goal, only);
        const size_t safe = mux_safe_path_count(planner->state, order, goal);
        if (safe == order->count) {
            emit_ordered(planner, order, goal);
            return !planner->at_risk ||
                   mux_fail(
                       error, MUX_ERROR_INPUT,
                       "%s: the writes of the commit would risk a prohibited state\nIn the same "
                       "change, set the fields that the description's rules tie to them.",
                       chip->name);
        }
        g_autoptr(GArray) steps =
            tries <= 2 * chip->n_registers
                ? mux_safe_path_find(planner->state, order, goal, planner->usable)
                : NULL;
        if (!steps) {
            g_autofree char *name = mux_chip_name_register(chip, order->indexes[safe]);
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s: no order of writes reaches %s without risking a prohibited state"
                            "\nMake the change in smaller steps, or check the description's rules.",
                            chip->name, name);
        }
        emit_safe_path(planner, steps);
        /* Writing a step's register again is free where it would otherwise split a burst. */
        for (size_t n = 1; n + 1 < order->count; n++) {
            const size_t *at = order->indexes + n;
            if (mux_wire_joins(chip, at[-1], at[0]) && mux_wire_joins(chip, at[0], at[1]))
                planner->pending[at[0]] = true;
        }
    }
}
