/* A wanted state's way to the chips: read, plan, probe, write, verify. */
#include "bench/bench-private.h"

#include "bench/fates.h"
#include "bench/memory.h"
#include "chip/plan.h"
#include "chip/safety.h"

/* The registers that the plan will lean on. They are read afresh, in case the chip was reset or
 * written by someone else; the others only if they never were. */
static void flag_needed(const MuxDevice *device, const MuxWanted *wanted, bool *needed)
{
    const MuxChip *chip = device->chip;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (wanted->mask[i])
            mux_safety_flag_related(chip, i, needed);
        if (device->state.sources[i] != MUX_SOURCE_READ)
            needed[i] = true;
    }
    for (size_t i = 0; i < chip->n_quiet_changes; i++) {
        const MuxQuietChange *rule = &chip->quiet_changes[i];
        if (!mux_wanted_touches(wanted, rule->field))
            continue;
        mux_field_flag_registers(rule->through.field, needed);
        for (size_t k = 0; k < rule->n_when; k++)
            mux_field_flag_registers(rule->when[k].field, needed);
    }
}

/* Sending everything again means what was last sent, not what a chip that was reset now reads. */
static MuxWanted pin_down(const MuxSlot *slot, const MuxWanted *wanted)
{
    const MuxChip *chip = slot->device.chip;
    if (!wanted->everything || !chip->readable)
        return *wanted;
    MuxWanted pinned = { 0 };
    for (size_t i = 0; i < chip->n_registers; i++) {
        const bool sent = slot->last_sent.sources[i] >= MUX_SOURCE_REMEMBERED;
        const MuxState *last = sent ? &slot->last_sent : &slot->device.state;
        const bool in_play =
            !chip->registers[i].optional || (last->optional_in_use && !wanted->spare_optional);
        pinned.bytes[i] = last->bytes[i];
        pinned.mask[i] = in_play && last->sources[i] >= MUX_SOURCE_REMEMBERED ? 0xff : 0x00;
    }
    mux_wanted_merge(&pinned, wanted);
    return pinned;
}

/* The "read" of read-modify-write. A surprise means that the other registers are stale too. */
static bool read_first(MuxBench *bench, const MuxDevice *device, const MuxWanted *wanted,
                       GError **error)
{
    const MuxState before = device->state;
    bool which[MUX_MAX_REGISTERS] = { false };
    flag_needed(device, wanted, which);
    if (!mux_bench_read(bench, device, which, error))
        return false;
    bool surprised = false;
    for (size_t i = 0; i < device->chip->n_registers; i++) {
        surprised = surprised || before.bytes[i] != device->state.bytes[i];
        which[i] = !which[i];
    }
    return !surprised || mux_bench_read(bench, device, which, error);
}

static bool check_changes(const MuxBench *bench, const MuxChange *changes, size_t count,
                          GError **error)
{
    bool seen[UINT8_MAX + 1] = { false };
    for (size_t i = 0; i < count; i++) {
        const uint8_t address = changes[i].address;
        if (!mux_bench_find(bench, address))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "No chip is on the bench at 0x%02x\nAdd it first.", address);
        /* The second plan would not know of the first one's writes. */
        if (seen[address])
            return mux_fail(error, MUX_ERROR_INPUT,
                            "Two changes are for the chip at 0x%02x\nMake them one.", address);
        seen[address] = true;
    }
    return true;
}

static void free_batch(gpointer batch)
{
    g_ptr_array_unref(batch);
}

/* A batch for each change. */
static GPtrArray *plan_all(MuxBench *bench, const MuxChange *changes, size_t count, GError **error)
{
    if (!check_changes(bench, changes, count, error) || !mux_bench_tune(bench, error))
        return NULL;
    g_autoptr(GPtrArray) plans = g_ptr_array_new_with_free_func(free_batch);
    for (size_t i = 0; i < count; i++) {
        MuxSlot *slot = mux_bench_find_slot(bench, changes[i].address);
        const MuxDevice *device = &slot->device;
        mux_bench_sync(bench, slot);
        const MuxWanted wanted = pin_down(slot, &changes[i].wanted);
        if (!read_first(bench, device, &wanted, error))
            return NULL;
        GPtrArray *plan =
            mux_plan_build(device->chip, device->address, &device->state, &wanted, error);
        if (!plan)
            return NULL;
        g_ptr_array_add(plans, plan);
    }
    return g_steal_pointer(&plans);
}

