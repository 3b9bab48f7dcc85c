#include "chip/results.h"

#include "chip/observer.h"
#include "chip/state-private.h"

typedef enum {
    UNPLANNED,
    WRITTEN,
    HALFWAY, /* the register holds a temporary value, from an early write of the change */
    DIFFERS, /* the value that was read back differs from the written value */
    UNKNOWN, /* the register may have either the old or the new value */
    /* the write may not have arrived; but the register is assumed to have had the new value
     * already */
    UNCONFIRMED,
    NOT_WRITTEN,
    N_RESULTS
} Result;

typedef struct {
    Result result;
    uint32_t planned; /* the last value that was planned for the register */
    uint32_t tried;   /* the last value that was really sent for the register */
    uint32_t read;
} RegisterResult;

struct MuxWriteResults {
    const MuxChip *chip;
    RegisterResult *entries; /* by index */
};

static void record_planned_value(size_t index, uint32_t value, bool certain, void *data)
{
    RegisterResult *entries = data;
    entries[index] = (RegisterResult){ .result = NOT_WRITTEN, .planned = value };
}

static void record_attempted_value(size_t index, uint32_t value, bool certain, void *data)
{
    RegisterResult *entries = data, *entry = &entries[index];
    if (entry->result == UNPLANNED || (entry->result == WRITTEN && entry->tried == value))
        return;
    entry->result = certain ? WRITTEN : UNKNOWN;
    entry->tried = value;
}

static uint32_t get_mask_of_field_bits(const MuxChip *chip, size_t index)
{
    return chip->registers[mux_chip_map_live_to_written_register(chip, index)].listed;
}

/* The entry's result is first taken from the acknowledges. This corrects it with the value that was
 * read back, which is in the state `after`. */
static void update_write_result_from_read_back(RegisterResult *entry, const MuxState *after,
                                               size_t index)
{
    if (entry->result != WRITTEN && entry->result != UNKNOWN)
        return;
    const MuxRegisterCell cell = mux_state_get_cell(after, index);
    entry->read = cell.value;
    if (cell.source == MUX_SOURCE_READ &&
        (cell.value ^ entry->tried) & get_mask_of_field_bits(after->chip, index))
        entry->result = DIFFERS;
    else if (entry->result == UNKNOWN && cell.source != MUX_SOURCE_READ)
        entry->result = cell.source == MUX_SOURCE_UNKNOWN ? UNKNOWN : UNCONFIRMED;
    else
        entry->result = entry->tried == entry->planned ? WRITTEN : HALFWAY;
}

static void record_txn_results(const MuxState *after, uint8_t address, const GPtrArray *batch,
                               MuxObserver observer)
{
    g_autoptr(MuxState) scratch = mux_state_copy(after);
    observer.state = scratch;
    for (size_t i = 0; i < batch->len; i++)
        mux_observer_run(&observer, address, batch->pdata[i]);
}

MuxWriteResults *mux_write_results_new(const MuxState *after, uint8_t address,
                                       const GPtrArray *batch)
{
    g_return_val_if_fail(after && batch, NULL);
    const MuxChip *chip = after->chip;
    RegisterResult *entries = g_new0(RegisterResult, chip->n_registers + 1);
    record_txn_results(
        after, address, batch,
        (MuxObserver){ .as_sent = true, .stored = record_planned_value, .data = entries });
    record_txn_results(after, address, batch,
                       (MuxObserver){ .stored = record_attempted_value, .data = entries });
    for (size_t i = 0; i < chip->n_registers; i++)
        update_write_result_from_read_back(&entries[i], after, i);
    return g_memdup2(&(MuxWriteResults){ .chip = chip, .entries = entries },
                     sizeof(MuxWriteResults));
}

void mux_write_results_free(MuxWriteResults *results)
{
    if (results)
        g_free(results->entries);
    g_free(results);
}

