#include "bench/calls/wire.h"

#include "base/words.h"
#include "bench/calls/follow-pins.h"
#include "bench/calls/held-line.h"
#include "bench/calls/stretchers.h"
#include "bench/nack.h"
#include "bench/parts/traffic.h"
#include "bench/track.h"
#include "chip/explain.h"
#include "chip/observe.h"
#include "chip/simulate.h"

static const MuxDevice *find_slowest_device(const MuxCall *call)
{
    const MuxDevice *slowest = NULL;
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        if (!slowest || device->chip->max_hz < slowest->chip->max_hz)
            slowest = device;
    }
    return slowest;
}

static void warn_of_speed_limit(MuxCall *call, const MuxDevice *slowest)
{
    MuxHost *host = call->host;
    const MuxBus *bus = host->bus;
    g_autofree char *name = mux_device_describe(slowest);
    g_autofree char *limit = mux_format_speed(slowest->chip->max_hz);
    g_autofree char *clock = mux_format_speed(bus->clock_hz);
    g_autofree char *remedy =
        call->board->name || g_ptr_array_find(call->named, slowest, NULL)
            ? g_strdup("")
            : g_strconcat("\n"
                          "If that chip has gone, remove it: muxctl devices remove ",
                          slowest->name, NULL);
    if (!bus->clock_is_fixed)
        mux_host_notify(host, "The bus is limited to %s, the top speed of the %s%s", limit, name,
                        remedy);
    else if (bus->clock_hz)
        mux_host_notify(host,
                        "Warning: the %s allows a clock of at most %s, but %s runs at %s\n"
                        "muxbench cannot set this adapter's clock. Lower the clock in the "
                        "adapter's driver, or use another adapter.",
                        name, limit, bus->id, clock);
    else
        mux_host_notify(host,
                        "Warning: the %s allows a clock of at most %s, but muxbench can neither "
                        "read nor set the clock of %s",
                        name, limit, bus->id);
}

/* If a slow device forces a lower bus speed, tells the client. Each client is told only once. */
static void warn_of_slowest_device_once(MuxCall *call)
{
    const MuxBus *bus = call->host->bus;
    const MuxDevice *slowest = find_slowest_device(call);
    const uint32_t fixed_hz = bus->clock_hz ? bus->clock_hz : UINT32_MAX;
    const uint32_t unlimited_hz = bus->clock_is_fixed ? fixed_hz : call->hz;
    const uint32_t limit_hz =
        slowest && slowest->chip->max_hz < unlimited_hz ? slowest->chip->max_hz : 0;
    if (limit_hz && limit_hz != call->host->caller->told_hz)
        warn_of_speed_limit(call, slowest);
    if (!call->host->is_quiet)
        call->host->caller->told_hz = limit_hz;
}

bool mux_call_set_speed(MuxCall *call, GError **error)
{
    MuxHost *host = call->host;
    const MuxDevice *slowest = find_slowest_device(call);
    const uint32_t hz = slowest ? MIN(call->hz, slowest->chip->max_hz) : call->hz;
    if (hz != host->set_hz && !mux_bus_set_speed(host->bus, hz, error))
        return false;
    host->set_hz = hz;
    mux_host_pass_on_bus_notices(host);
    return true;
}

bool mux_call_set_speed_for_slowest_device(MuxCall *call, GError **error)
{
    warn_of_slowest_device_once(call);
    return mux_call_set_speed(call, error);
}

GPtrArray *mux_list_raised_flags(const MuxState *state)
{
    const MuxChip *chip = mux_state_get_chip(state);
    GPtrArray *flags = g_ptr_array_new();
    for (size_t i = 0; i < chip->n_status_fields; i++) {
        MuxField *field = &chip->status_fields[i];
        if (!field->placed || !field->latched ||
            !chip->registers[field->bits[0].index].clears_on_read)
            continue;
        const MuxValue *value = mux_state_get_value(state, field);
        if (value && value != field->normal)
            g_ptr_array_add(flags, field);
    }
    return flags;
}

typedef struct {
    MuxCall *call;
    const MuxSending *sending;
} BatchRun;

static void on_txn_finished(const MuxTxn *txn, const MuxSegment *via, void *data)
{
    const BatchRun *run = data;
    const MuxMessage *first = &txn->messages[0];
    if (txn->stretched && first->address_ack != MUX_ACK_NO)
        mux_call_record_clock_stretching(run->call,
                                         &(MuxPath){ .via = *via, .address = first->address });
    if (run->sending->ran)
        run->sending->ran(txn, run->sending->data);
}

