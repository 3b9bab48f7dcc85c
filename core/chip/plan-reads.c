/* Chooses the registers to read: before a change, after a change, and for a status or a dump.
 *
 * Each function collects a set of registers, as one flag for each register index. The codec then
 * turns that set into transactions. Reading some registers clears flags in the chip. Such a
 * register is read only if the caller allows it with `clearing`, or if a write would otherwise have
 * to guess its bits. */
#include "chip/observer.h"
#include "chip/plan.h"
#include "chip/route.h"
#include "chip/safety.h"
#include "chip/state-private.h"
#include "chip/wire.h"

/* Returns a writer that appends transactions to `batch`. It starts with no known page, so it
 * selects the page before its first access. */
static MuxWriter make_batch_writer(const MuxChip *chip, uint8_t address, GPtrArray *batch)
{
    return (MuxWriter){ .chip = chip, .address = address, .batch = batch, .page = -1 };
}

/* Appends reads of the registers that are true in `flags`. Registers that are cleared by a read are
 * skipped, unless `clearing` is set. */
static void add_reads(MuxWriter writer, bool *flags, bool clearing)
{
    for (size_t i = 0; i < writer.chip->n_registers; i++)
        if (!clearing && writer.chip->registers[i].clears_on_read)
            flags[i] = false;
    mux_wire_read(&writer, flags);
}

/* Whether the register has been neither read nor written. */
static bool is_register_only_assumed(const MuxState *known, size_t index)
{
    return mux_state_get_register_source(known, index) <= MUX_SOURCE_POWER_ON;
}

/* Appends reads of the marked status registers. If a reading is scaled by a setting, that setting
 * is read first. The log then always has the scale before the reading that needs it. */
static void add_status_reads(MuxWriter writer, bool *flags, bool clearing)
{
    const MuxChip *chip = writer.chip;
    const bool can_read_by_number = chip->number_bits > 0;
    g_autofree bool *scales = mux_register_flags_new(chip);
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (can_read_by_number && field->divisor && mux_field_has_marked_register(field, flags))
            mux_field_mark_its_registers(field->divisor, scales);
    }
    bool has_scales = false;
    for (size_t i = 0; i < chip->n_registers; i++) {
        scales[i] = scales[i] && flags[i] && !chip->registers[i].clears_on_read;
        if (scales[i]) {
            flags[i] = false;
            has_scales = true;
        }
    }
    if (has_scales)
        mux_wire_read(&writer, scales);
    add_reads(writer, flags, clearing);
}

static void mark_registers_of_commit(const MuxChip *chip, const MuxCommit *commit, bool *flags)
{
    for (size_t i = 0; i < commit->n_registers; i++)
        flags[commit->registers[i]] =
            flags[mux_get_live_register_index(chip, commit->registers[i])] = true;
    if (commit->when.field)
        mux_setting_mark_its_registers(commit->when, flags);
    for (size_t i = 0; i < commit->n_writes; i++)
        flags[commit->writes[i].index] |=
            chip->registers[commit->writes[i].index].kind == MUX_REGISTER_CONTROL;
}

/* If a marked register needs a commit, this also marks the other registers that the same commit
 * uses. */
static void mark_registers_of_needed_commits(const MuxChip *chip, bool *flags)
{
    for (size_t i = 0; i < chip->n_registers; i++) {
        const MuxCommit *commit = chip->rules->registers[i].commit;
        if (commit && flags[i] && !flags[mux_get_live_register_index(chip, i)])
            mark_registers_of_commit(chip, commit, flags);
    }
}

/* Marks the registers that can block the patch's routes, so that they are read. A warning about a
 * blocked route then rests on real values. */
static void mark_registers_of_blockers(const MuxPatch *patch, const MuxState *known, bool *flags)
{
    g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, known);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        MuxRoute route;
        mux_route_trace(mux_patch_nth(patch, i).field, after, &route);
        for (size_t link = 0; link < route.length; link++) {
            const MuxField *field = route.chain[link].field;
            mux_field_mark_its_registers(field, flags);
            for (size_t k = 0; k < field->n_blockers; k++) {
                mux_setting_mark_its_registers(field->blockers[k].when, flags);
                if (field->blockers[k].unless.field)
                    mux_setting_mark_its_registers(field->blockers[k].unless, flags);
            }
        }
    }
}

/* Some rules of a description make a change write further registers: muting during a change, the
 * order of port pins, and start-up settings. This marks the registers of each such rule that the
 * patch may trigger. */
