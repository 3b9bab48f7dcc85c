/* After a write, a memory is busy and does not acknowledge its address. So the next transaction is
 * simply repeated until it is acknowledged. That needs no extra USB round trip, and no empty write,
 * which some adapters cannot send. Each failed attempt costs time on the bus, so the first attempt
 * waits for as long as earlier writes took. */
#include "bench/calls/cells.h"

#include "bench/calls/select.h"
#include "bench/calls/wire.h"
#include "chip/memory.h"

/* A read never crosses a multiple of this size, because the memory may have another I²C address for
 * the next block. */
#define READ_BLOCK 256
#define POLL_INTERVAL_US 250
#define SOONER_US 25
/* Wait up to this many times the datasheet's write time. Old memories are twice as slow as new
 * ones, and a low supply voltage slows any memory. */
#define PATIENCE_FACTOR 10
#define LEAST_PATIENCE_US 50000

void mux_call_report_progress(const MuxCall *call, MuxStage stage, uint32_t done, uint32_t total)
{
    const MuxBenchClient *client = &call->host->caller->bench.client;
    if (client->progress)
        client->progress((MuxProgress){ .stage = stage, .done = done, .total = total },
                         client->data);
}

static bool was_data_nacked(const MuxTxn *txn)
{
    const MuxMessage *first = &txn->messages[0];
    return txn->outcome == MUX_OUTCOME_NACK && first->address_ack == MUX_ACK_YES;
}

static bool was_address_nacked(const MuxTxn *txn)
{
    return txn->outcome == MUX_OUTCOME_NACK && !was_data_nacked(txn);
}

static bool is_write(const MuxTxn *txn)
{
    return !txn->messages[txn->n_messages - 1].read;
}

/* Sends a copy of `txn` once, and returns that copy with its results. Free it. */
static MuxTxn *send_copy_of_txn_once(const MuxCellAccess *access, const MuxTxn *txn, GError **error)
{
    g_autoptr(GPtrArray) batch = mux_batch_new();
    g_ptr_array_add(batch, mux_txn_copy_without_results(txn));
    if (is_write(txn))
        mux_call_write(access->call, access->device, batch, error);
    else
        mux_call_select_segment_and_read(access->call, access->device, batch, error);
    return g_ptr_array_steal_index(batch, 0);
}

static void wait_until(int64_t time_us)
{
    const int64_t left_us = time_us - g_get_monotonic_time();
    if (left_us > 0)
        g_usleep((gulong)left_us);
}

static void adjust_expected_busy_time(MuxCellAccess *access, bool was_nacked, int64_t ready_us)
{
    const int64_t write_us = access->device->chip->memory->write_us;
    if (!access->busy_us)
        access->busy_us = MIN(ready_us - access->written_us, write_us);
    else if (was_nacked)
        access->busy_us += POLL_INTERVAL_US;
    else
        access->busy_us = MAX(access->busy_us - SOONER_US, 1);
}

/* Sends `txn` until the memory answers or the time is up. Returns the last attempt with its
 * results. Free it. */
static MuxTxn *retry_until_answered(MuxCellAccess *access, const MuxTxn *txn, GError **error)
{
    const int64_t write_us = access->device->chip->memory->write_us;
    const int64_t deadline_us =
        access->written_us + MAX(PATIENCE_FACTOR * write_us, LEAST_PATIENCE_US);
    wait_until(access->written_us + access->busy_us);
    for (bool was_nacked = false;; was_nacked = true) {
        const int64_t start_us = g_get_monotonic_time();
        MuxTxn *attempt = send_copy_of_txn_once(access, txn, error);
        if (!was_address_nacked(attempt) || start_us > deadline_us) {
            adjust_expected_busy_time(access, was_nacked, start_us);
            return attempt;
        }
        mux_txn_free(attempt);
        g_clear_error(error);
        wait_until(start_us + POLL_INTERVAL_US);
    }
}

/* Gives the error `cause` a better message if the NACK has a special meaning for a memory. */
static void explain_nack(const MuxCellAccess *access, const MuxTxn *txn, GError **cause)
{
    g_autofree char *name = mux_device_describe(access->device);
    const uint8_t address = txn->messages[0].address;
    GError *better = NULL;
    if (was_data_nacked(txn) && is_write(txn))
        mux_fail(&better, MUX_ERROR_MISMATCH,
                 "The %s did not acknowledge the data, so it seems to be write-protected\n"
                 "Check its write-protect pin.",
                 name);
    else if (was_address_nacked(txn) && access->written_us)
        mux_fail(&better, MUX_ERROR_SILENT,
                 "The %s did not answer again after a write\nCheck its supply and wiring, and try "
                 "again.",
                 name);
    else if (was_address_nacked(txn) && access->has_answered &&
             address != access->device->path.address)
        mux_fail(
            &better, MUX_ERROR_MISMATCH,
            "The %s does not answer at 0x%02x, so it seems to be a smaller part, with less memory\n"
            "Read the part number on the chip, and use that as the chip type.",
            name, address);
    if (better) {
        g_clear_error(cause);
        *cause = better;
    }
}

bool mux_cell_access_send(MuxCellAccess *access, const MuxTxn *txn, uint8_t *answer, GError **error)
{
    GError *cause = NULL;
    g_autoptr(MuxTxn) result = access->written_us ? retry_until_answered(access, txn, &cause)
                                                  : send_copy_of_txn_once(access, txn, &cause);
    if (cause) {
        explain_nack(access, result, &cause);
        g_propagate_error(error, cause);
        return false;
    }
    access->has_answered = true;
    access->written_us = is_write(txn) ? g_get_monotonic_time() : 0;
    const MuxMessage *last = &result->messages[result->n_messages - 1];
    if (answer)
        memcpy(answer, last->data, last->length);
    return true;
}

bool mux_cell_access_read(MuxCellAccess *access, MuxCellRange range, uint8_t *out, GError **error)
{
    const MuxDevice *device = access->device;
    g_autoptr(MuxTxn) txn =
        mux_memory_new_read(device->chip->memory, device->path.address, range.first, range.count);
    return mux_cell_access_send(access, txn, out, error);
}

bool mux_cell_access_read_in_chunks(MuxCellAccess *access, MuxCellRange range, MuxStage stage,
                                    uint8_t *out, GError **error)
{
    const MuxBus *bus = access->call->host->bus;
    const uint32_t most_read = bus && bus->most_read ? bus->most_read : READ_BLOCK;
    for (uint32_t done = 0; done < range.count;) {
        const uint32_t first = range.first + done;
        const uint32_t left_in_block = MIN(range.count - done, READ_BLOCK - first % READ_BLOCK);
        const MuxCellRange block = { .first = first, .count = MIN(left_in_block, most_read) };
        if (!mux_cell_access_read(access, block, out + done, error))
            return false;
        done += block.count;
        mux_call_report_progress(access->call, stage, done, range.count);
    }
    return true;
}

bool mux_cell_access_write(MuxCellAccess *access, MuxCellRange range, const uint8_t *data,
                           GError **error)
{
    const MuxDevice *device = access->device;
    g_autoptr(MuxTxn) txn = mux_memory_new_write(device->chip->memory, device->path.address,
                                                 range.first, data, range.count);
    return mux_cell_access_send(access, txn, NULL, error);
}
