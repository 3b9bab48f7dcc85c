#include "log/bits.h"

#include "chip/observe.h"

typedef struct {
    const MuxEntry *entry;
    GArray *accesses; /* of MuxAccess */
    size_t limit;
    MuxState tried; /* as if every byte had been taken */
} Split;

static void on_access(const MuxAccess *access, const MuxState *state, void *data)
{
    Split *split = data;
    if (split->accesses->len <= 2 * split->limit)
        g_array_append_vals(split->accesses, access, 1);
    if (access->kind == MUX_ACCESS_WRITE || access->kind == MUX_ACCESS_READ) {
        split->tried.bytes[access->index] = access->byte;
        split->tried.sources[access->index] = MUX_SOURCE_SENT;
    } else if (access->kind == MUX_ACCESS_STATUS) {
        split->tried.status[access->index] = access->byte;
        split->tried.status_read |= 1U << access->index;
    }
}

static const MuxField *find_owner(const MuxChip *chip, const MuxAccess *access, int bit)
{
    const bool status = access->kind == MUX_ACCESS_STATUS;
    const MuxField *fields = status ? chip->status_fields : chip->fields;
    for (size_t i = 0; i < (status ? chip->n_status_fields : chip->n_fields); i++)
        if ((!status || fields[i].placed) &&
            mux_field_get_mask(&fields[i], access->index) >> bit & 1)
            return &fields[i];
    return NULL;
}

static void decode(MuxBitRun *run, const MuxState *before, const MuxState *after, bool read)
{
    const MuxField *field = run->field;
    if (mux_state_get_source(after, field) == MUX_SOURCE_UNKNOWN)
        return;
    run->value = mux_state_get_value(after, field);
    run->prohibited = !run->value && !field->is_status;
    /* A guess that a reading corrects was never a value of the chip's. */
    const MuxSource least = read ? MUX_SOURCE_SENT : MUX_SOURCE_POWER_ON;
    run->changed = mux_state_get_source(before, field) >= least &&
                   mux_state_get_value(before, field) != run->value;
}

static void cut(const Split *split, const MuxAccess *access, MuxByteBits *bits)
{
    /* A register that is written twice in one transaction shows each of its bytes. */
    MuxState after = split->tried;
    (access->kind == MUX_ACCESS_STATUS ? after.status : after.bytes)[access->index] = access->byte;
    MuxBitRun *run = NULL;
    for (int bit = 7; bit >= 0; bit--) {
        const MuxField *field = find_owner(split->entry->chip, access, bit);
        if (!run || run->field != field) {
            run = &bits->runs[bits->n_runs++];
            *run = (MuxBitRun){ .field = field, .high = (uint8_t)bit };
            if (field)
                decode(run, split->entry->before, &after, bits->read);
            run->changed &= bits->certain;
        }
        run->low = (uint8_t)bit;
    }
}

static char *name_register(const MuxChip *chip, size_t index)
{
    g_autofree char *name = mux_chip_name_register(chip, index);
    const char *label = chip->registers[index].label;
    name[0] = g_ascii_toupper(name[0]);
    return g_strconcat(name, label ? " · " : NULL, label, NULL);
}

static bool has_fields(const MuxAccess *access)
{
    return access->kind != MUX_ACCESS_POINTER && access->kind != MUX_ACCESS_OTHER;
}

static void describe(const Split *split, const MuxAccess *access, MuxByteBits *bits)
{
    const MuxChip *chip = split->entry->chip;
    bits->certain = access->certain;
    if (access->kind == MUX_ACCESS_POINTER)
        bits->name = g_strdup_printf("Selects %s", chip->register_noun);
    else if (access->kind == MUX_ACCESS_STATUS)
        bits->name = g_strdup_printf("Status byte %u", access->index);
    else if (has_fields(access))
        bits->name = name_register(chip, access->index);
    if (has_fields(access))
        cut(split, access, bits);
}

static void clear_bits(gpointer data)
{
    MuxByteBits *bits = data;
    g_free(bits->name);
}

GArray *mux_bits_split(const MuxEntry *entry, size_t limit)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(MuxByteBits));
    g_array_set_clear_func(all, clear_bits);
    const MuxTxn *txn = entry->txn;
    g_autoptr(GArray) accesses = g_array_new(FALSE, FALSE, sizeof(MuxAccess));
    Split split = { entry, accesses, limit };
    if (txn && entry->chip && entry->before) {
        MuxState state = split.tried = *entry->before;
        mux_observe(entry->chip, entry->address, &state, txn, on_access, &split);
    }

    guint next = 0;
    size_t number = 0;
    for (size_t m = 0; txn && m < txn->n_messages; m++) {
        const MuxMessage *message = &txn->messages[m];
        for (size_t k = 0; k < message->length && all->len < limit; k++) {
            MuxByteBits bits = { .byte = message->data[k],
                                 .read = message->read,
                                 .certain = txn->outcome == MUX_OUTCOME_DONE };
            number++;
            const MuxAccess *access =
                next < accesses->len ? &g_array_index(accesses, MuxAccess, next) : NULL;
            if (entry->chip && access && access->message == m && access->offset == k) {
                if (++next < accesses->len && access->kind == MUX_ACCESS_POINTER &&
                    has_fields(access + 1))
                    continue;
                describe(&split, access, &bits);
            }
            if (!bits.name)
                bits.name = g_strdup_printf("Byte %zu", number);
            g_array_append_val(all, bits);
        }
    }
    return all;
}
