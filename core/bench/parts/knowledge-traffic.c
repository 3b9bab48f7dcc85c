/* Updates the record of each chip for a batch of transactions: once before the batch is sent, and
 * again when its results are known. */
#include "bench/parts/record.h"
#include "bench/track.h"
#include "chip/memory-traffic.h"
#include "chip/memory.h"
#include "chip/observe.h"
#include "chip/port.h"

typedef struct {
    const MuxTxn *txn;
    bool writes;
} WriteSearch;

static void note_if_access_is_write(const MuxAccess *access, const MuxState *state, void *data)
{
    WriteSearch *search = data;
    if (access->kind == MUX_ACCESS_WRITE ||
        (access->kind == MUX_ACCESS_OTHER && !search->txn->messages[access->message].read))
        search->writes = true;
}

/* Applies the transaction to `state`. Returns whether it writes data, and not only a register
 * number or a page. */
static bool writes_data_to(MuxState *state, uint8_t address, const MuxTxn *txn)
{
    WriteSearch search = { .txn = txn };
    mux_observe_assuming_all_acks(state, address, txn, note_if_access_is_write, &search);
    return search.writes;
}

static bool batch_writes_to(const MuxDevice *device, const GPtrArray *batch)
{
    g_autoptr(MuxState) state = mux_state_copy(device->state);
    for (size_t i = 0; i < batch->len; i++)
        if (writes_data_to(state, device->path.address, batch->pdata[i]))
            return true;
    return false;
}

/* Updates the record's `sent` settings, which are the settings that a resend writes again. Only the
 * fields that the user set are updated, although a register write also carries the register's other
 * fields. A value that needs a commit is recorded only after the commit. A reset of the chip clears
 * `sent`. */
static void update_sent_settings(MuxRecord *record, const MuxState *before, const MuxTxn *txn)
{
    const MuxDevice *device = record->device;
    if (txn->outcome == MUX_OUTCOME_DONE && mux_txn_resets_chip(before, device->path.address, txn))
        g_clear_pointer(&record->sent, mux_patch_free);
    g_autoptr(MuxPatch) written = mux_observe_get_written(before, device->path.address, txn);
    if (record->sent)
        mux_ports_replace_power_on_levels_with_low(record->sent, written);
    for (size_t i = 0; i < mux_patch_count(written); i++) {
        const MuxSetting setting = mux_patch_nth(written, i);
        const bool took = mux_state_is_setting_in_force(device->state, setting) == MUX_YES &&
                          mux_state_get_source(device->state, setting.field) > MUX_SOURCE_POWER_ON;
        if (took && !record->sent)
            record->sent = mux_patch_new(device->chip);
        if (took && (mux_state_is_setting_in_force(before, setting) != MUX_YES ||
                     !mux_patch_sets_field(record->sent, setting.field)))
            mux_patch_set(record->sent, setting);
    }
}

static bool did_not_answer(const MuxDevice *device, const MuxTxn *txn)
{
    const bool answers_reads = device->chip->readable || device->chip->n_status_registers;
    if (txn->outcome != MUX_OUTCOME_NACK)
        return false;
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const bool should_be_answered =
            message->address == device->path.address && (!message->read || answers_reads);
        if (should_be_answered && message->address_ack != MUX_ACK_YES)
            return true;
    }
    return false;
}

static bool was_device_read(const MuxDevice *device, const MuxTxn *txn)
{
    if (txn->outcome != MUX_OUTCOME_DONE)
        return false;
    for (size_t m = 0; m < txn->n_messages; m++)
        if (txn->messages[m].read && txn->messages[m].address == device->path.address)
            return true;
    return false;
}

typedef struct {
    MuxKnowledge *knowledge;
    MuxEntryFunc func;
    void *data;
} EntryReceiver;

static void pass_entry_to_callback(const MuxEntry *entry, void *data)
{
    const EntryReceiver *receiver = data;
    receiver->func(entry, receiver->data);
}

