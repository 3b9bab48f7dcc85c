/* Reads a range of cells for a dump. The chip may be a memory, a chip with no description, or a
 * chip with one. */
#include "bench/calls/cells.h"
#include "bench/calls/handlers.h"
#include "bench/calls/read.h"
#include "bench/calls/select.h"
#include "bench/parts/traffic.h"
#include "chip/observe.h"

#define BURST_LENGTH 16
#define REGISTERS_IN_BATCH 256

static bool dump_memory(MuxCall *call, const MuxDevice *device, MuxDump *dump, GError **error)
{
    MuxCellAccess access = { .call = call, .device = device };
    g_autofree uint8_t *bytes = g_malloc(dump->range.count);
    if (!mux_cell_access_read_in_chunks(&access, dump->range, MUX_STAGE_READING, bytes, error))
        return false;
    for (size_t i = 0; i < dump->range.count; i++)
        dump->cells[i] = (MuxDumpCell){ .mark = MUX_CELL_READ, .value = bytes[i] };
    return true;
}

/* Returns the cell of `dump` for the register `index`, or NULL if the dump does not cover that
 * register. */
static MuxDumpCell *find_cell(const MuxDump *dump, const MuxChip *chip, size_t index)
{
    uint32_t cell = 0;
    const bool is_in_dump = mux_dump_find_cell(chip, index, &cell) && cell >= dump->range.first &&
                            cell - dump->range.first < dump->range.count;
    return is_in_dump ? &dump->cells[cell - dump->range.first] : NULL;
}

static void store_read_value_in_dump(const MuxAccess *access, const MuxState *state, void *data)
{
    MuxDumpCell *cell = access->kind == MUX_ACCESS_READ && access->certain
                            ? find_cell(data, mux_state_get_chip(state), access->index)
                            : NULL;
    if (cell)
        *cell = (MuxDumpCell){ .mark = MUX_CELL_READ, .value = access->value };
}

/* Whether the NACK in `txn` only means that this one register cannot be read. The other possible
 * meaning is that no chip is at the address. */
static bool is_register_nacked(const MuxTxn *txn, bool has_answered)
{
    const MuxMessage *first = &txn->messages[0];
    const bool refused_number = !first->read && first->address_ack == MUX_ACK_YES &&
                                memchr(first->acks, MUX_ACK_NO, first->length);
    return txn->outcome == MUX_OUTCOME_NACK && txn->messages[txn->n_messages - 1].read &&
           (refused_number || has_answered);
}

/* Runs all reads in `batch`, even if some get a NACK. The exception is a NACK before any read has
 * succeeded (`has_answered`), which stops the batch. Such a chip may be write-only, and would take
 * each register number as a setting. */
static bool run_reads_despite_nacks(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                    bool *has_answered, GError **error)
{
    for (size_t next = 0; next < batch->len;) {
        g_autoptr(GPtrArray) rest = g_ptr_array_new();
        for (size_t i = next; i < batch->len; i++)
            g_ptr_array_add(rest, batch->pdata[i]);
        g_autoptr(GError) cause = NULL;
        if (mux_call_read_and_detect_power_loss(call, device, rest, &cause)) {
            *has_answered = true;
            return true;
        }
        const bool is_nack = g_error_matches(cause, MUX_ERROR, MUX_ERROR_SILENT) ||
                             g_error_matches(cause, MUX_ERROR, MUX_ERROR_REFUSED);
        bool goes_on = is_nack && mux_batch_find_failed(rest);
        const size_t start = next;
        for (; next < batch->len; next++) {
            if (!goes_on)
                break;
            const MuxTxn *txn = batch->pdata[next];
            if (txn->outcome == MUX_OUTCOME_PENDING)
                break;
            *has_answered |= txn->outcome == MUX_OUTCOME_DONE && txn->n_messages > 1;
            goes_on = txn->outcome == MUX_OUTCOME_DONE || is_register_nacked(txn, *has_answered);
        }
        if (!goes_on || next == start) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return false;
        }
    }
    return true;
}

