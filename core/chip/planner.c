/* Turns "from this state to that state" into writes.
 *
 * mux_planner_add_writes_to_reach_state asks order.c in which order the changed registers should be
 * written. It then asks safe-path.c whether that order can pass through a prohibited state. If it
 * can, the planner first writes extra steps that avoid that state, and then asks for a new order.
 *
 * Registers with neighbouring numbers are joined into one burst. Registers that need a commit are
 * written together, and then committed. A transaction that relies on an earlier one is "gated": the
 * bus sends it only after the earlier transactions were acknowledged. */
#include "chip/planner.h"

#include "chip/safe-path.h"
#include "chip/safety.h"
#include "chip/state-private.h"

/* Returns the byte or word to send so that the register holds `value`. Status bits and action bits
 * are sent as 0. */
static uint32_t get_value_to_send(const MuxChip *chip, size_t index, uint32_t value)
{
    const MuxRegister *reg = &chip->registers[index];
    if (chip->write_all || reg->kind != MUX_REGISTER_CONTROL)
        value = (value & reg->listed) | (reg->power_on & ~reg->listed);
    return value & ~reg->status_bits & ~reg->action_bits;
}

/* Adds one transaction that writes `count` registers, starting at `first`, with their values from
 * `goal`. For a field that is set by a command, it sends that command. `extra_bits` are ORed into
 * the last value. */
static void add_register_write(MuxPlanner *planner, size_t first, size_t count,
                               const MuxState *goal, uint32_t extra_bits)
{
    const MuxChip *chip = goal->chip;
    g_autofree uint32_t *values = g_new(uint32_t, count);
    const MuxChipCommand *command = chip->rules->registers[first].command;
    for (size_t i = 0; i < count; i++) {
        /* Bits that belong to no field keep the values that were read from this register. Do not
         * take them from the live register, whose other bits may differ. */
        const MuxRegisterCell own = mux_state_get_cell(planner->state, first + i);
        const uint32_t kept =
            own.source == MUX_SOURCE_READ ? ~chip->registers[first + i].listed : 0;
        const uint32_t value =
            (mux_state_get_live(goal, first + i).value & ~kept) | (own.value & kept);
        values[i] = command ? command->values[mux_state_get_code(goal, command->field)]
                            : get_value_to_send(chip, first + i, value);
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
            if (!mux_wire_can_share_burst(chip, writes[n + joined - 1].index,
                                          writes[n + joined].index))
                break;
        size_t first;
        const size_t span =
            MAX(joined, mux_wire_get_registers_written_together(chip, writes[n].index, &first));
        g_autofree uint32_t *values = g_new(uint32_t, span);
        for (size_t i = 0; i < span; i++)
            values[i] =
                get_value_to_send(chip, first + i, mux_state_get_register(state, first + i));
        for (const MuxRegisterWrite *write = writes + n; write < writes + n + joined; write++)
            values[write->index - first] =
                (values[write->index - first] & ~write->mask) | write->value;
        writer->gate_next = true;
        mux_wire_write(writer, first, span, values);
    }
}

/* Returns how many of the registers at the start of `indexes` can be written in one burst. */
static size_t count_registers_in_burst(const MuxChip *chip, const size_t *indexes, size_t count)
{
    size_t joined = 1;
    while (joined < MIN(count, chip->framing->max_burst) &&
           mux_wire_can_share_burst(chip, indexes[joined - 1], indexes[joined]) &&
           chip->registers[indexes[joined]].needs_commit ==
               chip->registers[indexes[0]].needs_commit)
        joined++;
    return joined;
}

/* Whether the register must be written before its commit. A commit copies all of its registers. So
 * an unchanged register must be written too, if it may hold an old uncommitted value. */
static bool is_register_write_needed_before_commit(const MuxPlanner *planner, size_t index,
                                                   bool changes, const MuxState *goal)
{
    const MuxRegisterCell held = mux_state_get_cell(planner->state, index);
    const bool differs =
        (held.value ^ mux_state_get_live(goal, index).value) & goal->chip->registers[index].listed;
    if (changes)
        return differs || held.source < MUX_SOURCE_SENT || planner->pending[index];
    const bool is_live_value_known =
        mux_state_has_known_fields(planner->state, mux_get_live_register_index(goal->chip, index));
    return is_live_value_known && (differs || held.source == MUX_SOURCE_UNKNOWN);
}

/* Some chips have several banks of registers, and the setting `when` selects the bank that a commit
 * copies. This plans a write of that setting, unless it is certainly in force already. */
static void select_register_bank(MuxPlanner *planner, MuxSetting when, const MuxState *goal)
{
    if (!when.field)
        return;
    const bool is_selected = mux_state_get_source(planner->state, when.field) >= MUX_SOURCE_SENT &&
                             mux_state_has_setting(planner->state, when);
    if (is_selected && mux_state_has_setting(goal, when))
        return;
    g_autoptr(MuxState) selected = mux_state_copy(planner->state);
    mux_state_put_setting(selected, when);
    for (size_t i = 0; i < when.field->n_indexes; i++) {
        add_register_write(planner, when.field->indexes[i], 1, selected, 0);
        planner->at_risk |=
            mux_safety_register_may_be_prohibited(planner->state, when.field->indexes[i]);
    }
}

