/* A wanted state's way to the chips: read, plan, probe, write, verify. */
#include "bench/bench-private.h"

#include "chip/observe.h"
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

/* Sending everything again means what the user last had, not what a reset chip now reads. */
static MuxWanted pin_down(const MuxDevice *device, const MuxWanted *wanted)
{
    MuxWanted pinned = *wanted;
    if (!wanted->everything || !device->chip->readable)
        return pinned;
    mux_wanted_resolve(wanted, device->chip, &device->state, pinned.bytes);
    for (size_t i = 0; i < device->chip->n_registers; i++)
        if (device->state.sources[i] >= MUX_SOURCE_REMEMBERED &&
            !device->chip->registers[i].optional)
            pinned.mask[i] = 0xff;
    return pinned;
}

static void free_batch(gpointer batch)
{
    g_ptr_array_unref(batch);
}

/* A batch for each change. */
static GPtrArray *plan_all(MuxBench *bench, const MuxChange *changes, size_t count, GError **error)
{
    if (!mux_bench_tune(bench, error))
        return NULL;
    g_autofree MuxWanted *wanted = g_new0(MuxWanted, count);
    g_autoptr(GPtrArray) reads = mux_batch_new();
    for (size_t i = 0; i < count; i++) {
        MuxSlot *slot = mux_bench_find_slot(bench, changes[i].address);
        if (!slot) {
            mux_fail(error, MUX_ERROR_INPUT, "No chip is on the bench at 0x%02x\nAdd it first.",
                     changes[i].address);
            return NULL;
        }
        mux_bench_sync(bench, slot);
        wanted[i] = pin_down(&slot->device, &changes[i].wanted);
        bool needed[MUX_MAX_REGISTERS] = { false };
        flag_needed(&slot->device, &wanted[i], needed);
        mux_plan_read_registers(slot->device.chip, changes[i].address, needed, reads);
    }
    if (reads->len && !mux_bench_run(bench, reads, MUX_ENTRY_COMMAND, error))
        return NULL;

    g_autoptr(GPtrArray) plans = g_ptr_array_new_with_free_func(free_batch);
    for (size_t i = 0; i < count; i++) {
        const MuxDevice *device = mux_bench_find(bench, changes[i].address);
        GPtrArray *plan =
            mux_plan_build(device->chip, device->address, &device->state, &wanted[i], error);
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

typedef enum {
    FATE_UNTOUCHED,
    FATE_TAKEN,
    FATE_UNKNOWN,
    FATE_NOT_SENT,
    FATE_DIFFERS,
    N_FATES
} Fate;

/* What became of each register's last planned write. */
typedef struct {
    uint8_t bytes[MUX_MAX_REGISTERS];
    Fate fates[MUX_MAX_REGISTERS];
} Outcome;

static void note_planned(const MuxAccess *access, const MuxState *state, void *data)
{
    Outcome *outcome = data;
    if (access->kind == MUX_ACCESS_WRITE) {
        outcome->bytes[access->index] = access->byte;
        outcome->fates[access->index] = FATE_NOT_SENT;
    }
}

static void note_result(const MuxAccess *access, const MuxState *state, void *data)
{
    Outcome *outcome = data;
    if (access->kind == MUX_ACCESS_WRITE)
        outcome->fates[access->index] = access->certain ? FATE_TAKEN : FATE_UNKNOWN;
}

static Outcome find_outcome(const MuxDevice *device, const GPtrArray *batch)
{
    Outcome outcome = { 0 };
    MuxState scratch = device->state;
    for (size_t i = 0; i < batch->len; i++) {
        g_autoptr(MuxTxn) planned = mux_txn_copy_request(batch->pdata[i]);
        planned->outcome = MUX_OUTCOME_DONE;
        mux_observe(device->chip, device->address, &scratch, planned, note_planned, &outcome);
        mux_observe(device->chip, device->address, &scratch, batch->pdata[i], note_result,
                    &outcome);
    }
    for (size_t i = 0; i < device->chip->n_registers; i++) {
        const bool tried = outcome.fates[i] == FATE_TAKEN || outcome.fates[i] == FATE_UNKNOWN;
        const bool differs =
            (device->state.bytes[i] ^ outcome.bytes[i]) & device->chip->registers[i].listed;
        if (tried && device->state.sources[i] == MUX_SOURCE_READ && differs)
            outcome.fates[i] = FATE_DIFFERS;
    }
    return outcome;
}

static void append_bits(GString *text, const MuxChip *chip, size_t index, unsigned bits)
{
    const char *separator = (bits & (bits - 1)) ? "bits " : "bit ";
    for (int bit = 7; bit >= 0; bit--) {
        if (bits >> bit & 1) {
            g_string_append_printf(text, "%s%d", separator, bit);
            separator = ", ";
        }
    }
    separator = " (";
    for (size_t i = 0; i < chip->n_fields; i++) {
        if (mux_field_get_mask(&chip->fields[i], index) & bits) {
            g_string_append_printf(text, "%s%s", separator, chip->fields[i].id);
            separator = ", ";
        }
    }
    g_string_append_c(text, ')');
}

static bool verify(const MuxDevice *device, const GPtrArray *batch, GError **error)
{
    const Outcome outcome = find_outcome(device, batch);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < device->chip->n_registers; i++) {
        if (outcome.fates[i] != FATE_DIFFERS)
            continue;
        g_autofree char *name = mux_chip_name_register(device->chip, i);
        g_string_append_printf(text, "%s%s reads back 0x%02x, not 0x%02x: ", text->len ? "; " : "",
                               name, device->state.bytes[i], outcome.bytes[i]);
        append_bits(text, device->chip, i,
                    (device->state.bytes[i] ^ outcome.bytes[i]) &
                        device->chip->registers[i].listed);
    }
    return !text->len ||
           mux_fail(error, MUX_ERROR_MISMATCH,
                    "Mismatch on the %s at 0x%02x: %s\nCheck that this is the chip at that "
                    "address, its supply, and that no other controller writes to it.",
                    device->chip->name, device->address, text->str);
}

static void warn_of_guesses(MuxBench *bench, const MuxDevice *device, const MuxWanted *wanted,
                            const Outcome *planned)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        const size_t index = field->bits[0].index;
        if (device->state.sources[index] == MUX_SOURCE_UNKNOWN && planned->fates[index] &&
            !mux_wanted_touches(wanted, field))
            g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", field->id);
    }
    if (ids->len)
        mux_bench_notify(bench, "These were unknown, so their last known values are sent: %s",
                         ids->str);
}

