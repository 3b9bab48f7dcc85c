/* Works out what transactions did to a chip. This is the inverse of planning.
 *
 * The codec cuts each message into words: a register number, a page or a value. A written value is
 * stored in its register. It may also fire a trigger: a command, a commit or an action.
 *
 * Most functions take `certain`. It is false if the chip may or may not have taken the byte, as
 * after a NACK or a wiring fault. A register that such a byte could have changed becomes unknown.
 */
#include "chip/memory-traffic.h"
#include "chip/observer.h"
#include "chip/state-private.h"
#include "chip/wire.h"

/* Updates a register after a write. If the chip certainly took the write, `value` is stored. If
 * not, the register becomes unknown, unless it already held `value`. */
static void set_or_forget_register(MuxState *state, size_t index, uint32_t value, MuxSource source,
                                   bool certain)
{
    const MuxRegister *reg = &state->chip->registers[index];
    const MuxRegisterCell old = mux_state_get_cell(state, index);
    const bool differs = (old.value ^ value) & ~reg->status_bits & ~reg->action_bits;
    if (certain)
        mux_state_set_register(state, index, value, source);
    else if (differs || !mux_state_has_known_fields(state, index) || source == MUX_SOURCE_UNKNOWN)
        mux_state_set_source(state, index, MUX_SOURCE_UNKNOWN);
}

static void store_value(const MuxObserver *observer, size_t index, uint32_t value, MuxSource source,
                        bool certain)
{
    if (observer->state->chip->registers[index].optional)
        observer->state->head.uses_optional = true;
    set_or_forget_register(observer->state, index, value, source, certain);
    if (observer->stored && source >= MUX_SOURCE_REMEMBERED)
        observer->stored(index, value, certain, observer->data);
}

static void apply_setting(const MuxObserver *observer, MuxSetting setting, bool live, bool certain)
{
    MuxValuePart parts[MUX_MAX_WIDTH];
    for (size_t n = mux_setting_split_per_crosspoint(setting, parts); n--;) {
        const MuxField *field = parts[n].field;
        for (size_t i = 0; i < field->n_indexes; i++) {
            const size_t index = field->indexes[i];
            const MuxRegisterCell old = live ? mux_state_get_live(observer->state, index)
                                             : mux_state_get_cell(observer->state, index);
            const bool replaces_all_fields =
                setting.op == MUX_SET &&
                mux_field_get_mask(setting.field, index) == field->chip->registers[index].listed;
            const uint32_t value =
                mux_field_put_code(field, index, old.value, parts[n].value->code);
            const MuxSource source =
                replaces_all_fields ? MUX_SOURCE_SENT : MIN(old.source, MUX_SOURCE_SENT);
            store_value(observer, old.index, value, source, certain);
        }
    }
}

static MuxAnswer is_bank_selected(const MuxState *state, const MuxCommit *commit)
{
    return commit->when.field ? mux_state_is_setting_in_force(state, commit->when) : MUX_YES;
}

/* Whether the write of `trigger` also commits the register bank that is selected now. In a chip
 * with several banks, each bank has its own commit, but they all use the same write. */
static bool write_also_commits_selected_bank(const MuxState *state, const MuxTrigger *trigger)
{
    const size_t last_written = trigger->writes[trigger->n_writes - 1].index;
    for (const MuxTrigger *other = state->chip->rules->registers[last_written].triggers; other;
         other = other->next)
        if (other->commit && other->commit->registers[0] == trigger->commit->registers[0] &&
            is_bank_selected(state, other->commit) == MUX_YES)
            return true;
    return false;
}

static void apply_commit(const MuxObserver *observer, const MuxTrigger *trigger, bool certain)
{
    MuxState *state = observer->state;
    const MuxCommit *commit = trigger->commit;
    const bool is_selected = is_bank_selected(state, commit) == MUX_YES;
    /* This commit is for a bank that may not be the selected one. If the same write also commits
     * the selected bank, that other commit updates the live registers. Otherwise the code below
     * marks them as unknown. */
    if (!is_selected && write_also_commits_selected_bank(state, trigger))
        return;

    for (size_t i = 0; i < commit->n_registers; i++) {
        const MuxRegisterCell from = mux_state_get_cell(state, commit->sources[i]);
        const size_t live = mux_get_live_register_index(state->chip, commit->registers[i]);
        if (is_selected)
            store_value(observer, live, from.value, MIN(from.source, MUX_SOURCE_SENT), certain);
        else
            mux_state_set_source(state, live, MUX_SOURCE_UNKNOWN);
    }
}

