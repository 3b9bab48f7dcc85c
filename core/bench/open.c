/* Creates bench clients for an adapter that this process holds, and passes each request to its
 * handler. */
#include "bench/calls/follow-pins.h"
#include "bench/calls/handlers.h"
#include "bench/calls/wire.h"
#include "board/voltages.h"

/* Whether a request may still run when the open board's file has mistakes. */
typedef enum {
    NEEDS_SOUND_BOARD,
    /* if the board file has a mistake, use its last good version, so that the user can still turn
     * off a supply */
    NEEDS_LAST_BOARD,
    NEEDS_NO_BOARD,
} BoardNeed;

static const struct {
    bool (*handle)(MuxCall *call, GError **error);
    bool needs_bus;
    BoardNeed board_need;
} handlers[MUX_N_REQUESTS] = {
    /* Give no warning about a slow chip when the speed is only being set. The client's next request
     * may replace that chip, and the warning would then be wrong. */
    [MUX_REQUEST_CONFIGURE] = { .handle = mux_call_set_speed,
                                .needs_bus = true,
                                .board_need = NEEDS_NO_BOARD },
    [MUX_REQUEST_LIST] = { .handle = mux_handle_list_devices },
    [MUX_REQUEST_ADD] = { .handle = mux_handle_add_device, .needs_bus = true },
    [MUX_REQUEST_REMOVE] = { .handle = mux_handle_remove_device, .needs_bus = true },
    [MUX_REQUEST_FORGET] = { .handle = mux_handle_forget_devices_and_states, .needs_bus = true },
    [MUX_REQUEST_SET_LABELS] = { .handle = mux_handle_set_labels },
    [MUX_REQUEST_RESOLVE] = { .handle = mux_handle_find_devices },
    [MUX_REQUEST_RESOLVE_SEGMENT] = { .handle = mux_handle_find_devices },
    [MUX_REQUEST_READ] = { .handle = mux_handle_read, .needs_bus = true },
    [MUX_REQUEST_GET_FIELDS] = { .handle = mux_handle_get_fields, .needs_bus = true },
    [MUX_REQUEST_READ_STATUS] = { .handle = mux_handle_read_status, .needs_bus = true },
    [MUX_REQUEST_READ_SETTINGS] = { .handle = mux_handle_read_settings, .needs_bus = true },
    [MUX_REQUEST_APPLY] = { .handle = mux_handle_apply, .needs_bus = true },
    [MUX_REQUEST_UNDO] = { .handle = mux_handle_undo, .needs_bus = true },
    [MUX_REQUEST_RESET] = { .handle = mux_handle_reset, .needs_bus = true },
    [MUX_REQUEST_RESEND] = { .handle = mux_handle_resend, .needs_bus = true },
    [MUX_REQUEST_ACT] = { .handle = mux_handle_run_action, .needs_bus = true },
    [MUX_REQUEST_POWER_CYCLED] = { .handle = mux_handle_mark_all_power_cycled, .needs_bus = true },
    [MUX_REQUEST_RUN_SCRIPT] = { .handle = mux_handle_run_script, .needs_bus = true },
    [MUX_REQUEST_SCAN] = { .handle = mux_handle_scan, .needs_bus = true },
    [MUX_REQUEST_MARK] = { .handle = mux_handle_log_marker, .board_need = NEEDS_NO_BOARD },
    [MUX_REQUEST_CHECK_WIRING] = { .handle = mux_handle_check_wiring },
    [MUX_REQUEST_LISTEN] = { .handle = mux_handle_listen },
    [MUX_REQUEST_OPEN_BOARD] = { .handle = mux_handle_open_board, .board_need = NEEDS_NO_BOARD },
    [MUX_REQUEST_CLOSE_BOARD] = { .handle = mux_handle_close_board, .board_need = NEEDS_NO_BOARD },
    [MUX_REQUEST_GET_BOARD] = { .handle = mux_handle_get_board, .board_need = NEEDS_NO_BOARD },
    [MUX_REQUEST_READ_PINS] = { .handle = mux_handle_read_pins,
                                .needs_bus = true,
                                .board_need = NEEDS_LAST_BOARD },
    [MUX_REQUEST_SET_PINS] = { .handle = mux_handle_set_pins,
                               .needs_bus = true,
                               .board_need = NEEDS_LAST_BOARD },
    [MUX_REQUEST_RELEASE_PINS] = { .handle = mux_handle_release_pins,
                                   .board_need = NEEDS_NO_BOARD },
    [MUX_REQUEST_ROUTE] = { .handle = mux_handle_route, .needs_bus = true },
    [MUX_REQUEST_POWER_CYCLED_DEVICES] = { .handle = mux_handle_mark_devices_power_cycled,
                                           .needs_bus = true },
    [MUX_REQUEST_RUN_SEQUENCE] = { .handle = mux_handle_run_sequence, .needs_bus = true },
    [MUX_REQUEST_SAMPLE] = { .handle = mux_handle_sample, .needs_bus = true },
    [MUX_REQUEST_DUMP] = { .handle = mux_handle_dump, .needs_bus = true },
    [MUX_REQUEST_PROGRAM] = { .handle = mux_handle_program, .needs_bus = true },
};

/* Refuses most requests while the open board file has a mistake. Without that file, the bench would
 * have to guess which chip is where. */