static bool read_shows_raised_flag(const MuxCall *call, const MuxTxn *txn)
{
    for (size_t i = 0; i < call->devices->len; i++) {
        const MuxDevice *device = call->devices->pdata[i];
        if (!device->chip->n_status_fields ||
            !mux_txn_has_message_for_address(txn, device->path.address))
            continue;
        g_autoptr(GPtrArray) flags = mux_list_raised_flags(device->state);
        if (flags->len)
            return true;
    }
    return false;
}

static void on_log_entry(const MuxEntry *entry, void *data)
{
    const BatchRun *run = data;
    MuxEntry grouped = *entry;
    grouped.group = run->call->group;
    grouped.title = run->call->title;
    mux_host_notify_entry(run->call->host, &grouped);
    if (run->sending->logged)
        run->sending->logged(&grouped, run->sending->data);
    run->call->last_end_ns = entry->time_ns + entry->txn->duration_ns;
    mux_call_update_pins_and_chips(run->call);
    /* This read found a raised flag, and cleared it in the chip. Send the state to the clients now.
     * Otherwise the next read would overwrite the flag before any client had seen it. */
    if (read_shows_raised_flag(run->call, entry->txn))
        mux_host_publish_changes(run->call->host);
}

static void on_notice(const char *text, void *data)
{
    const BatchRun *run = data;
    mux_host_notify(run->call->host, "%s", text);
}

bool mux_call_send(MuxCall *call, GPtrArray *batch, const MuxSending *sending, GError **error)
{
    if (!mux_call_set_speed_for_slowest_device(call, error))
        return false;
    for (size_t i = 0; i < batch->len; i++)
        mux_call_set_txn_clock_stretch_flag(call, &sending->via, batch->pdata[i]);
    BatchRun run = { .call = call, .sending = sending };
    const MuxTraffic traffic = { .bus = call->host->bus,
                                 .knowledge = call->knowledge,
                                 .devices = call->devices,
                                 .via = sending->via,
                                 .kind = sending->kind,
                                 .cancellable = sending->cancellable,
                                 .ran = on_txn_finished,
                                 .log = on_log_entry,
                                 .notice = on_notice,
                                 .data = &run };
    mux_call_record_active_channels(call);
    if (!mux_traffic_run(&traffic, batch, error)) {
        mux_call_record_interrupted_selection(call, batch, &sending->via);
        if (error)
            mux_call_explain_held_line(call, &(*error)->message);
        return false;
    }
    mux_call_record_that_lines_are_free(call);
    const MuxTxn *failed = mux_batch_find_failed(batch);
    if (!failed || sending->kind == MUX_ENTRY_SCAN)
        return true;
    mux_nack_explain(failed, &sending->via, call->devices, error);
    return false;
}

bool mux_call_check_writes_cannot_harm_listed_chip(MuxCall *call, const MuxDevice *device,
                                                   const GPtrArray *batch, GError **error)
{
    g_autoptr(MuxDevice) other = mux_call_find_other_chip_listed_at_path(call, device);
    if (!other)
        return true;
    for (size_t i = 0; i < batch->len; i++) {
        const uint8_t address = device->path.address;
        g_autofree char *why = mux_explain_prohibited(other->state, address, batch->pdata[i]);
        g_autofree char *name = why ? mux_device_describe(other) : NULL;
        if (why)
            return mux_fail(error, MUX_ERROR_INPUT,
                            "These bytes for the %s would harm the %s, which was last used at that "
                            "address: %s\n"
                            "Check the address. If the chip was swapped, remove the old device "
                            "first: muxctl devices remove %s",
                            device->chip->name, name, why, other->name);
        mux_observe_assuming_all_acks(other->state, address, batch->pdata[i], NULL, NULL);
    }
    return true;
}

bool mux_call_prepare_to_send_to_device(MuxCall *call, const MuxDevice *device,
                                        const GPtrArray *batch, GError **error)
{
    MuxBus *bus = call->host->bus;
    if (bus->class->expect_chip && !call->is_dry_run && !call->is_poll) {
        bus->class->expect_chip(bus, mux_chip_get_id_with_parameters(device->chip), &device->path);
        mux_host_pass_on_bus_notices(call->host);
    }
    g_autoptr(MuxDevice) other =
        batch ? mux_call_find_other_chip_listed_at_path(call, device) : NULL;
    return !other ||
           mux_knowledge_invalidate_device_file_before_batch(call->knowledge, other, batch, error);
}

static bool send_to_device(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                           GCancellable *cancellable, GError **error)
{
    const MuxSending sending = { .via = device->path.via,
                                 .kind = call->is_poll ? MUX_ENTRY_POLL : MUX_ENTRY_COMMAND,
                                 .cancellable = cancellable };
    return mux_call_prepare_to_send_to_device(call, device, batch, error) &&
           mux_call_send(call, batch, &sending, error);
}