/* Writes the registers in bursts. The last write also gets `commit_bits`, which may be 0. */
static void add_writes_before_commit(MuxPlanner *planner, const size_t *indexes, size_t count,
                                     const MuxState *goal, uint32_t commit_bits)
{
    for (size_t n = 0, joined; n < count; n += joined) {
        joined = count_registers_in_burst(goal->chip, indexes + n, count - n);
        const bool is_last = n + joined == count;
        if (is_last && commit_bits)
            planner->writer.gate_next = true;
        add_register_write(planner, indexes[n], joined, goal, is_last ? commit_bits : 0);
    }
}

/* Adds the writes that start the commit. Such a write may also set other fields in the same
 * register, to values that are only assumed. So it is checked that it cannot cause a prohibited
 * state. */
static void add_writes_that_trigger_commit(MuxPlanner *planner, const MuxCommit *commit)
{
    mux_planner_add_writes(&planner->writer, planner->state, commit->writes, commit->n_writes);
    for (size_t i = 0; i < commit->n_writes; i++) {
        const size_t index = commit->writes[i].index;
        const MuxRegister *reg = &planner->state->chip->registers[index];
        if (!reg->listed || reg->needs_commit)
            continue;
        mux_state_set_source(planner->state, index, MUX_SOURCE_READ);
        planner->at_risk |= mux_safety_register_may_be_prohibited(planner->state, index);
    }
}

/* Writes the registers in `changing`, and then commits them. They must all belong to one commit,
 * and be in that commit's order. */
static void add_writes_and_commit(MuxPlanner *planner, const size_t *changing, size_t n_changing,
                                  const MuxState *goal)
{
    const MuxCommit *commit = goal->chip->rules->registers[changing[0]].commit;
    g_autofree size_t *to_write = g_new(size_t, commit->n_registers);
    size_t count = 0, n_seen = 0;
    for (size_t i = 0; i < commit->n_registers; i++) {
        const bool changes = n_seen < n_changing && changing[n_seen] == commit->registers[i];
        n_seen += changes;
        if (is_register_write_needed_before_commit(planner, commit->registers[i], changes, goal))
            to_write[count++] = commit->registers[i];
    }
    if (commit->last_bits) {
        /* In this chip, the commit is not a write of its own. It is an extra bit that is set in the
         * last register write. So at least one register must be written, even if none has
         * changed. */
        select_register_bank(planner, commit->when, goal);
        if (!count)
            to_write[count++] = changing[0];
        add_writes_before_commit(planner, to_write, count, goal, commit->last_bits);
    } else {
        add_writes_before_commit(planner, to_write, count, goal, 0);
        select_register_bank(planner, commit->when, goal);
    }
    add_writes_that_trigger_commit(planner, commit);
    for (size_t i = 0; i < n_changing; i++) {
        mux_state_set_live(planner->state, changing[i], mux_state_get_live(goal, changing[i]).value,
                           MUX_SOURCE_READ);
        planner->pending[changing[i]] = false;
    }
}

static void add_writes_for_commit_or_burst(MuxPlanner *planner, const size_t *run, size_t count,
                                           const MuxState *goal)
{
    if (goal->chip->registers[run[0]].needs_commit)
        add_writes_and_commit(planner, run, count, goal);
    else
        add_register_write(planner, run[0], count, goal, 0);
}

/* Returns the registers that must be written to reach `goal`, in the order of writing. */
static MuxOrder *find_register_write_order(const MuxPlanner *planner, const MuxState *goal,
                                           const bool *only)
{
    const MuxChip *chip = goal->chip;
    g_autofree bool *needed = mux_register_flags_new(chip);
    for (size_t i = 0; i < chip->n_registers; i++)
        needed[i] = planner->usable[i] && planner->pending[i] && (!only || only[i]);
    /* A state stores only the registers that have changed since it was made. So it is enough to
     * compare the registers that one of the two states stores. */
    const MuxState *const states[] = { planner->state, goal };
    for (size_t s = 0; s < G_N_ELEMENTS(states); s++) {
        MUX_FOR_EACH_CELL (cell, &states[s]->cells) {
            const size_t i = mux_chip_map_live_to_written_register(chip, cell.index);
            const uint32_t changes =
                mux_state_get_live(goal, i).value ^ mux_state_get_live(planner->state, i).value;
            needed[i] = needed[i] || (planner->usable[i] && (changes & chip->registers[i].listed));
        }
    }
    return mux_order_new(planner->state, goal, needed);
}

/* Adds the extra writes that avoid a prohibited state. Each one is sent only if all earlier writes
 * have succeeded, and so are the writes after it. */
