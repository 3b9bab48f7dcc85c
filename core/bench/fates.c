#include "bench/fates.h"

#include "chip/observe.h"

typedef struct {
    MuxFates *fates;
    uint8_t tried[MUX_MAX_REGISTERS]; /* the last byte that reached the wire */
} Tally;

static void note_planned(const MuxAccess *access, const MuxState *state, void *data)
{
    MuxFates *fates = data;
    if (access->kind != MUX_ACCESS_WRITE)
        return;
    fates->bytes[access->index] = access->byte;
    if (fates->fates[access->index] == MUX_FATE_UNPLANNED)
        fates->fates[access->index] = MUX_FATE_NOT_WRITTEN;
}

static void note_result(const MuxAccess *access, const MuxState *state, void *data)
{
    Tally *tally = data;
    const size_t i = access->index;
    MuxFate *fate = &tally->fates->fates[i];
    if (access->kind != MUX_ACCESS_WRITE ||
        (*fate == MUX_FATE_WRITTEN && tally->tried[i] == access->byte))
        return;
    *fate = access->certain ? MUX_FATE_WRITTEN : MUX_FATE_UNKNOWN;
    tally->tried[i] = access->byte;
}

/* The acknowledges gave `fate`; the state may know better. */
static MuxFate refine(MuxFate fate, const MuxDevice *device, size_t index, uint8_t tried,
                      uint8_t planned)
{
    const MuxSource source = device->state.sources[index];
    const uint8_t listed = device->chip->registers[index].listed;
    if (fate != MUX_FATE_WRITTEN && fate != MUX_FATE_UNKNOWN)
        return fate;
    if (source == MUX_SOURCE_READ && (device->state.bytes[index] ^ tried) & listed)
        return MUX_FATE_DIFFERS;
    if (fate == MUX_FATE_UNKNOWN && source != MUX_SOURCE_READ)
        return source == MUX_SOURCE_UNKNOWN ? MUX_FATE_UNKNOWN : MUX_FATE_UNCONFIRMED;
    return tried == planned ? MUX_FATE_WRITTEN : MUX_FATE_HALFWAY;
}

void mux_fates_find(MuxFates *fates, const MuxDevice *device, const GPtrArray *batch)
{
    *fates = (MuxFates){ 0 };
    Tally tally = { fates };
    MuxState scratch = device->state;
    for (size_t i = 0; i < batch->len; i++) {
        g_autoptr(MuxTxn) planned = mux_txn_copy_request(batch->pdata[i]);
        planned->outcome = MUX_OUTCOME_DONE;
        mux_observe(device->chip, device->address, &scratch, planned, note_planned, fates);
        mux_observe(device->chip, device->address, &scratch, batch->pdata[i], note_result, &tally);
    }
    for (size_t i = 0; i < device->chip->n_registers; i++)
        fates->fates[i] = refine(fates->fates[i], device, i, tally.tried[i], fates->bytes[i]);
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

bool mux_fates_verify(const MuxFates *fates, const MuxDevice *device, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < device->chip->n_registers; i++) {
        if (fates->fates[i] != MUX_FATE_DIFFERS)
            continue;
        g_autofree char *name = mux_chip_name_register(device->chip, i);
        g_string_append_printf(text, "%s%s reads back 0x%02x, not 0x%02x: ", text->len ? "; " : "",
                               name, device->state.bytes[i], fates->bytes[i]);
        append_bits(text, device->chip, i,
                    (device->state.bytes[i] ^ fates->bytes[i]) & device->chip->registers[i].listed);
    }
    return !text->len ||
           mux_fail(error, MUX_ERROR_MISMATCH,
                    "Mismatch on the %s at 0x%02x: %s\nCheck that this is the chip at that "
                    "address, its supply, and that no other controller writes to it.",
                    device->chip->name, device->address, text->str);
}

/* Appends the numbers of the registers with that fate, and counts them. */
static size_t list_registers(GString *list, const MuxFates *fates, const MuxChip *chip,
                             MuxFate fate)
{
    size_t count = 0;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (fates->fates[i] != fate)
            continue;
        g_autofree char *name = mux_chip_name_register(chip, i);
        g_string_append_printf(list, "%s%s", count++ ? "," : "", strrchr(name, ' '));
    }
    return count;
}

bool mux_fates_describe(const MuxFates *fates, const MuxDevice *device, GString *text)
{
    static const char *const words[MUX_N_FATES] = {
        [MUX_FATE_WRITTEN] = "written",         [MUX_FATE_HALFWAY] = "left halfway",
        [MUX_FATE_DIFFERS] = "not taken",       [MUX_FATE_UNKNOWN] = "unknown",
        [MUX_FATE_UNCONFIRMED] = "unconfirmed", [MUX_FATE_NOT_WRITTEN] = "not written",
    };
    bool reached = false, any = false;
    g_string_append_printf(text, "\n%s at 0x%02x", device->chip->name, device->address);
    for (MuxFate fate = MUX_FATE_WRITTEN; fate < MUX_N_FATES; fate++) {
        g_autoptr(GString) list = g_string_new(NULL);
        const size_t count = list_registers(list, fates, device->chip, fate);
        if (!count)
            continue;
        g_string_append_printf(text, "%s %s%s%s %s", any ? ";" : ":", device->chip->register_noun,
                               count > 1 ? "s" : "", list->str, words[fate]);
        any = true;
        reached = reached || fate != MUX_FATE_NOT_WRITTEN;
    }
    g_string_append(text, any ? "." : ": needed no write.");
    return reached;
}
