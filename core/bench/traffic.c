/* From transactions to the log, the known state and the memory of it. */
#include "bench/bench-private.h"

#include "bench/memory.h"
#include "chip/observe.h"
#include "chip/plan.h"

static MuxSlot *find_addressee(const MuxBench *bench, const MuxTxn *txn)
{
    MuxSlot *slot = NULL;
    for (size_t m = 0; txn && !slot && m < txn->n_messages; m++)
        if (!txn->messages[m].headless)
            slot = mux_bench_find_slot(bench, txn->messages[m].address);
    return slot;
}

static void note_write(const MuxAccess *access, const MuxState *state, void *data)
{
    MuxSlot *slot = data;
    const bool strayed = access->kind == MUX_ACCESS_OTHER &&
                         memchr(state->sources, MUX_SOURCE_UNKNOWN, slot->device.chip->n_registers);
    slot->unsaved = slot->unsaved || access->kind == MUX_ACCESS_WRITE || strayed;
}

static void follow(MuxBench *bench, const MuxEntry *entry, MuxAccessFunc func)
{
    MuxEntry full = { entry->kind, entry->time_ns, entry->txn, entry->note };
    const MuxSlot *addressee = find_addressee(bench, entry->txn);
    MuxState before;
    if (addressee) {
        before = addressee->device.state;
        full.chip = addressee->device.chip;
        full.address = addressee->device.address;
        full.before = &before;
    }
    for (size_t i = 0; addressee && i < bench->slots->len; i++) {
        MuxSlot *slot = bench->slots->pdata[i];
        mux_observe(slot->device.chip, slot->device.address, &slot->device.state, entry->txn, func,
                    slot);
    }
    if (bench->hooks.entry)
        bench->hooks.entry(&full, bench->hooks.data);
}

void mux_bench_observe(MuxBench *bench, const MuxEntry *entry)
{
    follow(bench, entry, NULL);
}

static void remember(MuxBench *bench, const GPtrArray *batch)
{
    g_autoptr(GError) error = NULL;
    bool spoiled[MUX_N_ADDRESSES] = { false };
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        for (size_t m = 0; txn->outcome != MUX_OUTCOME_PENDING && m < txn->n_messages; m++) {
            const MuxMessage *message = &txn->messages[m];
            if (!message->read && message->length && message->address_ack != MUX_ACK_NO)
                spoiled[message->address & 0x7f] = true;
        }
    }
    for (size_t i = 0; i < bench->slots->len; i++) {
        MuxSlot *slot = bench->slots->pdata[i];
        const MuxDevice *device = &slot->device;
        spoiled[device->address] = false;
        if (slot->unsaved)
            slot->last_sent = device->state;
        char *record = slot->unsaved && !error
                           ? mux_memory_save(bench->bus->id, device->address, device->chip,
                                             &device->state, &error)
                           : NULL;
        slot->unsaved = false;
        if (record) {
            g_free(slot->record);
            slot->record = record;
        }
    }
    for (size_t address = 0; !error && address < G_N_ELEMENTS(spoiled); address++)
        if (spoiled[address])
            mux_memory_spoil(bench->bus->id, (uint8_t)address, &error);
    if (error)
        mux_bench_notify(bench, "Warning: the next run will not know what was sent. %s",
                         error->message);
}

/* A chip that does not answer may have lost power, and with it all that it was sent. */
static void doubt_the_silent(MuxBench *bench, const MuxTxn *txn)
{
    for (size_t m = 0; txn->outcome == MUX_OUTCOME_NACK && m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        MuxSlot *slot = mux_bench_find_slot(bench, message->address);
        if (slot && message->address_ack != MUX_ACK_YES &&
            (!message->read || mux_bench_answers_reads(slot->device.chip)))
            mux_bench_demote(slot);
    }
}

/* Takes in a batch that was run, and the `fault` (or NULL) that ended it. */
static bool take_results(MuxBench *bench, const GPtrArray *batch, MuxEntryKind kind,
                         const GError *fault, GError **error)
{
    mux_bench_pass_on_notices(bench);

    g_autofree char *cause =
        fault ? g_strndup(fault->message, strcspn(fault->message, "\n")) : NULL;
    const MuxTxn *failed = NULL;
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        if (txn->outcome == MUX_OUTCOME_PENDING)
            continue;
        const char *note = txn->outcome == MUX_OUTCOME_FAULT ? cause : NULL;
        follow(bench, &(MuxEntry){ kind, txn->time_ns, txn, note }, note_write);
        doubt_the_silent(bench, txn);
        if (!failed && txn->outcome != MUX_OUTCOME_DONE && kind != MUX_ENTRY_SCAN)
            failed = txn;
    }
    remember(bench, batch);

    if (fault) {
        /* Cancelling is no fault of the board's; anything else may be its supply. */
        for (size_t i = 0; fault->domain == MUX_ERROR && i < bench->slots->len; i++)
            mux_bench_demote(bench->slots->pdata[i]);
        g_propagate_error(error, g_error_copy(fault));
        return false;
    }
    if (failed)
        mux_bench_explain_failure(bench, failed, error);
    return !failed;
}

