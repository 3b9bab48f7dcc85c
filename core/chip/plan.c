#include "chip/plan.h"

#include "chip/detour.h"
#include "chip/safety.h"

typedef struct {
    const MuxChip *chip;
    uint8_t address;
    bool in_play[MUX_MAX_REGISTERS];
    bool pending[MUX_MAX_REGISTERS];  /* still to be written, whatever it is known to hold */
    MuxState state;                   /* once all that is planned so far has succeeded */
    uint8_t vague[MUX_MAX_REGISTERS]; /* likewise */
    GPtrArray *batch;
    bool gate_next;
    uint32_t wait_next_us;
} Planner;

static MuxBelief believe(const Planner *plan)
{
    MuxBelief belief;
    memcpy(belief.bytes, plan->state.bytes, sizeof belief.bytes);
    memcpy(belief.vague, plan->vague, sizeof belief.vague);
    return belief;
}

static void emit(Planner *plan, size_t first, size_t count, const uint8_t *bytes)
{
    uint8_t data[1 + MUX_MAX_REGISTERS];
    size_t length = 0;
    if (plan->chip->write_mode != MUX_WRITE_BLOCK)
        data[length++] = plan->chip->registers[first].number;
    for (size_t i = first; i < first + count; i++) {
        data[length++] = plan->state.bytes[i] = bytes[i];
        plan->state.sources[i] = MUX_SOURCE_SENT;
        plan->vague[i] = 0;
        plan->pending[i] = false;
    }
    MuxTxn *txn = mux_txn_new();
    mux_txn_add(txn, plan->address, false, data, length);
    txn->gated = plan->gate_next && plan->batch->len > 0;
    txn->wait_us = plan->wait_next_us;
    plan->gate_next = false;
    plan->wait_next_us = 0;
    g_ptr_array_add(plan->batch, txn);
}

static void find_order(const Planner *plan, const uint8_t *goal, MuxOrder *order)
{
    const MuxChip *chip = plan->chip;
    bool needed[MUX_MAX_REGISTERS] = { false };
    bool any = false;
    for (size_t i = 0; i < chip->n_registers; i++) {
        const bool differs = (goal[i] ^ plan->state.bytes[i]) & chip->registers[i].listed;
        needed[i] = plan->in_play[i] && (plan->pending[i] || differs);
        any = any || needed[i];
    }
    if (any && chip->write_mode == MUX_WRITE_BLOCK)
        memset(needed, true, chip->n_registers);
    mux_order_build(chip, &plan->state, goal, needed, order);
}

/* Each step waits for all before it, and all after it wait for the step. */
static void emit_detour(Planner *plan, const GArray *steps)
{
    const bool whole = plan->chip->write_mode == MUX_WRITE_BLOCK;
    for (size_t i = 0; i < steps->len; i++) {
        const MuxDetourStep *step = &g_array_index(steps, MuxDetourStep, i);
        plan->gate_next = true;
        emit(plan, whole ? 0 : step->index, whole ? plan->chip->n_registers : 1, step->bytes);
    }
    plan->gate_next = true;
}

static bool adjoins(const MuxChip *chip, size_t index, size_t next)
{
    return chip->write_mode == MUX_WRITE_BLOCK ||
           (chip->write_mode == MUX_WRITE_BURST && next == index + 1 &&
            chip->registers[next].number == chip->registers[index].number + 1);
}

/* Writes the ordered registers, joined into bursts. A transaction is gated if it relies on one
 * before it in the same round trip; within a burst, a chip that refuses a byte takes no more. */
static void emit_ordered(Planner *plan, const MuxOrder *order, const uint8_t *goal)
{
    MuxBelief sure = believe(plan); /* without what may yet be refused */
    bool rerouted = false;
    for (size_t n = 0, count; n < order->count; n += count) {
        const uint8_t *run = order->indexes + n;
        for (count = 1; n + count < order->count; count++)
            if (!adjoins(plan->chip, run[count - 1], run[count]))
                break;

        MuxBelief trial = sure;
        for (size_t i = 0; i < count; i++)
            if (!mux_belief_write(&trial, plan->chip, run[i], goal[run[i]]) ||
                (rerouted && order->unblocks[run[i]]))
                plan->gate_next = true;
        if (plan->gate_next) {
            sure = believe(plan);
            rerouted = false;
        }
        emit(plan, run[0], count, goal);
        for (size_t i = 0; i < count; i++) {
            sure.vague[run[i]] = UINT8_MAX;
            rerouted = rerouted || order->reroutes[run[i]];
        }
    }
}