static void on_txn_reached_device(MuxDevice *device, const MuxState *before, const MuxEntry *entry,
                                  void *data)
{
    const EntryReceiver *receiver = data;
    MuxKnowledge *knowledge = receiver->knowledge;
    MuxRecord *record = mux_record_find(knowledge, device);
    const MuxTxn *txn = entry->txn;
    g_autoptr(MuxState) scratch = mux_state_copy(before);
    if (txn->messages[0].address_ack != MUX_ACK_NO &&
        writes_data_to(scratch, device->path.address, txn)) {
        record->is_unsaved = true;
        update_sent_settings(record, before, txn);
    }
    record->answers_reads |= was_device_read(device, txn);
    /* Ignore a NACK in another controller's traffic. It does not show that the chip is gone,
     * because the chip may only have been busy. */
    if (entry->kind != MUX_ENTRY_HEARD && did_not_answer(device, txn) &&
        !mux_memory_is_busy_nack(before, device->path.address, txn))
        mux_knowledge_apply_event(knowledge, MUX_EVENT_SILENCE, &device->path, NULL);
}

static bool may_txn_reach_device(const GPtrArray *devices, const MuxDevice *device,
                                 const MuxSegment *via)
{
    return mux_segment_contains(&device->path.via, via) ||
           mux_track_is_segment_connected(devices, &device->path.via) != MUX_NO;
}

static bool has_device_at(const GPtrArray *devices, const MuxPath *path)
{
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        if (mux_chip_answers_at(device->chip, device->path.address, path->address) &&
            may_txn_reach_device(devices, device, &path->via))
            return true;
    }
    return false;
}

/* Handles a write to an address that has no listed device. It saves a state file which says that
 * the state at that path is unknown. If the user later adds a chip there, muxbench then does not
 * assume that the chip is in its power-on state. `seen` marks the addresses that were already
 * handled. */
static bool record_writes_to_unknown_chips(MuxKnowledge *knowledge, const GPtrArray *devices,
                                           const MuxTxn *txn, const MuxSegment *via,
                                           bool seen[MUX_N_ADDRESSES], GError **error)
{
    for (size_t m = 0; m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        const bool may_write =
            !message->read && message->length && message->address_ack != MUX_ACK_NO;
        if (!may_write || seen[message->address])
            continue;
        seen[message->address] = true;
        const MuxPath path = { .via = *via, .address = message->address };
        if (!has_device_at(devices, &path) &&
            !mux_state_files_save(knowledge->files, &path, NULL, NULL, error))
            return false;
    }
    return true;
}

void mux_knowledge_update_from_entry(MuxKnowledge *knowledge, const GPtrArray *devices,
                                     const MuxEntry *entry, MuxEntryFunc func, void *data)
{
    EntryReceiver receiver = { .knowledge = knowledge, .func = func, .data = data };
    mux_track_entry_and_update_devices(devices, entry, on_txn_reached_device,
                                       pass_entry_to_callback, &receiver);
    const bool reached_all = mux_entry_may_contain_unseen_writes(entry) ||
                             (entry->txn && mux_txn_is_general_call(entry->txn));
    if (reached_all) {
        for (size_t i = 0; i < devices->len; i++)
            mux_record_find(knowledge, devices->pdata[i])->is_unsaved = true;
    }
    /* Only another controller's writes need this. For muxbench's own writes, the state files were
     * updated before sending. */
    bool seen[MUX_N_ADDRESSES] = { false };
    if (entry->kind == MUX_ENTRY_HEARD && entry->txn)
        record_writes_to_unknown_chips(knowledge, devices, entry->txn, &entry->via, seen, NULL);
}

/* The chips that a batch may reach. */
typedef struct {
    bool addresses[MUX_N_ADDRESSES];
    bool has_general_call;
    /* true if the batch writes to a bus switch, and so may reach chips that are not connected
     * now */
    bool changes_switch;
} AffectedAddresses;

static AffectedAddresses find_addresses_affected_by_batch(const GPtrArray *devices,
                                                          const GPtrArray *batch)
{
    AffectedAddresses affected = { .has_general_call = false };
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        affected.has_general_call |= mux_txn_is_general_call(txn);
        for (size_t m = 0; m < txn->n_messages; m++)
            affected.addresses[txn->messages[m].address] = true;
    }
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        affected.changes_switch |=
            device->chip->channels && affected.addresses[device->path.address];
    }
    return affected;
}