GPtrArray *mux_bench_plan(MuxBench *bench, const MuxChange *changes, size_t count, GError **error)
{
    g_autoptr(GPtrArray) plans = plan_all(bench, changes, count, error);
    if (!plans)
        return NULL;
    GPtrArray *all = mux_batch_new();
    for (size_t i = 0; i < plans->len; i++) {
        const GPtrArray *plan = plans->pdata[i];
        for (size_t k = 0; k < plan->len; k++)
            g_ptr_array_add(all, mux_txn_copy(plan->pdata[k]));
    }
    return all;
}

static bool probe(MuxBench *bench, const MuxChange *changes, size_t count, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    for (size_t i = 0; i < count; i++) {
        MuxTxn *txn = mux_txn_new();
        mux_txn_add(txn, changes[i].address, false, NULL, 0);
        g_ptr_array_add(batch, txn);
    }
    return mux_bench_run(bench, batch, MUX_ENTRY_COMMAND, error);
}

static void warn_of_guesses(MuxBench *bench, const MuxDevice *device, const MuxWanted *wanted,
                            const bool *written)
{
    bool guessed[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++)
        guessed[i] = written[i] && device->state.sources[i] == MUX_SOURCE_UNKNOWN;
    g_autoptr(GString) ids = g_string_new(NULL);
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        if (mux_field_is_flagged(field, guessed) && !mux_wanted_touches(wanted, field))
            g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", field->id);
    }
    if (ids->len)
        mux_bench_notify(bench,
                         "These fields of the %s were unknown, so their last known values are "
                         "sent: %s",
                         device->chip->name, ids->str);
}

/* A gate behind a refused byte holds back the read-back too, yet the chip can say what it has. */
static void read_leftovers(MuxBench *bench, const MuxDevice *device)
{
    bool unread[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++)
        unread[i] = device->state.sources[i] != MUX_SOURCE_READ;
    mux_bench_read(bench, device, unread, NULL);
}

static bool write_device(MuxBench *bench, const MuxChange *change, GPtrArray *batch, GError **error)
{
    const MuxDevice *device = mux_bench_find(bench, change->address);
    MuxFates fates;
    mux_fates_find(&fates, device, batch);
    bool written[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++)
        written[i] = fates.fates[i] != MUX_FATE_UNPLANNED;
    warn_of_guesses(bench, device, &change->wanted, written);
    mux_plan_read_registers(device->chip, device->address, written, batch);

    if (batch->len && !mux_bench_run(bench, batch, MUX_ENTRY_COMMAND, error)) {
        if (g_error_matches(*error, MUX_ERROR, MUX_ERROR_REFUSED))
            read_leftovers(bench, device);
        return false;
    }
    mux_fates_find(&fates, device, batch);
    return mux_fates_verify(&fates, device, error);
}

/* `plans` is NULL if it never came to that. */
static void add_progress(const MuxBench *bench, const MuxChange *changes, const GPtrArray *plans,
                         GError *error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bool reached = false;
    for (size_t i = 0; plans && i < plans->len; i++) {
        const MuxDevice *device = mux_bench_find(bench, changes[i].address);
        MuxFates fates;
        mux_fates_find(&fates, device, plans->pdata[i]);
        reached = mux_fates_describe(&fates, device, text) || reached;
    }
    char *message =
        g_strconcat(error->message, reached ? text->str : "\nNothing was written.", NULL);
    g_free(error->message);
    error->message = message;
}

bool mux_bench_apply(MuxBench *bench, const MuxChange *changes, size_t count, GError **error)
{
    if (!mux_bench_tune(bench, error))
        return false;
    GError *failure = NULL;
    g_autoptr(MuxMemoryLock) lock = mux_memory_lock(bench->bus->id, &failure);
    g_autoptr(GPtrArray) plans = lock ? plan_all(bench, changes, count, &failure) : NULL;
    bool ok = plans && (count < 2 || probe(bench, changes, count, &failure));
    for (size_t i = 0; ok && i < count; i++)
        ok = write_device(bench, &changes[i], plans->pdata[i], &failure);
    if (!ok) {
        add_progress(bench, changes, plans, failure);
        g_propagate_error(error, failure);
    }
    return ok;
}