static bool write_device(MuxBench *bench, const MuxChange *change, GPtrArray *batch, GError **error)
{
    const MuxDevice *device = mux_bench_find(bench, change->address);
    const Outcome planned = find_outcome(device, batch);
    warn_of_guesses(bench, device, &change->wanted, &planned);
    bool written[MUX_MAX_REGISTERS];
    for (size_t i = 0; i < MUX_MAX_REGISTERS; i++)
        written[i] = planned.fates[i] != FATE_UNTOUCHED;
    mux_plan_read_registers(device->chip, device->address, written, batch);
    return !batch->len ||
           (mux_bench_run(bench, batch, MUX_ENTRY_COMMAND, error) && verify(device, batch, error));
}

/* Appends a line on what the device took. Returns whether anything may have reached it. */
static bool append_progress(GString *text, const MuxDevice *device, const GPtrArray *batch)
{
    static const char *const headings[N_FATES] = {
        [FATE_TAKEN] = "took",
        [FATE_UNKNOWN] = "unknown:",
        [FATE_NOT_SENT] = "not written:",
        [FATE_DIFFERS] = "did not take",
    };
    const Outcome outcome = find_outcome(device, batch);
    bool reached = false, any = false;
    g_string_append_printf(text, "\n%s at 0x%02x", device->chip->name, device->address);
    for (Fate fate = FATE_TAKEN; fate < N_FATES; fate++) {
        bool first = true;
        for (size_t i = 0; i < device->chip->n_registers; i++) {
            if (outcome.fates[i] != fate)
                continue;
            g_autofree char *name = mux_chip_name_register(device->chip, i);
            if (first)
                g_string_append_printf(text, "%s %s %s", any ? ";" : ":", headings[fate], name);
            else
                g_string_append_printf(text, ",%s", strrchr(name, ' '));
            first = false;
            any = true;
            reached = reached || fate != FATE_NOT_SENT;
        }
    }
    g_string_append(text, any ? "." : ": needed no write.");
    return reached;
}

static void add_progress(const MuxBench *bench, const MuxChange *changes, const GPtrArray *plans,
                         GError *error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    bool reached = false;
    for (size_t i = 0; i < plans->len; i++)
        reached |=
            append_progress(text, mux_bench_find(bench, changes[i].address), plans->pdata[i]);
    char *message =
        g_strconcat(error->message, reached ? text->str : "\nNothing was written.", NULL);
    g_free(error->message);
    error->message = message;
}

bool mux_bench_apply(MuxBench *bench, const MuxChange *changes, size_t count, GError **error)
{
    g_autoptr(GPtrArray) plans = plan_all(bench, changes, count, error);
    if (!plans)
        return false;
    GError *failure = NULL;
    bool ok = count < 2 || probe(bench, changes, count, &failure);
    for (size_t i = 0; ok && i < count; i++)
        ok = write_device(bench, &changes[i], plans->pdata[i], &failure);
    if (!ok) {
        add_progress(bench, changes, plans, failure);
        g_propagate_error(error, failure);
    }
    return ok;
}