bool mux_bench_run(MuxBench *bench, GPtrArray *batch, MuxEntryKind kind, GError **error)
{
    if (!mux_bench_tune(bench, error))
        return false;
    g_autoptr(GError) fault = NULL;
    mux_bus_run(bench->bus, batch, bench->hooks.cancellable, &fault);
    return take_results(bench, batch, kind, fault, error);
}

/* A script may sleep for long, so it waits first and only then keeps other programs out. */
static bool send_stretch(MuxBench *bench, GPtrArray *stretch, GError **error)
{
    MuxTxn *first = stretch->pdata[0];
    const uint32_t wait_us = first->wait_us;
    if (!mux_bus_pause(wait_us, bench->hooks.cancellable, error))
        return false;
    g_autoptr(MuxMemoryLock) lock = mux_memory_lock(bench->bus->id, error);
    if (!lock)
        return false;
    for (size_t i = 0; i < bench->slots->len; i++)
        mux_bench_sync(bench, bench->slots->pdata[i]);

    g_autoptr(GError) fault = NULL;
    first->wait_us = 0;
    mux_bus_run(bench->bus, stretch, bench->hooks.cancellable, &fault);
    first->wait_us = wait_us;
    return take_results(bench, stretch, MUX_ENTRY_RAW, fault, error);
}

static bool is_nack(const GError *error)
{
    return g_error_matches(error, MUX_ERROR, MUX_ERROR_SILENT) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_REFUSED);
}

bool mux_bench_send(MuxBench *bench, GPtrArray *batch, GError **error)
{
    if (!mux_bench_tune(bench, error))
        return false;
    MuxTxn *const *txns = (MuxTxn *const *)batch->pdata;
    g_autoptr(GError) nack = NULL;
    for (size_t i = 0; i < batch->len && !(nack && txns[i]->gated);) {
        g_autoptr(GPtrArray) stretch = g_ptr_array_new();
        do
            g_ptr_array_add(stretch, txns[i++]);
        while (i < batch->len && !txns[i]->wait_us && !(nack && txns[i]->gated));

        g_autoptr(GError) failure = NULL;
        if (!send_stretch(bench, stretch, &failure) && !is_nack(failure)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        if (!nack)
            nack = g_steal_pointer(&failure);
        if (txns[i - 1]->outcome == MUX_OUTCOME_PENDING)
            break;
    }
    if (!nack)
        return true;
    g_propagate_error(error, g_steal_pointer(&nack));
    return false;
}

bool mux_bench_scan(MuxBench *bench, bool answered[MUX_N_ADDRESSES], GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    for (uint8_t address = MUX_SCAN_FIRST; address <= MUX_SCAN_LAST; address++) {
        MuxTxn *txn = mux_txn_new();
        mux_txn_add(txn, address, false, NULL, 0);
        g_ptr_array_add(batch, txn);
    }
    memset(answered, false, MUX_N_ADDRESSES);
    if (!mux_bench_run(bench, batch, MUX_ENTRY_SCAN, error))
        return false;
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        answered[txn->messages[0].address] = txn->outcome == MUX_OUTCOME_DONE;
    }
    return true;
}

bool mux_bench_read(MuxBench *bench, const MuxDevice *device, const bool *which, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_registers(device->chip, device->address, which, batch);
    return !batch->len || mux_bench_run(bench, batch, MUX_ENTRY_COMMAND, error);
}

bool mux_bench_refresh(MuxBench *bench, uint8_t address, GError **error)
{
    MuxSlot *slot = mux_bench_find_slot(bench, address);
    if (!slot || !bench->bus)
        return mux_bench_tune(bench, error);
    mux_bench_sync(bench, slot);
    return mux_bench_read(bench, &slot->device, NULL, error);
}

bool mux_bench_read_status(MuxBench *bench, uint8_t address, MuxEntryKind kind, GError **error)
{
    MuxSlot *slot = mux_bench_find_slot(bench, address);
    if (!slot)
        return true;
    /* What a status means can depend on the routes. */
    if (bench->bus)
        mux_bench_sync(bench, slot);
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_status(slot->device.chip, address, batch);
    if (!batch->len || mux_bench_run(bench, batch, kind, error))
        return true;
    /* An old reading must not pass for the present one. */
    slot->device.state.status_read = 0;
    return false;
}
