/* Which registers are read, and when. */
#include "chip/observer.h"
#include "chip/plan.h"
#include "chip/route.h"
#include "chip/safety.h"
#include "chip/state-private.h"
#include "chip/wire.h"

static void add_reads(MuxWriter writer, bool *flags, bool clearing)
{
    for (size_t i = 0; !clearing && i < writer.chip->n_registers; i++)
        flags[i] = flags[i] && !writer.chip->registers[i].clears_on_read;
    mux_wire_read(&writer, flags);
}

static bool is_flagged(const MuxField *field, const bool *flags)
{
    for (size_t i = 0; i < field->n_indexes; i++)
        if (flags[field->indexes[i]])
            return true;
    return false;
}

/* As add_reads, but a reading's scale comes before the reading. Each row of a log can then be
 * understood from the rows before it. */
static void add_status_reads(MuxWriter writer, bool *flags, bool clearing)
{
    const MuxChip *chip = writer.chip;
    g_autofree bool *scales = mux_flags_new(chip);
    for (size_t i = 0; chip->number_bits && i < chip->n_status_fields; i++) {
        const MuxField *field = &chip->status_fields[i];
        if (field->divisor && is_flagged(field, flags))
            mux_field_flag_registers(field->divisor, scales);
    }
    bool has_scales = false;
    for (size_t i = 0; i < chip->n_registers; i++) {
        scales[i] = scales[i] && flags[i] && !chip->registers[i].clears_on_read;
        flags[i] = flags[i] && !scales[i];
        has_scales = has_scales || scales[i];
    }
    if (has_scales)
        mux_wire_read(&writer, scales);
    add_reads(writer, flags, clearing);
}

static void flag_commit(const MuxChip *chip, const MuxCommit *commit, bool *flags)
{
    for (size_t i = 0; i < commit->n_registers; i++)
        flags[commit->registers[i]] = flags[mux_live_index(chip, commit->registers[i])] = true;
    if (commit->when.field)
        mux_setting_flag_registers(commit->when, flags);
    for (size_t i = 0; i < commit->n_writes; i++)
        flags[commit->writes[i].index] |=
            chip->registers[commit->writes[i].index].kind == MUX_REGISTER_CONTROL;
}

static void flag_commits(const MuxChip *chip, bool *flags)
{
    for (size_t i = 0; i < chip->n_registers; i++) {
        const MuxCommit *commit = chip->rules->registers[i].commit;
        if (commit && flags[i] && !flags[mux_live_index(chip, i)])
            flag_commit(chip, commit, flags);
    }
}

/* What can block the patch's routes, so that nothing is said of them that is only assumed. */
static void flag_blockers(const MuxPatch *patch, const MuxState *known, bool *flags)
{
    g_autoptr(MuxState) after = mux_patch_preview(patch, known);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        MuxRoute route;
        mux_route_trace(mux_patch_nth(patch, i).field, after, &route);
        for (size_t link = 0; link < route.length; link++) {
            const MuxField *field = route.chain[link].field;
            mux_field_flag_registers(field, flags);
            for (size_t k = 0; k < field->n_blockers; k++) {
                mux_setting_flag_registers(field->blockers[k].when, flags);
                if (field->blockers[k].unless.field)
                    mux_setting_flag_registers(field->blockers[k].unless, flags);
            }
        }
    }
}

/* The registers of the rules that the patch may set off. */
static void flag_rules(const MuxPatch *patch, bool *flags)
{
    const MuxRules *rules = mux_patch_get_chip(patch)->rules;
    for (size_t i = 0; i < rules->n_quiet_changes; i++) {
        const MuxQuietChange *rule = &rules->quiet_changes[i];
        if (!mux_patch_touches(patch, rule->field))
            continue;
        mux_setting_flag_registers(rule->through, flags);
        for (size_t k = 0; k < rule->n_when; k++)
            mux_setting_flag_registers(rule->when[k], flags);
    }
    for (size_t i = 0; i < rules->n_ports; i++) {
        const MuxPort *port = &rules->ports[i];
        if (!mux_patch_touches(patch, port->levels) && !mux_patch_touches(patch, port->outputs))
            continue;
        mux_field_flag_registers(port->levels, flags);
        mux_field_flag_registers(port->outputs, flags);
    }
    for (size_t i = 0; mux_patch_count(patch) && i < rules->n_startup; i++)
        mux_field_flag_registers(rules->startup[i].field, flags);
}