static void apply_reset(MuxState *state, bool certain)
{
    const MuxChip *chip = state->chip;
    if (certain) {
        mux_cells_clear(&state->cells);
        state->head = (MuxStateHead){ .pointer = -1,
                                      .page = chip->has_pages ? 0 : -1,
                                      .source = MUX_SOURCE_POWER_ON };
        return;
    }
    MUX_FOR_EACH_CELL (cell, &state->cells) {
        const bool is_at_power_on = cell.value == chip->registers[cell.index].power_on;
        mux_state_set_source(state, cell.index,
                             is_at_power_on ? MIN(cell.source, MUX_SOURCE_POWER_ON)
                                            : MUX_SOURCE_UNKNOWN);
    }
    state->head.page = -1;
}

static void apply_triggered_commit_or_action(const MuxObserver *observer, const MuxTrigger *trigger,
                                             bool certain)
{
    MuxState *state = observer->state;
    for (size_t i = 0; i < trigger->n_sets; i++)
        apply_setting(observer, trigger->sets[i], trigger->sets_live, certain);
    if (trigger->commit)
        apply_commit(observer, trigger, certain);
    if (trigger->action && trigger->action->resets)
        apply_reset(state, certain);
    for (size_t i = 0; i < trigger->n_clears; i++) {
        for (size_t k = 0; k < trigger->clears[i]->n_indexes; k++) {
            MuxRegisterCell cell = mux_state_get_cell(state, trigger->clears[i]->indexes[k]);
            cell.has_status = false;
            mux_state_put_cell(state, cell);
        }
    }
    if (observer->fired)
        observer->fired(trigger, observer->data);
}

/* Marks as unknown all other registers that a write to this register can change. Use it when the
 * written value is unknown, or is not in the description. */
static void forget_registers_that_write_may_affect(MuxState *state, size_t index)
{
    const MuxObserver quiet = { .state = state };
    const MuxTrigger *trigger = state->chip->rules->registers[index].triggers;
    for (; trigger; trigger = trigger->next) {
        apply_triggered_commit_or_action(&quiet, trigger, false);
        if (trigger->commit) {
            for (size_t i = 0; i < trigger->commit->n_registers; i++)
                mux_state_set_source(
                    state, mux_get_live_register_index(state->chip, trigger->commit->registers[i]),
                    MUX_SOURCE_UNKNOWN);
        }
    }
}

/* Whether writing `value` is the last step of the trigger's sequence of writes. */
static bool write_completes_command_sequence(const MuxState *state, const MuxTrigger *trigger,
                                             uint32_t value)
{
    for (size_t i = 0; i + 1 < trigger->n_writes; i++) {
        const MuxRegisterWrite *earlier = &trigger->writes[i];
        const MuxRegisterCell cell = mux_state_get_cell(state, earlier->index);
        if (cell.source == MUX_SOURCE_UNKNOWN || (cell.value & earlier->mask) != earlier->value)
            return false;
    }
    const MuxRegisterWrite *last = &trigger->writes[trigger->n_writes - 1];
    return (value & last->mask) == last->value;
}

/* Whether the register accepts only a fixed set of command values. Writing any other value to it
 * has an unknown effect. The other kind of command register has one bit for each action, and
 * ignores 0 bits. */
static bool register_takes_only_whole_commands(const MuxChip *chip, size_t index)
{
    const uint32_t all_bits = mux_mask_of_low_bits(chip->registers[index].width);
    for (const MuxTrigger *trigger = chip->rules->registers[index].triggers; trigger;
         trigger = trigger->next)
        if (trigger->n_writes > 1 || trigger->writes[0].mask == all_bits)
            return true;
    return false;
}

/* Some commands take several writes. This forgets the writes of such a command that were seen so
 * far, so the command must be sent again from its start. */
static void forget_partly_sent_command(MuxState *state, size_t index)
{
    for (const MuxTrigger *trigger = state->chip->rules->registers[index].triggers; trigger;
         trigger = trigger->next) {
        for (size_t i = 0; i + 1 < trigger->n_writes; i++) {
            const size_t earlier = trigger->writes[i].index;
            if (earlier != index && state->chip->registers[earlier].kind == MUX_REGISTER_COMMAND)
                mux_state_set_register(state, earlier, 0, MUX_SOURCE_UNKNOWN);
        }
    }
}

/* Applies one register write to the state. Returns false if the description does not say what that
 * write does. */