static bool dump_described_registers(MuxCall *call, const MuxDevice *device, MuxDump *dump,
                                     GError **error)
{
    const MuxChip *chip = device->chip;
    g_autofree bool *flags = g_new0(bool, chip->n_registers);
    for (size_t i = 0; i < chip->n_registers; i++) {
        MuxDumpCell *cell = find_cell(dump, chip, i);
        flags[i] = cell && !chip->registers[i].clears_on_read;
        if (cell)
            cell->mark = flags[i] ? MUX_CELL_REFUSED : MUX_CELL_CLEARS;
    }
    g_autoptr(GPtrArray) batch = mux_batch_new();
    mux_plan_read_marked_registers(chip, device->path.address, flags, batch);
    bool has_answered = false;
    if (!run_reads_despite_nacks(call, device, batch, &has_answered, error))
        return false;
    g_autoptr(MuxState) scratch = mux_state_copy(device->state);
    for (size_t i = 0; i < batch->len; i++)
        mux_observe(scratch, device->path.address, batch->pdata[i], store_read_value_in_dump, dump);
    return true;
}

/* Returns the transactions that read `count` plain registers, starting at the register `first`.
 * Each transaction reads up to `length` registers. Unref the result. */
static GPtrArray *plan_plain_register_reads(const MuxDevice *device, uint32_t first, uint32_t count,
                                            uint32_t length)
{
    GPtrArray *batch = mux_batch_new();
    for (uint32_t done = 0; done < count; done += length) {
        mux_plan_read_range(device->chip, device->path.address, first + done, 1, false, batch);
        const MuxTxn *txn = batch->pdata[batch->len - 1];
        MuxMessage *read = &txn->messages[txn->n_messages - 1];
        mux_message_resize(read, read->length * MIN(length, count - done));
    }
    return batch;
}

/* Fills `cells` from the results of plan_plain_register_reads. */
static void store_plain_register_reads(const GPtrArray *batch, size_t width, MuxDumpCell *cells)
{
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        const MuxMessage *read = &txn->messages[txn->n_messages - 1];
        const bool was_read = txn->outcome == MUX_OUTCOME_DONE;
        for (size_t offset = 0; offset < read->length; offset += width, cells++) {
            cells->mark = was_read ? MUX_CELL_READ : MUX_CELL_REFUSED;
            if (was_read) {
                for (size_t k = 0; k < width; k++)
                    cells->value = cells->value << 8 | read->data[offset + k];
            }
        }
    }
}

static bool dump_plain_registers(MuxCall *call, const MuxDevice *device, MuxDump *dump,
                                 GError **error)
{
    const MuxCellRange range = dump->range;
    const uint32_t length = call->request->dump.in_bursts ? BURST_LENGTH : 1;
    bool has_answered = false;
    for (uint32_t done = 0; done < range.count; done += REGISTERS_IN_BATCH) {
        const uint32_t count = MIN(range.count - done, REGISTERS_IN_BATCH);
        g_autoptr(GPtrArray) batch =
            plan_plain_register_reads(device, range.first + done, count, length);
        if (!run_reads_despite_nacks(call, device, batch, &has_answered, error))
            return false;
        store_plain_register_reads(batch, dump->value_bits / 8u, dump->cells + done);
        mux_call_report_progress(call, MUX_STAGE_READING, done + count, range.count);
    }
    return true;
}

static uint8_t find_widest_register_bits(const MuxChip *chip)
{
    uint8_t bits = 8;
    uint32_t cell = 0;
    for (size_t i = 0; i < chip->n_registers; i++)
        if (mux_dump_find_cell(chip, i, &cell))
            bits = MAX(bits, chip->registers[i].width);
    return bits;
}

bool mux_handle_dump(MuxCall *call, GError **error)
{
    const MuxDumpRequest *request = &call->request->dump;
    MuxCellRange range = request->range;
    const MuxDevice *device = mux_call_find_or_add_device(call, request->device, error);
    if (!device || !mux_dump_resolve_cell_range(device->chip, &range, error))
        return false;
    const MuxChip *chip = device->chip;
    g_autoptr(MuxDump) dump = mux_dump_new(range, find_widest_register_bits(chip));
    const bool done = chip->memory     ? dump_memory(call, device, dump, error)
                      : chip->is_plain ? dump_plain_registers(call, device, dump, error)
                                       : dump_described_registers(call, device, dump, error);
    if (done)
        call->reply->dump = g_steal_pointer(&dump);
    return done;
}
