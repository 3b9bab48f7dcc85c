/* Implements boards.h. Each function only packs its arguments into a request, and sends that to the
 * bench. */
#include "bench/boards.h"

#include "bench/request.h"

bool mux_bench_open_board(MuxBench *bench, const char *path, bool replace, GError **error)
{
    g_return_val_if_fail(bench && path, false);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    const MuxRequest request = {
        .kind = MUX_REQUEST_OPEN_BOARD,
        .open_board = { .path = absolute, .replace = replace || !bench->info.holder },
    };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

bool mux_bench_close_board(MuxBench *bench, GError **error)
{
    return mux_bench_call_at_client_speed(bench, (MuxRequest){ .kind = MUX_REQUEST_CLOSE_BOARD },
                                          NULL, error);
}

static MuxBoardView *request_board_view(MuxBench *bench, MuxRequest request, GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.view)
               : NULL;
}

MuxBoardView *mux_bench_get_board(MuxBench *bench, GError **error)
{
    return request_board_view(bench, (MuxRequest){ .kind = MUX_REQUEST_GET_BOARD }, error);
}

MuxBoardView *mux_bench_read_pins(MuxBench *bench, bool is_poll, GError **error)
{
    const MuxRequest request = { .kind = MUX_REQUEST_READ_PINS, .read_pins.is_poll = is_poll };
    return request_board_view(bench, request, error);
}

bool mux_bench_set_pins(MuxBench *bench, const char *const *settings, GError **error)
{
    g_return_val_if_fail(settings, false);
    const MuxRequest request = { .kind = MUX_REQUEST_SET_PINS, .set_pins.settings = settings };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

bool mux_bench_release_pins(MuxBench *bench, GError **error)
{
    return mux_bench_call_at_client_speed(bench, (MuxRequest){ .kind = MUX_REQUEST_RELEASE_PINS },
                                          NULL, error);
}

GPtrArray *mux_bench_make_routes(MuxBench *bench, const char *const *routes, MuxApplyFlags flags,
                                 GPtrArray **devices, GError **error)
{
    static const char *const none[] = { NULL };
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_ROUTE,
                                 .route = { .routes = routes ? routes : none, .flags = flags } };
    const bool done = mux_bench_call_at_client_speed(bench, request, &reply, error);
    if (devices)
        *devices = done ? g_steal_pointer(&reply.devices) : NULL;
    return done ? g_steal_pointer(&reply.batch) : NULL;
}

bool mux_bench_mark_devices_power_cycled(MuxBench *bench, const GPtrArray *devices, GError **error)
{
    g_return_val_if_fail(devices, false);
    const MuxRequest request = { .kind = MUX_REQUEST_POWER_CYCLED_DEVICES,
                                 .restore.devices = devices };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

GPtrArray *mux_bench_run_sequence(MuxBench *bench, const char *name, bool dry_run, GError **error)
{
    g_return_val_if_fail(name, NULL);
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_RUN_SEQUENCE,
                                 .run_sequence = { .name = name, .is_dry_run = dry_run } };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.operations)
               : NULL;
}