static bool apply_register_write_to_state(const MuxObserver *observer, size_t index, uint32_t value,
                                          bool certain)
{
    MuxState *state = observer->state;
    const MuxRegister *reg = &state->chip->registers[index];
    const MuxRegisterRules *rules = &state->chip->rules->registers[index];
    if (reg->writable)
        store_value(observer, index, value, MUX_SOURCE_SENT, certain);
    else if (rules->leads)
        mux_state_set_register(state, index, value, certain ? MUX_SOURCE_SENT : MUX_SOURCE_UNKNOWN);

    bool has_fired = false;
    for (const MuxTrigger *trigger = rules->triggers; trigger; trigger = trigger->next) {
        if (write_completes_command_sequence(state, trigger, value)) {
            has_fired = true;
            apply_triggered_commit_or_action(observer, trigger, certain);
        }
    }
    forget_partly_sent_command(state, index);
    if (reg->writable || rules->leads || has_fired)
        return true;

    /* A block write sends all registers, including one whose bits start an action. If that register
     * is written with its power-on value, no action starts. */
    size_t first;
    const bool is_in_block =
        mux_wire_get_registers_written_together(state->chip, index, &first) > 1;
    if (is_in_block && value == reg->power_on)
        return true;
    if (register_takes_only_whole_commands(state->chip, index)) {
        forget_registers_that_write_may_affect(state, index);
        return false;
    }
    return rules->triggers != NULL;
}

static void forget_register(MuxState *state, size_t index)
{
    if (state->chip->registers[index].writable || state->chip->rules->registers[index].leads)
        mux_state_set_source(state, index, MUX_SOURCE_UNKNOWN);
    forget_registers_that_write_may_affect(state, index);
}

/* Marks the registers with the numbers from `first` to `last` as unknown. Use it when a written
 * byte may have gone to any of them. */
static void forget_register_range(MuxState *state, uint32_t first, uint32_t last)
{
    const MuxChip *chip = state->chip;
    const uint32_t selector = chip->framing->page_register;
    if (chip->has_pages && first <= selector && selector <= last)
        state->head.page = -1;
    if (first == 0 && last == UINT32_MAX) {
        mux_state_set_all_sources(state, MUX_SOURCE_UNKNOWN);
        return;
    }
    if (chip->has_pages && state->head.page < 0) {
        for (size_t i = 0; i < chip->framing->n_numbered; i++)
            if (chip->registers[i].number >= first && chip->registers[i].number <= last)
                forget_register(state, i);
        return;
    }
    for (uint32_t number = first; number <= MIN(last, UINT16_MAX); number++) {
        const int index = mux_chip_find_register(chip, (unsigned)MAX(state->head.page, 0), number);
        if (index >= 0)
            forget_register(state, (size_t)index);
    }
}

/* Stores a value that was read from a register. If the register needs a commit, its value in force
 * may be unreadable. An unexpected value then makes the value in force unknown. The value that was
 * read is still stored as the best guess, so that a later change keeps the register's other
 * fields. */
static void apply_read(MuxState *state, size_t index, uint32_t value)
{
    const MuxRegister *registers = state->chip->registers;
    const MuxRegisterCell old = mux_state_get_cell(state, index),
                          live = mux_state_get_live(state, index);
    const bool surprises =
        old.source != MUX_SOURCE_UNKNOWN && (old.value ^ value) & registers[index].listed;
    if (!registers[live.index].readable && (surprises || live.source == MUX_SOURCE_UNKNOWN))
        mux_state_set_live(state, index, value, MUX_SOURCE_UNKNOWN);
    mux_state_set_register(state, index, value, MUX_SOURCE_READ);
}

static MuxAccessKind apply_decoded_word_to_state(const MuxObserver *observer, bool read,
                                                 MuxWord word, int index, bool certain)
{
    MuxState *state = observer->state;
    if (word.kind == MUX_WORD_NUMBER)
        return MUX_ACCESS_POINTER;
    if (mux_wire_is_page_register_value(state->chip, word)) {
        if (certain && word.value <= UINT8_MAX)
            state->head.page = (int16_t)word.value;
        else if (!read && state->head.page != (int64_t)word.value)
            state->head.page = -1;
        return MUX_ACCESS_PAGE;
    }
    if (index < 0)
        return MUX_ACCESS_OTHER;
    if (!read)
        return apply_register_write_to_state(observer, (size_t)index, word.value, certain)
                   ? MUX_ACCESS_WRITE
                   : MUX_ACCESS_OTHER;
    if (!state->chip->registers[index].readable)
        return MUX_ACCESS_OTHER;
    if (certain)
        apply_read(state, (size_t)index, word.value);
    return MUX_ACCESS_READ;
}

static size_t count_acks(const MuxMessage *message, size_t offset, size_t length, MuxAck ack)
{
    size_t count = 0;
    for (size_t i = offset; i < offset + length; i++)
        count += message->acks[i] == ack;
    return count;
}

