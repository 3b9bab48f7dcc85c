#include "bench/memory.h"

#include "bench/request.h"

MuxDump *mux_bench_dump_registers(MuxBench *bench, MuxDevice *device, MuxCellRange range,
                                  bool in_bursts, GError **error)
{
    g_return_val_if_fail(device, NULL);
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = {
        .kind = MUX_REQUEST_DUMP,
        .title = "Dump",
        .dump = { .device = device, .range = range, .in_bursts = in_bursts },
    };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.dump)
               : NULL;
}

MuxProgramResult *mux_bench_program_memory(MuxBench *bench, MuxDevice *device, uint32_t offset,
                                           GBytes *data, bool is_dry_run, GError **error)
{
    g_return_val_if_fail(device && data, NULL);
    if (!mux_program_check_data_fits_memory(device->chip, offset, g_bytes_get_size(data), error))
        return NULL;
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = {
        .kind = MUX_REQUEST_PROGRAM,
        .title = "Program",
        .program = { .device = device, .offset = offset, .data = data, .is_dry_run = is_dry_run },
    };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.programming)
               : NULL;
}