static void add_writes_that_avoid_prohibited_states(MuxPlanner *planner, const GArray *steps)
{
    for (size_t i = 0; i < steps->len; i++) {
        const MuxSafeStep *step = &g_array_index(steps, MuxSafeStep, i);
        size_t first;
        const size_t count =
            mux_wire_get_registers_written_together(step->after->chip, step->index, &first);
        planner->writer.gate_next = true;
        add_writes_for_commit_or_burst(planner, &first, count, step->after);
    }
    planner->writer.gate_next = true;
}

/* Returns how many of the registers at the start of `indexes` belong to the same commit or
 * burst. */
static size_t count_registers_in_commit_or_burst(const MuxChip *chip, const size_t *indexes,
                                                 size_t count)
{
    const MuxRegisterRules *rules = chip->rules->registers;
    size_t length = 0;
    while (length < count && rules[indexes[0]].commit &&
           rules[indexes[length]].commit == rules[indexes[0]].commit)
        length++;
    return length ? length : count_registers_in_burst(chip, indexes, count);
}

/* Adds the writes for the registers in `order`, and joins neighbouring registers into bursts. If a
 * write is safe only after an earlier write has succeeded, it is marked as gated. Registers inside
 * one burst need no gate, because a NACK ends the burst. */
static void add_ordered_writes(MuxPlanner *planner, const MuxOrder *order, const MuxState *goal)
{
    const MuxChip *chip = goal->chip;
    const MuxRegisterRules *rules = chip->rules->registers;
    MuxWriter *writer = &planner->writer;
    /* The chip's state without the writes that may still fail. Those are the writes since the last
     * gated transaction. */
    g_autoptr(MuxState) sure = mux_state_copy(planner->state);
    bool rerouted = false;
    for (size_t n = 0, count; n < order->count; n += count) {
        const size_t *run = order->indexes + n;
        count = count_registers_in_commit_or_burst(chip, run, order->count - n);
        if (n > 0 && rules[run[-1]].rank != rules[run[0]].rank)
            writer->gate_next = true;
        for (size_t i = 0; i < count; i++) {
            const bool is_safe_alone = mux_safe_path_try_nth_write(sure, order, n + i, goal);
            const bool unblocks_new_route = rerouted && order->unblocks[run[i]];
            if (!is_safe_alone || unblocks_new_route)
                writer->gate_next = true;
        }
        if (writer->gate_next) {
            mux_state_free(sure);
            sure = mux_state_copy(planner->state);
            rerouted = false;
        }
        add_writes_for_commit_or_burst(planner, run, count, goal);
        for (size_t i = 0; i < count; i++) {
            mux_state_set_source(sure, mux_get_live_register_index(chip, run[i]),
                                 MUX_SOURCE_UNKNOWN);
            rerouted = rerouted || order->reroutes[run[i]];
        }
    }
}

bool mux_planner_check_goal_not_prohibited(const MuxPlanner *planner, const MuxState *goal,
                                           GError **error)
{
    g_autoptr(MuxOrder) order = find_register_write_order(planner, goal, NULL);
    for (size_t n = 0; n < order->count; n++) {
        g_autofree char *problem =
            mux_safety_explain_prohibited_register(goal, order->indexes[n], false);
        if (problem)
            return mux_fail(
                error, MUX_ERROR_INPUT,
                "%s: %s\n"
                "In the same change, choose another value for a field that is named above.",
                goal->chip->name, problem);
    }
    return true;
}

bool mux_planner_add_writes_to_reach_state(MuxPlanner *planner, const MuxState *goal,
                                           const bool *only, GError **error)
{
    const MuxChip *chip = goal->chip;
    for (size_t tries = 0;; tries++) {
        g_autoptr(MuxOrder) order = find_register_write_order(planner, goal, only);
        const size_t safe = mux_safe_path_count_leading_safe_writes(planner->state, order, goal);
        if (safe == order->count) {
            add_ordered_writes(planner, order, goal);
            if (!planner->at_risk)
                return true;
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s: the commit could put the chip in a prohibited state, because some "
                            "related settings are not known\n"
                            "The chip's description lists its prohibited combinations. Set all "
                            "fields of those combinations in this same change.",
                            chip->name);
        }
        g_autoptr(GArray) steps =
            tries <= 2 * chip->n_registers
                ? mux_safe_path_find_extra_writes(planner->state, order, goal, planner->usable)
                : NULL;
        if (!steps) {
            g_autofree char *name = mux_chip_format_register_name(chip, order->indexes[safe]);
            return mux_fail(
                error, MUX_ERROR_INPUT,
                "%s: muxbench found no way to write %s without risking a prohibited state\n"
                "Make the change in smaller steps, or check the description's rules.",
                chip->name, name);
        }
        add_writes_that_avoid_prohibited_states(planner, steps);
        /* A register that needs no write is written anyway if skipping it would split a burst into
         * two. */
        for (size_t n = 1; n + 1 < order->count; n++) {
            const size_t *at = order->indexes + n;
            if (mux_wire_can_share_burst(chip, at[-1], at[0]) &&
                mux_wire_can_share_burst(chip, at[0], at[1]))
                planner->pending[at[0]] = true;
        }
    }
}