/* If it is not known which register took the written bytes of `word`, this marks every possible
 * register as unknown. */
static void forget_registers_word_may_have_reached(MuxState *state, MuxWord word, size_t n_acks,
                                                   size_t n_nacks, bool follows_nack)
{
    /* If a chip acknowledges a byte after a NACK, it is not known which register took that byte. */
    if (follows_nack && n_acks)
        forget_register_range(state, 0, UINT32_MAX);
    else if (word.kind == MUX_WORD_UNPLACED && n_nacks < word.length)
        forget_register_range(state, word.number, word.last);
}

static void observe_message(const MuxObserver *observer, const MuxTxn *txn, size_t m)
{
    MuxState *state = observer->state;
    const MuxMessage *message = &txn->messages[m];
    const bool done = observer->as_sent ? !message->read : txn->outcome == MUX_OUTCOME_DONE;
    /* Do not trust the acknowledges after a wiring fault, because a stuck SDA looks like an
     * acknowledge. */
    const bool trusts_acks = !observer->as_sent && txn->outcome != MUX_OUTCOME_FAULT;
    bool certain = done || (trusts_acks && message->address_ack == MUX_ACK_YES);
    bool refused = false;
    MuxCursor cursor = { .pointer = state->head.pointer,
                         .assumes_bursts = observer->assumes_bursts };

    while (cursor.offset < message->length) {
        const size_t offset = cursor.offset;
        int index;
        cursor.page = state->head.page;
        const MuxWord word = mux_wire_decode_next_word(state->chip, message, &cursor, &index);
        const size_t taken =
            done ? word.length : count_acks(message, offset, word.length, MUX_ACK_YES);
        const size_t nacks = done ? 0 : count_acks(message, offset, word.length, MUX_ACK_NO);
        if (word.kind == MUX_WORD_NUMBER && nacks)
            cursor.pointer = -1;
        if (!message->read) {
            certain = certain && taken == word.length;
            forget_registers_word_may_have_reached(state, word, taken, nacks, refused);
        }
        refused = refused || nacks;

        const MuxAccess access = { .kind = apply_decoded_word_to_state(observer, message->read,
                                                                       word, index, certain),
                                   .message = m,
                                   .offset = offset,
                                   .length = word.length,
                                   .index = (size_t)MAX(index, 0),
                                   .value = word.value,
                                   .certain = certain };
        if (observer->accessed)
            observer->accessed(&access, state, observer->data);
    }
    state->head.pointer = certain ? cursor.pointer : -1;
}

/* Whether the message `m` of a doubtful transaction surely writes only a register number for a
 * read, and no value. */
static bool is_register_number_only_write(const MuxChip *chip, const MuxTxn *txn, size_t m)
{
    const MuxMessage *message = &txn->messages[m];
    const bool sure_read_follows = m + 1 < txn->n_messages && txn->messages[m + 1].read &&
                                   txn->messages[m + 1].address_ack == MUX_ACK_YES;
    if (!sure_read_follows || !message->length)
        return sure_read_follows;
    MuxCursor cursor = { .pointer = -1, .page = -1 };
    int index;
    return mux_wire_decode_next_word(chip, message, &cursor, &index).kind == MUX_WORD_NUMBER &&
           cursor.offset == message->length;
}

/* Makes the chip's state unknown after a doubtful write. Its bits may have shifted, so it may have
 * reached any register. */
static void forget_state_after_doubtful_write(MuxState *state, uint8_t address, const MuxTxn *txn)
{
    /* A memory has no registers, and may answer at several addresses. */
    if (state->chip->memory) {
        state->head.pointer = -1;
        return;
    }
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        if (message->headless || message->address != address || message->address_ack == MUX_ACK_NO)
            continue;
        state->head.pointer = -1;
        if (!message->read && !is_register_number_only_write(state->chip, txn, m))
            forget_register_range(state, 0, UINT32_MAX);
    }
}

/* Whether any read of the chip starts at a register number. */
static bool reads_start_with_register_number(const MuxChip *chip)
{
    if (chip->readable)
        return true;
    return chip->n_status_registers && !chip->registers[chip->status_registers[0]].is_status_byte;
}

void mux_observer_run(const MuxObserver *observer, uint8_t address, const MuxTxn *txn)
{
    g_return_if_fail(observer->state && txn);
    if (txn->outcome == MUX_OUTCOME_PENDING && !observer->as_sent)
        return;
    if (txn->outcome == MUX_OUTCOME_DOUBTFUL) {
        forget_state_after_doubtful_write(observer->state, address, txn);
        return;
    }
    if (observer->state->chip->memory) {
        mux_memory_observe(observer->state, address, txn);
        return;
    }
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const bool is_for_chip = !message->headless && message->address == address;
        const bool may_have_arrived = observer->as_sent || message->address_ack != MUX_ACK_NO;
        if (is_for_chip && may_have_arrived)
            observe_message(observer, txn, m);
    }
    /* Forget the register pointer if this chip's reads do not depend on it. */
    if (!reads_start_with_register_number(observer->state->chip))
        observer->state->head.pointer = -1;
}