void mux_plan_read_before(const MuxState *known, uint8_t address, const MuxPatch *patch,
                          MuxPlanFlags flags, GPtrArray *batch)
{
    g_return_if_fail(known && patch && batch && mux_patch_get_chip(patch) == known->chip);
    const MuxChip *chip = known->chip;
    const bool least = flags & MUX_PLAN_TOUCHED_ONLY || chip->is_plain;
    g_autofree uint32_t *given = g_new0(uint32_t, chip->n_registers + 1);
    for (size_t i = 0; i < mux_patch_count(patch); i++) {
        MuxValuePart parts[MUX_MAX_WIDTH];
        for (size_t n = mux_setting_split(mux_patch_nth(patch, i), parts); n--;)
            for (size_t k = 0; k < parts[n].field->width; k++)
                given[parts[n].field->bits[k].index] |= 1U << parts[n].field->bits[k].bit;
    }

    g_autofree bool *needed = mux_flags_new(chip);
    for (size_t i = 0; i < chip->n_registers; i++) {
        const MuxRegister *reg = &chip->registers[i];
        if (given[i] && (!least || given[i] != reg->listed || reg->needs_commit))
            mux_safety_flag_related(chip, i, needed);
        size_t first;
        const size_t span = given[i] ? mux_wire_get_span(chip, i, &first) : 1;
        if (span > 1)
            memset(needed + first, true, span);
        if (chip->write_all && !least && reg->kind == MUX_REGISTER_CONTROL &&
            mux_state_get_live(known, i).source != MUX_SOURCE_READ)
            needed[i] = true;
    }
    if (!least)
        flag_rules(patch, needed);
    /* A register that is written along has its own rules, which may have others written. */
    g_autofree bool *followed = mux_flags_new(chip);
    do {
        memcpy(followed, needed, chip->n_registers);
        flag_commits(chip, needed);
        for (size_t i = 0; !least && !chip->write_all && i < chip->n_registers; i++)
            if (needed[i] && mux_safety_get_tied_bits(chip, i))
                mux_safety_flag_related(chip, i, needed);
    } while (memcmp(followed, needed, chip->n_registers) != 0);
    g_autofree bool *shown = g_memdup2(needed, chip->n_registers + 1);
    if (!least && !chip->write_all)
        flag_blockers(patch, known, shown);
    flag_commits(chip, shown);
    /* Clearing flags is the lesser harm only where the write would otherwise guess at other bits.
     */
    for (size_t i = 0; i < chip->n_registers; i++)
        if (chip->registers[i].clears_on_read)
            shown[i] = needed[i] && given[i] != chip->registers[i].listed &&
                       mux_state_get_register_source(known, i) <= MUX_SOURCE_POWER_ON;
    add_reads((MuxWriter){ chip, address, batch, -1 }, shown, true);
}

void mux_plan_read_before_action(const MuxState *known, uint8_t address, const MuxAction *action,
                                 GPtrArray *batch)
{
    g_return_if_fail(known && action && batch);
    const MuxChip *chip = known->chip;
    const MuxTrigger *trigger = &chip->rules->actions[action - chip->actions];
    g_autofree bool *flags = mux_flags_new(chip);
    for (size_t k = 0; !action->resets && k < trigger->n_writes; k++) {
        size_t first;
        const size_t span = mux_wire_get_span(chip, trigger->writes[k].index, &first);
        for (size_t i = first; i < first + span; i++)
            flags[i] = chip->registers[i].clears_on_read && chip->registers[i].listed &&
                       mux_state_get_register_source(known, i) <= MUX_SOURCE_POWER_ON;
    }
    add_reads((MuxWriter){ chip, address, batch, -1 }, flags, true);
}

typedef struct {
    const MuxChip *chip;
    bool *flags;
} Written;

static void flag_stored(size_t index, uint32_t value, bool certain, void *data)
{
    const Written *written = data;
    const MuxRegister *reg = &written->chip->registers[index];
    written->flags[index] =
        !reg->needs_commit || !written->chip->registers[reg->counterpart].readable;
}

static void flag_committed(const MuxTrigger *trigger, void *data)
{
    const Written *written = data;
    for (size_t i = 0; trigger->commit && i < trigger->commit->n_registers; i++)
        written->flags[mux_live_index(written->chip, trigger->commit->registers[i])] = true;
}

void mux_plan_read_back(const MuxChip *chip, uint8_t address, const GPtrArray *writes,
                        GPtrArray *batch)
{
    g_return_if_fail(chip && writes && batch);
    if (chip->is_plain)
        return;
    g_autofree bool *flags = mux_flags_new(chip);
    g_autoptr(MuxState) state = mux_state_new(chip, MUX_SOURCE_UNKNOWN);
    const MuxObserver observer = { state, true, .stored = flag_stored, .fired = flag_committed,
                                   .data = &(Written){ chip, flags } };
    for (size_t i = 0; i < writes->len; i++)
        mux_observer_run(&observer, address, writes->pdata[i]);
    add_reads((MuxWriter){ chip, address, batch, state->head.page }, flags, false);
}

void mux_plan_read_registers(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch)
{
    g_return_if_fail(chip && batch);
    g_autofree bool *flags = mux_flags_new(chip);
    for (size_t i = 0; !chip->is_plain && i < chip->n_registers; i++)
        flags[i] = chip->registers[i].kind == MUX_REGISTER_CONTROL ||
                   chip->registers[i].kind == MUX_REGISTER_LIVE;
    add_reads((MuxWriter){ chip, address, batch, -1 }, flags, clearing);
}

void mux_plan_read_range(const MuxChip *chip, uint8_t address, size_t first, size_t count,
                         bool clearing, GPtrArray *batch)
{
    g_return_if_fail(chip && batch);
    g_autofree bool *flags = mux_flags_new(chip);
    for (size_t i = first; i < chip->n_registers && i - first < count; i++)
        flags[i] = true;
    add_reads((MuxWriter){ chip, address, batch, -1 }, flags, clearing);
}

void mux_plan_read_status(const MuxChip *chip, uint8_t address, bool clearing, GPtrArray *batch)
{
    g_return_if_fail(chip && batch);
    g_autofree bool *flags = mux_flags_new(chip);
    for (size_t i = 0; i < chip->n_status_registers; i++)
        flags[chip->status_registers[i]] = true;
    /* A reading is worth nothing without its scale. */
    for (size_t i = 0; i < chip->n_status_fields; i++)
        if (chip->status_fields[i].divisor)
            mux_field_flag_registers(chip->status_fields[i].divisor, flags);
    add_status_reads((MuxWriter){ chip, address, batch, -1 }, flags, clearing);
}

void mux_plan_read_flagged(const MuxChip *chip, uint8_t address, bool *flags, GPtrArray *batch)
{
    g_return_if_fail(chip && flags && batch);
    add_status_reads((MuxWriter){ .chip = chip, .address = address, .batch = batch, .page = -1 },
                     flags, true);
}