static bool check_goal(const Planner *plan, const uint8_t *goal, GError **error)
{
    const MuxChip *chip = plan->chip;
    MuxOrder order;
    find_order(plan, goal, &order);
    for (size_t n = 0; n < order.count; n++) {
        g_autofree char *problem = mux_safety_describe(chip, goal, NULL, order.indexes[n]);
        if (problem)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s: %s\nChoose another value for it in the same change.", chip->name,
                            problem);
    }
    return true;
}

static bool reach(Planner *plan, const uint8_t *goal, GError **error)
{
    const MuxChip *chip = plan->chip;
    MuxOrder order;
    find_order(plan, goal, &order);
    for (size_t detours = 0;; detours++) {
        const MuxBelief belief = believe(plan);
        const size_t safe = mux_belief_count_safe(&belief, chip, &order, goal);
        if (safe == order.count)
            break;
        const MuxOrder before = order;
        g_autoptr(GArray) steps = detours <= 2 * chip->n_registers
                                      ? mux_detour_find(chip, &belief, &order, goal, plan->in_play)
                                      : NULL;
        if (!steps) {
            g_autofree char *name = mux_chip_name_register(chip, order.indexes[safe]);
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s: no order of writes reaches %s without risking a prohibited state"
                            "\nMake the change in smaller steps, or check the description's rules.",
                            chip->name, name);
        }
        emit_detour(plan, steps);
        /* Writing the detour's register again is free where it would otherwise split a burst. */
        for (size_t n = 1; n + 1 < before.count; n++) {
            const uint8_t *at = before.indexes + n;
            if (adjoins(chip, at[-1], at[0]) && adjoins(chip, at[0], at[1]))
                plan->pending[at[0]] = true;
        }
        find_order(plan, goal, &order);
    }
    emit_ordered(plan, &order, goal);
    return true;
}

static bool must_be_quiet(const Planner *plan, const MuxQuietChange *rule, const uint8_t *goal)
{
    bool must = plan->in_play[rule->field->bits[0].index] &&
                mux_order_may_change(&plan->state, goal, rule->field);
    for (size_t i = 0; must && i < rule->n_when; i++)
        must = mux_order_may_hold(&plan->state, rule->when[i]) &&
               mux_field_decode(rule->when[i].field, goal) == rule->when[i].value;
    return must;
}

/* Sets the rules' `through` settings, waits, and makes the change behind them. */
static bool change_quietly(Planner *plan, const uint8_t *goal, GError **error)
{
    const MuxChip *chip = plan->chip;
    uint8_t hushed[MUX_MAX_REGISTERS], first[MUX_MAX_REGISTERS];
    memcpy(hushed, goal, sizeof hushed);
    /* A register that hushes takes its other new bits at once, but for those that must wait. */
    MuxWanted held = { 0 };
    for (size_t i = 0; i < chip->n_registers; i++) {
        held.mask[i] = mux_safety_get_tied_bits(chip, i);
        held.bytes[i] = plan->state.bytes[i] & held.mask[i];
    }
    bool involved[MUX_MAX_REGISTERS] = { false };
    uint32_t wait_us = 0;
    bool any = false;
    for (size_t i = 0; i < chip->n_quiet_changes; i++) {
        const MuxQuietChange *rule = &chip->quiet_changes[i];
        if (!must_be_quiet(plan, rule, goal))
            continue;
        mux_field_put_code(rule->through.field, hushed, rule->through.value->code);
        mux_wanted_set(&held, rule->through);
        mux_field_flag_registers(rule->through.field, involved);
        const MuxValue *old = mux_field_decode(rule->field, plan->state.bytes);
        if (old)
            mux_wanted_set(&held, (MuxSetting){ rule->field, old });
        wait_us = MAX(wait_us, rule->wait_us);
        any = true;
    }
    if (!any)
        return true;

    bool postponed[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++) {
        const uint8_t byte = (uint8_t)((hushed[i] & ~held.mask[i]) | held.bytes[i]);
        first[i] = involved[i] ? byte : plan->state.bytes[i];
        postponed[i] = plan->pending[i] && !involved[i];
        plan->pending[i] = plan->pending[i] && involved[i];
    }
    if (!reach(plan, first, error))
        return false;
    memcpy(plan->pending, postponed, sizeof postponed);
    plan->gate_next = true;
    plan->wait_next_us = wait_us;
    if (!reach(plan, hushed, error))
        return false;
    plan->gate_next = true;
    return true;
}