void mux_observe(MuxState *state, uint8_t address, const MuxTxn *txn, MuxAccessFunc func,
                 void *data)
{
    mux_observer_run(&(MuxObserver){ .state = state, .accessed = func, .data = data }, address,
                     txn);
}

void mux_observe_assuming_all_acks(MuxState *state, uint8_t address, const MuxTxn *txn,
                                   MuxAccessFunc func, void *data)
{
    mux_observer_run(
        &(MuxObserver){ .state = state, .as_sent = true, .accessed = func, .data = data }, address,
        txn);
}

void mux_observe_forget_what_batch_may_change(MuxState *state, uint8_t address,
                                              const GPtrArray *batch)
{
    g_return_if_fail(state && batch);
    for (size_t i = 0; i < batch->len; i++) {
        g_autoptr(MuxTxn) txn = mux_txn_copy_without_results(batch->pdata[i]);
        txn->outcome = MUX_OUTCOME_FAULT;
        /* The page selection counts as certain if the next transaction is gated, because a gated
         * transaction is sent only after this one has succeeded. */
        const MuxTxn *next = i + 1 < batch->len ? batch->pdata[i + 1] : NULL;
        g_autoptr(MuxState) sent =
            state->chip->has_pages && next && next->gated ? mux_state_copy(state) : NULL;
        mux_observe(state, address, txn, NULL, NULL);
        if (sent) {
            mux_observe_assuming_all_acks(sent, address, txn, NULL, NULL);
            state->head.page = sent->head.page;
        }
    }
    state->head.page = -1;
}

typedef struct {
    MuxState *tried;
    GArray *indexes;
} WrittenRegisters;

static void record_written_value(size_t index, uint32_t value, bool certain, void *data)
{
    WrittenRegisters *written = data;
    const size_t home = mux_chip_map_live_to_written_register(written->tried->chip, index);
    mux_state_set_live(written->tried, home, value, MUX_SOURCE_SENT);
    g_array_append_val(written->indexes, home);
}

MuxPatch *mux_observe_get_written(const MuxState *before, uint8_t address, const MuxTxn *txn)
{
    g_return_val_if_fail(before && txn, NULL);
    g_autoptr(MuxState) scratch = mux_state_copy(before);
    g_autoptr(MuxState) tried = mux_state_copy(before);
    g_autoptr(GArray) indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    mux_observer_run(
        &(MuxObserver){ .state = scratch,
                        .as_sent = true,
                        .stored = record_written_value,
                        .data = &(WrittenRegisters){ .tried = tried, .indexes = indexes } },
        address, txn);

    MuxPatch *patch = mux_patch_new(before->chip);
    for (size_t i = 0; i < indexes->len; i++) {
        const size_t index = g_array_index(indexes, size_t, i);
        const MuxRegister *reg = &before->chip->registers[index];
        for (size_t k = 0; k < reg->n_fields; k++) {
            const MuxField *field = reg->fields[k];
            const MuxValue *value = field->is_status ? NULL : mux_state_get_value(tried, field);
            /* The inputs of an any-of-N route can be spread over several registers. If only some of
             * those were written, only their inputs count as sent. */
            const bool in_part =
                field->is_set && mux_state_get_source(tried, field) == MUX_SOURCE_POWER_ON;
            if (in_part)
                mux_patch_copy_crosspoints_from_state(patch, tried, field, MUX_SOURCE_REMEMBERED);
            else if (value)
                mux_patch_set(patch, (MuxSetting){ .field = field, .value = value });
        }
    }
    return patch;
}

static void record_reset(const MuxTrigger *trigger, void *data)
{
    bool *resets = data;
    *resets = *resets || (trigger->action && trigger->action->resets);
}

bool mux_txn_resets_chip(const MuxState *before, uint8_t address, const MuxTxn *txn)
{
    g_return_val_if_fail(before && txn, false);
    bool resets = false;
    g_autoptr(MuxState) scratch = before->chip->n_actions ? mux_state_copy(before) : NULL;
    if (scratch)
        mux_observer_run(
            &(MuxObserver){
                .state = scratch, .as_sent = true, .fired = record_reset, .data = &resets },
            address, txn);
    return resets;
}