static bool check_open_board_has_no_mistakes(const MuxHost *host, MuxRequestKind kind,
                                             GError **error)
{
    const GError *problem = mux_inventory_get_board_load_error(host->inventory);
    const BoardNeed need = handlers[kind].board_need;
    const bool is_met = need == NEEDS_NO_BOARD ||
                        (need == NEEDS_LAST_BOARD && mux_inventory_get_open_board(host->inventory));
    return !problem || is_met ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "%s\n"
                    "That board is open on %s. Fix the board file, open another with --board FILE, "
                    "or close it with muxctl board close.",
                    problem->message, host->id);
}

/* Warns if no bus voltage suits all chips. It warns only when a board is opened, a device is added
 * or the wiring is checked, so that the warning does not come with every change. `n_before` is the
 * number of devices before the call. */
static void warn_of_voltage_conflicts(MuxHost *host, MuxRequestKind kind, size_t n_before)
{
    const bool is_due = kind == MUX_REQUEST_OPEN_BOARD || kind == MUX_REQUEST_ADD ||
                        kind == MUX_REQUEST_CHECK_WIRING || host->published->len > n_before;
    if (!is_due)
        return;
    g_autoptr(GPtrArray) devices = mux_host_list_devices(host);
    g_autoptr(GArray) zones = mux_voltage_zones_list_for_devices(devices);
    for (guint i = 0; i < zones->len; i++) {
        const MuxVoltageZone *zone = &g_array_index(zones, MuxVoltageZone, i);
        if (!mux_voltage_zone_has_conflict(zone))
            continue;
        g_autofree char *conflict = mux_voltage_zone_describe(zone);
        g_autofree char *text = g_strconcat("Warning: ", conflict, NULL);
        mux_host_notify_once(host, text);
    }
}

static bool dispatch_request(MuxHost *host, const MuxRequest *request, MuxReply *reply,
                             GError **error)
{
    if (host->closed) {
        g_propagate_error(error, g_error_copy(host->closed));
        return false;
    }
    if (handlers[request->kind].needs_bus && !mux_host_open_bus(host, error))
        return false;
    MuxCall call;
    mux_call_begin(&call, host, request, reply);
    const size_t n_devices = call.devices->len;
    mux_call_load_pins_held_by_ended_program(&call);
    const bool done = check_open_board_has_no_mistakes(host, request->kind, error) &&
                      handlers[request->kind].handle(&call, error);
    const bool has_gone = g_error_matches(*error, MUX_ERROR, MUX_ERROR_GONE);
    if (has_gone && !call.is_dry_run)
        mux_call_record_released_pins(&call, false);
    const bool made_change = done && request->kind == MUX_REQUEST_APPLY && !call.is_dry_run;
    if (!made_change)
        g_clear_pointer(&host->recent_reads.text, g_free);
    mux_call_clear(&call);
    mux_host_publish_changes(host);
    if (done)
        warn_of_voltage_conflicts(host, request->kind, n_devices);
    reply->clock_hz = host->bus ? host->bus->clock_hz : 0;
    if (!host->closed && has_gone)
        mux_host_close(host, *error);
    return done;
}

static MuxHostClient *get_client(MuxBench *bench)
{
    return (MuxHostClient *)bench;
}

static bool call_host(MuxBench *bench, const MuxRequest *request, MuxReply *reply, GError **error)
{
    g_return_val_if_fail(request->kind < MUX_N_REQUESTS, false);
    MuxHostClient *client = get_client(bench);
    GError *failure = NULL;
    if (mux_host_wait_for_turn_on_bench(client, &failure)) {
        dispatch_request(client->host, request, reply, &failure);
        mux_host_end_turn_on_bench(client->host);
    }
    if (failure)
        g_propagate_error(error, failure);
    return !failure;
}

static void close_client(MuxBench *bench)
{
    mux_host_remove_client(get_client(bench));
}

static MuxBench *new_client_of_same_bench(MuxBench *bench, const MuxBenchClient *client);

static MuxBench *add_client(MuxHost *host, const char *label, const MuxBenchClient *client)
{
    static const MuxBenchClass class = { .call = call_host,
                                         .share = new_client_of_same_bench,
                                         .close = close_client };
    const MuxBench bench = { .class = &class,
                             .catalog = host->catalog,
                             .client = *client,
                             .info = { .id = g_strdup(host->id), .label = g_strdup(label) } };
    return &mux_host_add_client(host, &bench)->bench;
}

static MuxBench *new_client_of_same_bench(MuxBench *bench, const MuxBenchClient *client)
{
    return add_client(get_client(bench)->host, bench->info.label, client);
}

MuxBench *mux_bench_open(const MuxTransport *transport, MuxCatalog *catalog, const char *adapter,
                         const MuxBenchClient *client, GError **error)
{
    g_return_val_if_fail(transport && catalog && adapter && client, NULL);
    g_autofree char *id = NULL, *label = NULL;
    if (!transport->identify(adapter, &id, &label, error))
        return NULL;
    GError *failure = NULL;
    MuxBench *joined = transport->join ? transport->join(id, catalog, client, &failure) : NULL;
    if (failure)
        g_propagate_error(error, failure);
    return joined || failure ? joined
                             : add_client(mux_host_new(transport, catalog, id), label, client);
}

MuxBench *mux_bench_new_offline(MuxCatalog *catalog, const MuxBenchClient *client)
{
    g_return_val_if_fail(catalog && client, NULL);
    return add_client(mux_host_new(NULL, catalog, ""), "", client);
}
