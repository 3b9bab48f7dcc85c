#include "bench/sample.h"

#include "bench/request.h"

const MuxField *mux_find_readable_status_field(const MuxChip *chip, const char *id, GError **error)
{
    g_return_val_if_fail(chip && id, NULL);
    const bool is_setting =
        !mux_chip_find_status_field(chip, id, NULL) && mux_chip_find_field(chip, id, NULL);
    if (is_setting) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s is a setting of the %s, and not a reading\nName a status field.", id,
                 chip->name);
        return NULL;
    }
    const MuxField *field = mux_chip_find_status_field(chip, id, error);
    if (!field || field->placed)
        return field;
    mux_fail(error, MUX_ERROR_INPUT,
             "the position of %s is not known, so it cannot be read\nFind it with muxctl place.",
             field->id);
    return NULL;
}

GArray *mux_bench_sample_readings(MuxBench *bench, const GPtrArray *devices, const char *const *ids,
                                  bool is_burst, GError **error)
{
    g_return_val_if_fail(devices && devices->len && ids, NULL);
    const MuxRequest request = {
        .kind = MUX_REQUEST_SAMPLE,
        .sample = { .devices = devices, .fields = ids, .is_burst = is_burst },
    };
    g_auto(MuxReply) reply = { 0 };
    if (!mux_bench_call_at_client_speed(bench, request, &reply, error))
        return NULL;
    if (reply.samples && reply.samples->len && reply.samples->len % devices->len == 0)
        return g_steal_pointer(&reply.samples);
    mux_fail(error, MUX_ERROR_ADAPTER,
             "The program that holds the adapter sent no readings\n"
             "Use the same version of muxbench in both programs.");
    return NULL;
}
