#include "bench/request.h"

void mux_reply_clear(MuxReply *reply)
{
    g_clear_pointer(&reply->devices, g_ptr_array_unref);
    g_clear_pointer(&reply->batch, g_ptr_array_unref);
    g_clear_pointer(&reply->checks, g_ptr_array_unref);
    g_clear_pointer(&reply->samples, g_array_unref);
    g_clear_pointer(&reply->dump, mux_dump_free);
    g_clear_pointer(&reply->programming, mux_program_result_free);
    g_clear_pointer(&reply->scans, g_array_unref);
    g_clear_pointer(&reply->view, mux_board_view_free);
    g_clear_pointer(&reply->operations, g_ptr_array_unref);
}

bool mux_bench_call(MuxBench *bench, const MuxRequest *request, MuxReply *reply, GError **error)
{
    g_return_val_if_fail(bench && request && reply, false);
    const bool done = bench->class->call(bench, request, reply, error);
    if (done || reply->clock_hz)
        bench->info.clock_hz = reply->clock_hz;
    return done;
}

bool mux_bench_call_at_client_speed(MuxBench *bench, MuxRequest request, MuxReply *reply,
                                    GError **error)
{
    g_return_val_if_fail(bench, false);
    g_auto(MuxReply) unused = { 0 };
    request.hz = bench->hz;
    request.stretch = bench->stretch;
    return mux_bench_call(bench, &request, reply ? reply : &unused, error);
}
