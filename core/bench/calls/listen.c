/* The calls for listening and for checking the wiring. Both need the adapter in another mode, so
 * they close the bus while they work. */
#include "bench/calls/handlers.h"
#include "bench/calls/held-line.h"
#include "bench/calls/stretchers.h"
#include "bench/calls/wire.h"

typedef struct {
    MuxCall *call;
    MuxHostClient *client;
    /* a list of MuxDevice: copies of the devices, for decoding the heard traffic */
    GPtrArray *chips;
} Listening;

/* Waits until this client may use the bench again, and then reloads the listener's devices. That is
 * needed because other clients can make calls during listening, and such a call may have listed
 * another chip at a device's path. */
static void lock_bench_and_reload_devices(const Listening *listening)
{
    MuxCall *call = listening->call;
    mux_host_wait_for_turn_again(listening->client);
    g_ptr_array_set_size(call->devices, 0);
    for (size_t i = 0; i < listening->chips->len; i++) {
        const MuxDevice *chip = listening->chips->pdata[i];
        MuxDevice *device =
            mux_knowledge_get_or_create_device(call->knowledge, chip->chip, &chip->path);
        mux_inventory_apply_name_and_labels(call->host->inventory, device);
        g_ptr_array_add(call->devices, mux_device_ref(device));
    }
}

static void on_listening_started(void *data)
{
    const Listening *listening = data;
    lock_bench_and_reload_devices(listening);
    mux_host_notify(listening->call->host, "listening");
    mux_host_end_turn_on_bench(listening->call->host);
}

static void notify_entry(const MuxEntry *entry, void *host)
{
    mux_host_notify_entry(host, entry);
}

static void on_entry_heard(const MuxEntry *entry, void *data)
{
    const Listening *listening = data;
    MuxCall *call = listening->call;
    lock_bench_and_reload_devices(listening);
    mux_knowledge_update_from_entry(call->knowledge, call->devices, entry, notify_entry,
                                    call->host);
    mux_knowledge_store(call->knowledge, NULL);
    if (entry->kind == MUX_ENTRY_GAP || listening->client->bench.client.devices)
        mux_host_publish_changes(call->host);
    mux_host_end_turn_on_bench(call->host);
}

/* Opens the adapter as a controller again after listening, if it was open before (`was_open`). */
static void reopen_bus(MuxHost *host, bool was_open)
{
    g_autoptr(GError) error = NULL;
    if (was_open && !mux_host_open_bus(host, &error))
        mux_host_close(host, error);
}

static bool check_adapter_is_free(MuxHost *host, GError **error)
{
    if (mux_adapter_pins_get_held(&host->pins))
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "Listening cannot start, because %s would stop driving the pins that it holds\n"
            "Release them first, with muxctl pin --release.",
            host->id);
    /* If there is no adapter, or if it is listening, mux_host_open_bus always fails. It is called
     * here only so that it sets the right error message. */
    return (host->transport && !host->is_listening) || mux_host_open_bus(host, error);
}

static bool close_bus_and_listen(MuxCall *call, GError **error)
{
    MuxHost *host = call->host;
    g_autoptr(GPtrArray) chips = mux_devices_copy(call->devices);
    Listening listening = { .call = call, .client = host->caller, .chips = chips };
    GCancellable *cancellable = mux_call_get_cancellable(call);
    g_clear_pointer(&host->bus, mux_bus_free);
    host->is_listening = true;
    mux_host_publish_changes(host);
    mux_host_end_turn_on_bench(host);
    uint64_t spikes = 0;
    const MuxListenOptions options = { .limit_ms = call->request->listen.limit_ms,
                                       .glitch_ns = call->request->listen.glitch_ns,
                                       .started = on_listening_started,
                                       .spikes = &spikes };
    const bool done = mux_listen(host->transport->listen, host->id, options, on_entry_heard,
                                 &listening, cancellable, error);
    lock_bench_and_reload_devices(&listening);
    host->is_listening = false;
    if (spikes)
        mux_host_notify(host,
                        "%" G_GUINT64_FORMAT " spike%s ignored\n"
                        "If the clock is above 400 kHz, those may be real clock pulses: turn the "
                        "spike filter off.",
                        spikes, spikes == 1 ? " was" : "s were");
    return done;
}

static bool failed_before_listening(const GError *error)
{
    return g_error_matches(error, MUX_ERROR, MUX_ERROR_INPUT) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_WRITE) ||
           g_error_matches(error, MUX_ERROR, MUX_ERROR_ADAPTER);
}

bool mux_handle_listen(MuxCall *call, GError **error)
{
    MuxHost *host = call->host;
    if (!check_adapter_is_free(host, error) ||
        !mux_call_find_or_add_devices(call, call->request->listen.devices, error))
        return false;
    const bool was_open = host->bus != NULL;
    mux_call_record_active_channels(call);
    const bool done = mux_knowledge_invalidate_files_for_listening(call->knowledge, error) &&
                      close_bus_and_listen(call, error);
    if (!done)
        mux_call_explain_held_line(call, &(*error)->message);
    mux_knowledge_mark_listening_ended(call->knowledge, done || failed_before_listening(*error));
    g_autoptr(GError) unsaved = NULL;
    if (!mux_knowledge_store(call->knowledge, &unsaved))
        mux_host_notify(host,
                        "Warning: the settings that were seen while listening could not be saved, "
                        "so the next run will not know them: %s",
                        unsaved->message);
    mux_knowledge_apply_event(call->knowledge, MUX_EVENT_LISTENING, NULL, NULL);
    reopen_bus(host, was_open);
    return done;
}

static uint16_t list_wired_pins(const MuxBoard *board)
{
    uint16_t wired = 0;
    for (size_t i = 0; i < board->pins->len; i++) {
        const MuxBoardPin *pin = board->pins->pdata[i];
        if (!pin->expander)
            wired |= (uint16_t)(1U << pin->adapter_pin);
    }
    return wired;
}

bool mux_handle_check_wiring(MuxCall *call, GError **error)
{
    MuxHost *host = call->host;
    const bool holds_pins = mux_adapter_pins_get_held(&host->pins) != 0;
    if (!(holds_pins ? mux_host_open_bus(host, error) : check_adapter_is_free(host, error)))
        return false;
    const bool was_open = host->bus != NULL;
    /* If the adapter drives a pin, keep the bus open, because closing it would release the pin. */
    if (!holds_pins)
        g_clear_pointer(&host->bus, mux_bus_free);
    const MuxPinsInUse pins = { .holding_bus = host->bus,
                                .wired = list_wired_pins(mux_host_get_board(host)) };
    GPtrArray *checks = host->transport->doctor(host->id, host->catalog, pins);
    host->set_hz = MUX_SPEED_STANDARD;
    call->reply->checks = checks;
    for (size_t i = 0; i < checks->len; i++) {
        MuxCheck *check = checks->pdata[i];
        mux_call_explain_held_line(call, &check->detail);
        if (check->saw_clock)
            mux_call_replace_stretching_targets(call, check->stretched);
    }
    reopen_bus(host, was_open);
    return true;
}