bool mux_knowledge_invalidate_files_before_batch(MuxKnowledge *knowledge, const GPtrArray *devices,
                                                 const GPtrArray *batch, const MuxSegment *via,
                                                 GError **error)
{
    const AffectedAddresses affected = find_addresses_affected_by_batch(devices, batch);
    for (size_t i = 0; i < devices->len; i++) {
        const MuxDevice *device = devices->pdata[i];
        const bool is_written =
            affected.addresses[device->path.address] &&
            (affected.changes_switch || may_txn_reach_device(devices, device, via)) &&
            batch_writes_to(device, batch);
        if (!is_written && !affected.has_general_call)
            continue;
        MuxRecord *record = mux_record_find(knowledge, device);
        g_autoptr(MuxState) state = mux_state_copy(device->state);
        mux_observe_forget_what_batch_may_change(state, device->path.address, batch);
        if (affected.has_general_call)
            mux_state_lower_register_certainty(state, MUX_SOURCE_UNKNOWN);
        if (!mux_record_save(knowledge, record, state, error))
            return false;
        record->is_unsaved = true;
    }
    bool seen[MUX_N_ADDRESSES] = { false };
    for (size_t i = 0; i < batch->len; i++)
        if (!record_writes_to_unknown_chips(knowledge, devices, batch->pdata[i], via, seen, error))
            return false;
    return true;
}

bool mux_knowledge_invalidate_device_file_before_batch(MuxKnowledge *knowledge,
                                                       const MuxDevice *other,
                                                       const GPtrArray *batch, GError **error)
{
    if (!batch_writes_to(other, batch))
        return true;
    const MuxStateFile *file = mux_state_files_find(knowledge->files, &other->path);
    g_autoptr(MuxPatch) sent = NULL;
    g_autoptr(MuxState) state = mux_state_file_parse(file, other->chip, &sent);
    mux_observe_forget_what_batch_may_change(state, other->path.address, batch);
    return mux_state_files_save(knowledge->files, &other->path, state, sent, error);
}

bool mux_knowledge_can_compare_register(const MuxState *state, size_t index)
{
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[index];
    return reg->readable && reg->listed && !reg->clears_on_read &&
           mux_state_get_register_source(state, index) >= MUX_SOURCE_REMEMBERED;
}

static bool has_changed_register(const MuxState *before, const MuxState *now)
{
    g_autoptr(GArray) indexes = mux_state_list_registers(before);
    for (size_t i = 0; i < indexes->len; i++) {
        const size_t index = g_array_index(indexes, size_t, i);
        const uint32_t changed_bits =
            mux_state_get_register(before, index) ^ mux_state_get_register(now, index);
        if (mux_knowledge_can_compare_register(before, index) &&
            changed_bits & mux_state_get_chip(now)->registers[index].listed)
            return true;
    }
    return false;
}

bool mux_knowledge_detect_read_mismatch(MuxKnowledge *knowledge, const MuxDevice *device,
                                        const MuxState *before, const GPtrArray *batch)
{
    /* Changed plain registers do not show a loss of power. They may be measurements, which change
     * by themselves. */
    const bool differs = !device->chip->is_plain && has_changed_register(before, device->state);
    if (differs) {
        mux_knowledge_apply_event(knowledge, MUX_EVENT_READ_DIFFERED, &device->path, NULL);
        /* The event has just marked all registers as uncertain. But this batch has read some of
         * them, so apply its results again to mark those as read. */
        for (size_t i = 0; i < batch->len; i++)
            mux_observe(device->state, device->path.address, batch->pdata[i], NULL, NULL);
    }
    mux_record_update_lost_state_flags(mux_record_find(knowledge, device));
    return differs;
}

void mux_knowledge_apply_dry_run(MuxKnowledge *knowledge, const MuxDevice *device,
                                 const GPtrArray *writes)
{
    for (size_t i = 0; i < writes->len; i++)
        mux_observe_assuming_all_acks(device->state, device->path.address, writes->pdata[i], NULL,
                                      NULL);
    mux_record_update_lost_state_flags(mux_record_find(knowledge, device));
}