/* A board can lose power unnoticed, so a register that was sent may be back at power-on. */
static uint8_t find_vague_bits(const MuxChip *chip, const MuxState *state, size_t index)
{
    if (state->sources[index] == MUX_SOURCE_SENT)
        return state->bytes[index] ^ chip->registers[index].power_on;
    return state->sources[index] == MUX_SOURCE_READ ? 0 : UINT8_MAX;
}

GPtrArray *mux_plan_build(const MuxChip *chip, uint8_t address, const MuxState *known,
                          const MuxWanted *wanted, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    Planner plan = { .chip = chip, .address = address, .state = *known, .batch = batch };

    bool with_optional = known->optional_in_use && !wanted->spare_optional;
    for (size_t i = 0; i < chip->n_registers; i++)
        with_optional = with_optional || (chip->registers[i].optional && wanted->mask[i]);
    for (size_t i = 0; i < chip->n_registers; i++) {
        plan.in_play[i] = with_optional || !chip->registers[i].optional;
        plan.pending[i] = wanted->everything || known->sources[i] < MUX_SOURCE_SENT;
        /* Sending everything again means that the user doubts what was sent. */
        if (wanted->everything && known->sources[i] == MUX_SOURCE_SENT)
            plan.state.sources[i] = MUX_SOURCE_REMEMBERED;
        if (plan.in_play[i] || known->optional_in_use)
            plan.vague[i] = find_vague_bits(chip, &plan.state, i);
    }

    uint8_t goal[MUX_MAX_REGISTERS];
    mux_wanted_resolve(wanted, chip, known, goal);
    if (!check_goal(&plan, goal, error) || !change_quietly(&plan, goal, error) ||
        !reach(&plan, goal, error))
        return NULL;
    return g_steal_pointer(&batch);
}

static void add_read(GPtrArray *batch, uint8_t address, const uint8_t *number, size_t length)
{
    MuxTxn *txn = mux_txn_new();
    if (number)
        mux_txn_add(txn, address, false, number, 1);
    mux_txn_add(txn, address, true, NULL, length);
    g_ptr_array_add(batch, txn);
}

void mux_plan_read_registers(const MuxChip *chip, uint8_t address, const bool *which,
                             GPtrArray *batch)
{
    const bool whole = chip->write_mode == MUX_WRITE_BLOCK;
    for (size_t i = 0, end; chip->readable && i < chip->n_registers; i = end) {
        end = i + 1;
        if (which && !which[i])
            continue;
        while (end < chip->n_registers && adjoins(chip, end - 1, end) &&
               (whole || !which || which[end]))
            end++;
        add_read(batch, address, whole ? NULL : &chip->registers[i].number, whole ? end : end - i);
    }
}

void mux_plan_read_status(const MuxChip *chip, uint8_t address, GPtrArray *batch)
{
    if (chip->status_mode == MUX_STATUS_DIRECT)
        add_read(batch, address, NULL, chip->n_status_bytes);
    const size_t step = chip->write_mode == MUX_WRITE_BURST ? chip->n_status_bytes : 1;
    for (size_t i = 0; chip->status_mode == MUX_STATUS_REGISTER && i < chip->n_status_bytes;
         i += step)
        add_read(batch, address, &(const uint8_t){ (uint8_t)(chip->status_register + i) }, step);
}