static bool is_write_of_data(const MuxTxn *txn)
{
    return txn->n_messages == 1 && !txn->messages[0].read && txn->messages[0].length;
}

bool mux_call_write(MuxCall *call, const MuxDevice *device, GPtrArray *batch, GError **error)
{
    if (!batch->len)
        return true;
    if (!mux_check_device_is_not_off_or_in_reset(device, error) ||
        !mux_call_check_writes_cannot_harm_listed_chip(call, device, batch, error))
        return false;
    bool done = true;
    if (call->is_dry_run) {
        mux_knowledge_apply_dry_run(call->knowledge, device, batch);
        call->has_pretended = true;
        mux_call_update_pins_and_chips(call);
    } else {
        done = send_to_device(call, device, batch, NULL, error);
    }
    for (size_t i = 0; i < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        if (is_write_of_data(txn) && call->reply->batch)
            g_ptr_array_add(call->reply->batch, mux_txn_copy(txn));
        if (is_write_of_data(txn) && call->reply->operations)
            mux_call_add_operation(
                call, (MuxOperation){ .kind = MUX_OPERATION_WRITE, .txn = mux_txn_copy(txn) });
    }
    return done;
}

/* Whether a different type of chip is at the device's path, on the simulated board or in the device
 * list. A dry run must not read from that other chip. */
static bool is_another_chip_at_device_path(MuxCall *call, const MuxDevice *device)
{
    if (!call->host->bus->class->list_chips) {
        g_autoptr(MuxDevice) other = mux_call_find_other_chip_listed_at_path(call, device);
        return other != NULL;
    }
    g_autoptr(GArray) chips = mux_host_list_simulated_chips(call->host);
    for (size_t i = 0; i < chips->len; i++) {
        const MuxBusChip *there = &g_array_index(chips, MuxBusChip, i);
        if (mux_path_equal(&there->path, &device->path))
            return !g_str_equal(there->chip, mux_chip_get_id_with_parameters(device->chip));
    }
    return true;
}

/* If the chip has never answered a read, makes the batch stop when its first read gets a NACK. The
 * chip may be write-only, and would then take each further register number as a setting. */
static void stop_batch_if_first_read_fails(GPtrArray *batch)
{
    for (size_t i = 0; i + 1 < batch->len; i++) {
        const MuxTxn *txn = batch->pdata[i];
        MuxTxn *next = batch->pdata[i + 1];
        if (txn->messages[txn->n_messages - 1].read) {
            next->gated = true;
            return;
        }
    }
}

/* Fills in the read transactions from the chip's known state, without using the bus. A dry run
 * needs these answers to plan the same writes as a real run. */
static void fill_read_results_from_known_state(const MuxDevice *device, GPtrArray *batch)
{
    g_autoptr(MuxState) chip = mux_state_copy(device->state);
    g_autoptr(GHashTable) inputs = mux_labels_new();
    for (size_t i = 0; i < batch->len; i++) {
        MuxTxn *txn = batch->pdata[i];
        for (size_t m = 0; m < txn->n_messages; m++) {
            MuxMessage *message = &txn->messages[m];
            mux_simulate_message(chip, inputs, message);
            message->address_ack = MUX_ACK_YES;
            if (message->length)
                memset(message->acks, MUX_ACK_YES, message->length);
        }
        mux_txn_set_outcome_from_acks(txn);
        mux_observe(device->state, device->path.address, txn, NULL, NULL);
    }
}

bool mux_call_read_on_selected_segment(MuxCall *call, const MuxDevice *device, GPtrArray *batch,
                                       GError **error)
{
    /* A dry run cannot read a chip that has register pages. Selecting a page needs a write, and a
     * dry run writes nothing. */
    const bool is_left_out = call->is_dry_run && (call->has_pretended || device->chip->has_pages ||
                                                  is_another_chip_at_device_path(call, device));
    if (batch->len && !mux_check_device_is_not_off_or_in_reset(device, error))
        return false;
    if (is_left_out && call->reply->operations) {
        fill_read_results_from_known_state(device, batch);
        mux_call_update_pins_and_chips(call);
    }
    if (!batch->len || is_left_out)
        return true;
    if (!mux_knowledge_device_answers_reads(call->knowledge, device))
        stop_batch_if_first_read_fails(batch);
    return mux_call_check_writes_cannot_harm_listed_chip(call, device, batch, error) &&
           send_to_device(call, device, batch, mux_call_get_cancellable(call), error);
}