static void mark_registers_that_write_rules_need(const MuxPatch *patch, bool *flags)
{
    const MuxRules *rules = mux_patch_get_chip(patch)->rules;
    for (size_t i = 0; i < rules->n_quiet_changes; i++) {
        const MuxQuietChange *rule = &rules->quiet_changes[i];
        if (!mux_patch_sets_field(patch, rule->field))
            continue;
        mux_setting_mark_its_registers(rule->through, flags);
        for (size_t k = 0; k < rule->n_when; k++)
            mux_setting_mark_its_registers(rule->when[k], flags);
    }
    for (size_t i = 0; i < rules->n_ports; i++) {
        const MuxPort *port = &rules->ports[i];
        if (!mux_patch_sets_field(patch, port->levels) &&
            !mux_patch_sets_field(patch, port->outputs))
            continue;
        mux_field_mark_its_registers(port->levels, flags);
        mux_field_mark_its_registers(port->outputs, flags);
    }
    if (mux_patch_count(patch)) {
        for (size_t i = 0; i < rules->n_startup; i++)
            mux_field_mark_its_registers(rules->startup[i].field, flags);
    }
}

/* Returns a mask for each register index, with the bits that the patch sets. Free the result. */
static uint32_t *find_patched_bits(const MuxPatch *patch)
{
    uint32_t *patched = g_new0(uint32_t, mux_patch_get_chip(patch)->n_registers + 1);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        MuxValuePart parts[MUX_MAX_WIDTH];
        const size_t n_parts = mux_setting_split_per_crosspoint(mux_patch_nth(patch, i), parts);
        for (size_t n = 0; n < n_parts; n++) {
            const MuxField *field = parts[n].field;
            for (size_t k = 0; k < field->width; k++)
                patched[field->bits[k].index] |= 1U << field->bits[k].bit;
        }
    }
    return patched;
}

/* Marks the registers that the patch changes, and any that are always written together with them.
 * If `minimal` is true, a register is skipped when the patch sets all its fields, because its old
 * value is then not needed. */
static void mark_patched_registers(const MuxChip *chip, const uint32_t *patched, bool minimal,
                                   bool *flags)
{
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (!patched[i])
            continue;
        const MuxRegister *reg = &chip->registers[i];
        const bool keeps_other_fields = patched[i] != reg->listed;
        if (!minimal || keeps_other_fields || reg->needs_commit)
            mux_safety_mark_related_registers(chip, i, flags);
        size_t first;
        const size_t span = mux_wire_get_registers_written_together(chip, i, &first);
        if (span > 1)
            memset(flags + first, true, span);
    }
}

static void mark_control_registers_not_yet_read(const MuxState *known, bool *flags)
{
    for (size_t i = 0; i < known->chip->n_registers; i++)
        if (known->chip->registers[i].kind == MUX_REGISTER_CONTROL &&
            mux_state_get_live(known, i).source != MUX_SOURCE_READ)
            flags[i] = true;
}

/* Extends the set of marked registers with the registers that they depend on, until no more are
 * added. A register depends on the others in its commit. If `follows_ties` is true, it also depends
 * on those that appear with it in a prohibition. */
static void mark_all_dependent_registers(const MuxChip *chip, bool follows_ties, bool *flags)
{
    g_autofree bool *before = mux_register_flags_new(chip);
    do {
        memcpy(before, flags, chip->n_registers);
        mark_registers_of_needed_commits(chip, flags);
        for (size_t i = 0; i < chip->n_registers; i++)
            if (follows_ties && flags[i] && mux_safety_get_bits_in_cross_register_rules(chip, i))
                mux_safety_mark_related_registers(chip, i, flags);
    } while (memcmp(before, flags, chip->n_registers) != 0);
}

void mux_plan_reads_needed_for_patch(const MuxState *known, uint8_t address, const MuxPatch *patch,
                                     MuxPlanFlags flags, GPtrArray *batch)
{
    g_return_if_fail(known && patch && batch && mux_patch_get_chip(patch) == known->chip);
    const MuxChip *chip = known->chip;
    const bool minimal = flags & MUX_PLAN_TOUCHED_ONLY || chip->is_plain;
    const bool reads_related = !minimal && !chip->write_all;
    g_autofree uint32_t *patched = find_patched_bits(patch);

    /* The registers that the writes depend on. */
    g_autofree bool *needed = mux_register_flags_new(chip);
    mark_patched_registers(chip, patched, minimal, needed);
    if (!minimal && chip->write_all)
        mark_control_registers_not_yet_read(known, needed);
    if (!minimal)
        mark_registers_that_write_rules_need(patch, needed);
    mark_all_dependent_registers(chip, reads_related, needed);

    /* The blockers are read only for warnings. No write depends on them. */
    g_autofree bool *to_read = g_memdup2(needed, chip->n_registers + 1);
    if (reads_related)
        mark_registers_of_blockers(patch, known, to_read);
    mark_registers_of_needed_commits(chip, to_read);

    /* Reading a register that clears its flags loses those flags. So read it only if the write
     * would otherwise have to guess some of its bits. */
    for (size_t i = 0; i < chip->n_registers; i++) {
        const MuxRegister *reg = &chip->registers[i];
        if (reg->clears_on_read)
            to_read[i] =
                needed[i] && patched[i] != reg->listed && is_register_only_assumed(known, i);
    }
    add_reads(make_batch_writer(chip, address, batch), to_read, true);
}

