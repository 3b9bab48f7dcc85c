#include "bench/parts/traffic.h"

/* A batch is sent in slices of about this duration, so that the log and the stored state stay
 * current. */
#define SLICE_US 30000
#define ROUND_TRIP_US 1000

static void pass_on_bus_notices(const MuxTraffic *traffic)
{
    for (char *text; (text = mux_bus_take_notice(traffic->bus)); g_free(text))
        traffic->notice(text, traffic->data);
}

static void update_states_from_sent_transactions(const MuxTraffic *traffic, const GPtrArray *slice,
                                                 const GError *fault)
{
    g_autofree char *cause =
        fault ? g_strndup(fault->message, strcspn(fault->message, "\n")) : NULL;
    for (size_t i = 0; i < slice->len; i++) {
        const MuxTxn *txn = slice->pdata[i];
        if (txn->outcome == MUX_OUTCOME_PENDING)
            continue;
        const MuxEntry entry = { .kind = traffic->kind,
                                 .time_ns = txn->time_ns,
                                 .txn = txn,
                                 .note = txn->outcome == MUX_OUTCOME_FAULT ? cause : NULL,
                                 .via = traffic->via };
        traffic->ran(txn, &traffic->via, traffic->data);
        mux_knowledge_update_from_entry(traffic->knowledge, traffic->devices, &entry, traffic->log,
                                        traffic->data);
    }
    g_autoptr(GError) error = NULL;
    if (mux_knowledge_store(traffic->knowledge, &error))
        return;
    g_autofree char *text = g_strconcat(
        "Warning: the sent values could not be saved, so the next run will not know them: ",
        error->message, NULL);
    traffic->notice(text, traffic->data);
}

static bool is_adapter_or_wiring_error(const GError *fault)
{
    return fault->domain == MUX_ERROR && fault->code != MUX_ERROR_WRITE &&
           fault->code != MUX_ERROR_INPUT;
}

static bool send_part_of_batch(const MuxTraffic *traffic, GPtrArray *slice, GError **error)
{
    /* Wait first, and mark the chips' stored states as unknown only afterwards. If the program
     * crashes during a long wait, the stored states are then still valid. */
    MuxTxn *first = slice->pdata[0];
    const uint32_t wait_us = first->wait_us;
    if (!mux_bus_pause(wait_us, traffic->cancellable, error))
        return false;
    g_autoptr(GError) fault = NULL;
    first->wait_us = 0;
    if (mux_knowledge_invalidate_files_before_batch(traffic->knowledge, traffic->devices, slice,
                                                    &traffic->via, &fault))
        mux_bus_run(traffic->bus, slice, traffic->cancellable, &fault);
    first->wait_us = wait_us;
    pass_on_bus_notices(traffic);
    update_states_from_sent_transactions(traffic, slice, fault);
    if (!fault)
        return true;
    if (is_adapter_or_wiring_error(fault))
        mux_knowledge_apply_event(traffic->knowledge, MUX_EVENT_BUS_FAULT, NULL, NULL);
    g_propagate_error(error, g_steal_pointer(&fault));
    return false;
}

uint64_t mux_traffic_estimate_us(const MuxBus *bus, const MuxTxn *txn)
{
    uint64_t bytes = 0;
    for (size_t m = 0; m < txn->n_messages; m++)
        bytes += 2 + txn->messages[m].length;
    const uint32_t hz = bus->clock_hz ? bus->clock_hz : MUX_SPEED_STANDARD;
    return 9 * bytes * G_USEC_PER_SEC / hz + (txn->gated ? ROUND_TRIP_US : 0) +
           (txn->wait_for_clock ? bytes * ROUND_TRIP_US : 0);
}

/* Returns the next transactions to send together, starting at the index `first`. The result is
 * empty if that transaction may run only after success, and an earlier one has failed. */
static GPtrArray *get_next_part_of_batch(const MuxBus *bus, const GPtrArray *batch, size_t first,
                                         bool has_failed)
{
    GPtrArray *slice = g_ptr_array_new();
    uint64_t us = 0;
    for (size_t i = first; i < batch->len; i++) {
        if (us >= SLICE_US)
            break;
        MuxTxn *txn = batch->pdata[i];
        const bool is_stopped_by_gate = txn->gated && has_failed;
        const bool starts_next_slice = txn->wait_us && slice->len;
        if (is_stopped_by_gate || starts_next_slice)
            break;
        us += mux_traffic_estimate_us(bus, txn);
        g_ptr_array_add(slice, txn);
    }
    return slice;
}

const MuxTxn *mux_batch_find_failed(const GPtrArray *batch)
{
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        if (txn->outcome != MUX_OUTCOME_DONE)
            return txn;
    }
    return NULL;
}

bool mux_traffic_run(const MuxTraffic *traffic, GPtrArray *batch, GError **error)
{
    for (size_t i = 0; i < batch->len; i++)
        if (!mux_bus_check_txn_is_supported(traffic->bus, batch->pdata[i], error))
            return false;
    if (traffic->bus->class->expect_segment)
        traffic->bus->class->expect_segment(traffic->bus, &traffic->via);
    bool has_failed = false;
    for (size_t next = 0; next < batch->len;) {
        g_autoptr(GPtrArray) slice = get_next_part_of_batch(traffic->bus, batch, next, has_failed);
        if (!slice->len)
            break;
        if (!send_part_of_batch(traffic, slice, error))
            return false;
        has_failed = has_failed || mux_batch_find_failed(slice);
        next += slice->len;
        const MuxTxn *last = batch->pdata[next - 1];
        if (last->outcome == MUX_OUTCOME_PENDING)
            break;
    }
    return true;
}