static void append_bits(GString *text, const MuxChip *chip, size_t index, uint32_t bits)
{
    const char *separator = (bits & (bits - 1)) ? "bits " : "bit ";
    for (int bit = MUX_MAX_WIDTH - 1; bit >= 0; bit--) {
        if (bits >> bit & 1) {
            g_string_append_printf(text, "%s%d", separator, bit);
            separator = ", ";
        }
    }
    index = mux_chip_map_live_to_written_register(chip, index);
    const MuxRegister *reg = &chip->registers[index];
    separator = " (";
    for (size_t i = 0; i < reg->n_fields; i++) {
        if (mux_field_get_mask(reg->fields[i], index) & bits) {
            g_string_append_printf(text, "%s%s", separator, reg->fields[i]->id);
            separator = ", ";
        }
    }
    g_string_append_c(text, ')');
}

bool mux_write_results_check_read_back(const MuxWriteResults *results, const char *name,
                                       GError **error)
{
    g_return_val_if_fail(results && name, false);
    const MuxChip *chip = results->chip;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < chip->n_registers; i++) {
        const RegisterResult *entry = &results->entries[i];
        if (entry->result != DIFFERS)
            continue;
        g_autofree char *place = mux_chip_format_register_name(chip, i);
        const int digits = (chip->registers[i].width + 7) / 8 * 2;
        g_string_append_printf(text, "%s%s reads back 0x%0*x, not 0x%0*x: ", text->len ? "; " : "",
                               place, digits, entry->read, digits, entry->planned);
        append_bits(text, chip, i, (entry->read ^ entry->tried) & get_mask_of_field_bits(chip, i));
    }
    return !text->len || mux_fail(error, MUX_ERROR_MISMATCH,
                                  "Mismatch on the %s: %s\n"
                                  "Check that the right chip is at that address. Also check its "
                                  "supply, and that no other controller writes to it.",
                                  name, text->str);
}

/* Appends the numbers of the registers whose result is `result`. Returns how many there are. */
static size_t list_registers(GString *list, const MuxWriteResults *results, Result result)
{
    const MuxChip *chip = results->chip;
    size_t count = 0;
    for (size_t i = 0; i < chip->n_registers; i++) {
        if (results->entries[i].result != result || chip->registers[i].kind == MUX_REGISTER_LIVE)
            continue;
        g_autofree char *number = mux_chip_format_register_number(chip, i);
        g_string_append_printf(list, "%s %s", count++ ? "," : "", number);
    }
    return count;
}

/* Returns the result of the commit. That is the worst result among the live registers, which the
 * commit writes. */
static Result get_commit_result(const MuxWriteResults *results)
{
    static const Result worst_first[] = { DIFFERS, UNKNOWN,     NOT_WRITTEN,
                                          HALFWAY, UNCONFIRMED, WRITTEN };
    for (size_t n = 0; n < G_N_ELEMENTS(worst_first); n++)
        for (size_t i = 0; i < results->chip->n_registers; i++)
            if (results->entries[i].result == worst_first[n] &&
                results->chip->registers[i].kind == MUX_REGISTER_LIVE)
                return worst_first[n];
    return UNPLANNED;
}

bool mux_write_results_describe(const MuxWriteResults *results, const char *name, GString *text)
{
    static const char *const words[N_RESULTS] = {
        [WRITTEN] = "written", [HALFWAY] = "left halfway",    [DIFFERS] = "not taken",
        [UNKNOWN] = "unknown", [UNCONFIRMED] = "unconfirmed", [NOT_WRITTEN] = "not written",
    };
    g_return_val_if_fail(results && name && text, false);
    bool reached = false, any = false;
    g_string_append_printf(text, "\n%s", name);
    for (Result result = WRITTEN; result < N_RESULTS; result++) {
        g_autoptr(GString) list = g_string_new(NULL);
        const size_t count = list_registers(list, results, result);
        if (!count)
            continue;
        g_string_append_printf(text, "%s %s%s%s %s", any ? ";" : ":", results->chip->register_noun,
                               count > 1 ? "s" : "", list->str, words[result]);
        any = true;
        reached = reached || result != NOT_WRITTEN;
    }
    const Result commit = get_commit_result(results);
    if (commit != UNPLANNED)
        g_string_append_printf(text, "%s commit %s", any ? ";" : ":", words[commit]);
    g_string_append(text, any || commit != UNPLANNED ? "." : ": needed no write.");
    return reached || (commit != UNPLANNED && commit != NOT_WRITTEN);
}