void mux_plan_reads_needed_for_action(const MuxState *known, uint8_t address,
                                      const MuxAction *action, GPtrArray *batch)
{
    g_return_if_fail(known && action && batch);
    const MuxChip *chip = known->chip;
    const MuxTrigger *trigger = &chip->rules->actions[action - chip->actions];
    g_autofree bool *flags = mux_register_flags_new(chip);
    if (!action->resets) {
        for (size_t k = 0; k < trigger->n_writes; k++) {
            size_t first;
            const size_t span =
                mux_wire_get_registers_written_together(chip, trigger->writes[k].index, &first);
            for (size_t i = first; i < first + span; i++)
                flags[i] = chip->registers[i].clears_on_read && chip->registers[i].listed &&
                           is_register_only_assumed(known, i);
        }
    }
    add_reads(make_batch_writer(chip, address, batch), flags, true);
}

typedef struct {
    const MuxChip *chip;
    bool *flags;
} RegistersToReadBack;

static void mark_written_register_for_read_back(size_t index, uint32_t value, bool certain,
                                                void *data)
{
    const RegistersToReadBack *written = data;
    const MuxRegister *reg = &written->chip->registers[index];
    written->flags[index] =
        !reg->needs_commit || !written->chip->registers[reg->counterpart].readable;
}

static void mark_committed_registers(const MuxTrigger *trigger, void *data)
{
    const RegistersToReadBack *written = data;
    if (!trigger->commit)
        return;
    for (size_t i = 0; i < trigger->commit->n_registers; i++)
        written->flags[mux_get_live_register_index(written->chip, trigger->commit->registers[i])] =
            true;
}

void mux_plan_read_back(const MuxChip *chip, uint8_t address, const GPtrArray *writes,
                        GPtrArray *batch)
{
    g_return_if_fail(chip && writes && batch);
    if (chip->is_plain)
        return;
    g_autofree bool *flags = mux_register_flags_new(chip);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    const MuxObserver observer = { .state = state,
                                   .as_sent = true,
                                   .stored = mark_written_register_for_read_back,
                                   .fired = mark_committed_registers,
                                   .data = &(RegistersToReadBack){ .chip = chip, .flags = flags } };
    for (size_t i = 0; i < writes->len; i++)
        mux_observer_run(&observer, address, writes->pdata[i]);
    add_reads(
        (MuxWriter){ .chip = chip, .address = address, .batch = batch, .page = state->head.page },
        flags, false);
}

void mux_plan_read_registers(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch)
{
    g_return_if_fail(chip && batch);
    g_autofree bool *flags = mux_register_flags_new(chip);
    if (!chip->is_plain) {
        for (size_t i = 0; i < chip->n_registers; i++)
            flags[i] = chip->registers[i].kind == MUX_REGISTER_CONTROL ||
                       chip->registers[i].kind == MUX_REGISTER_LIVE;
    }
    add_reads(make_batch_writer(chip, address, batch), flags, clearing);
}

void mux_plan_read_range(const MuxChip *chip, uint8_t address, size_t first, size_t count,
                         bool clearing, GPtrArray *batch)
{
    g_return_if_fail(chip && batch);
    g_autofree bool *flags = mux_register_flags_new(chip);
    for (size_t i = first; i < chip->n_registers && i - first < count; i++)
        flags[i] = true;
    add_reads(make_batch_writer(chip, address, batch), flags, clearing);
}

void mux_plan_read_status(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch)
{
    g_return_if_fail(chip && batch);
    g_autofree bool *flags = mux_register_flags_new(chip);
    for (size_t i = 0; i < chip->n_status_registers; i++)
        flags[chip->status_registers[i]] = true;
    /* The scale settings are read too, because a reading cannot be converted without them. */
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (chip->status_fields[i].divisor)
            mux_field_mark_its_registers(chip->status_fields[i].divisor, flags);
    add_status_reads(make_batch_writer(chip, address, batch), flags, clearing);
}

void mux_plan_read_marked_registers(const MuxChip *chip, uint8_t address, bool *flags,
                                    GPtrArray *batch)
{
    g_return_if_fail(chip && flags && batch);
    add_status_reads(make_batch_writer(chip, address, batch), flags, true);
}
