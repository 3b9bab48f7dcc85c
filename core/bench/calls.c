/* Implements bench.h. Each function packs its arguments into a request, and sends that to the
 * bench. The functions that take a preset are in presets.c. */
#include "bench/request.h"

static const char *const no_texts[] = { NULL };

/* Sends the request to the bench, and returns the writes from its reply. */
static GPtrArray *call_and_get_writes(MuxBench *bench, MuxRequest request, GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.batch)
               : NULL;
}

/* Sends the request, and returns the one device in the reply. The result always uses the same chip
 * description as `asked`, even if the bench has reloaded the description meanwhile. The reason is
 * that the caller holds pointers to the old description's fields. */
static MuxDevice *call_and_get_device(MuxBench *bench, MuxRequest request, const MuxDevice *asked,
                                      GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? mux_device_copy_with_description(reply.devices->pdata[0], asked->chip)
               : NULL;
}

static void copy_reply_devices_into_changes(GPtrArray *changes, const MuxReply *reply)
{
    if (!reply->devices)
        return;
    for (size_t i = 0; i < MIN(reply->devices->len, changes->len); i++) {
        MuxChange *change = changes->pdata[i];
        g_autoptr(MuxDevice) old = change->device;
        change->device = mux_device_copy_with_description(reply->devices->pdata[i], old->chip);
    }
}

static MuxSegment get_segment_or_root(const MuxSegment *via)
{
    return via ? *via : (MuxSegment){ .depth = 0 };
}

MuxBench *mux_bench_new_client_for_thread(MuxBench *bench, const MuxBenchClient *client)
{
    g_return_val_if_fail(bench && client, NULL);
    return bench->class->share(bench, client);
}

void mux_bench_free(MuxBench *bench)
{
    if (!bench)
        return;
    bench->class->close(bench);
    g_free(bench->info.id);
    g_free(bench->info.label);
    g_free(bench->info.holder);
    g_free(bench);
}

const MuxBenchInfo *mux_bench_get_info(const MuxBench *bench)
{
    return &bench->info;
}

bool mux_bench_set_speed_and_stretching(MuxBench *bench, uint32_t hz, bool stretch, GError **error)
{
    g_return_val_if_fail(bench, false);
    bench->hz = hz;
    bench->stretch = stretch;
    return mux_bench_call_at_client_speed(bench, (MuxRequest){ .kind = MUX_REQUEST_CONFIGURE },
                                          NULL, error);
}

GPtrArray *mux_bench_list_devices(MuxBench *bench, GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    return mux_bench_call_at_client_speed(bench, (MuxRequest){ .kind = MUX_REQUEST_LIST }, &reply,
                                          error)
               ? g_steal_pointer(&reply.devices)
               : NULL;
}

GPtrArray *mux_bench_find_device_for_each_name(MuxBench *bench, const char *const *texts,
                                               const char *via, GError **error)
{
    if (!texts || !*texts)
        return mux_devices_new();
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_RESOLVE,
                                 .resolve = { .texts = texts, .via = via } };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.devices)
               : NULL;
}

MuxDevice *mux_bench_find_device(MuxBench *bench, const char *text, const char *via, GError **error)
{
    g_autoptr(GPtrArray) devices =
        mux_bench_find_device_for_each_name(bench, (const char *const[]){ text, NULL }, via, error);
    return devices ? mux_device_ref(devices->pdata[0]) : NULL;
}

static bool add_device_once(GPtrArray *devices, MuxDevice *device, GError **error)
{
    const MuxDevice *there = mux_devices_find(devices, &device->path);
    if (!there)
        g_ptr_array_add(devices, mux_device_ref(device));
    return !there || mux_device_is_same(there, device) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "The %s and the %s cannot both be at 0x%02x\n"
                    "Give one of them a different address.",
                    there->chip->name, device->chip->name, device->path.address);
}

GPtrArray *mux_bench_find_distinct_devices(MuxBench *bench, const char *const *texts,
                                           const char *via, bool with_switches, GError **error)
{
    g_autoptr(GPtrArray) found = mux_bench_find_device_for_each_name(bench, texts, via, error);
    if (!found)
        return NULL;
    size_t n_texts = 0;
    while (texts && texts[n_texts])
        n_texts++;
    g_autoptr(GPtrArray) devices = mux_devices_new();
    for (size_t i = 0; i < (with_switches ? found->len : n_texts); i++)
        if (!add_device_once(devices, found->pdata[i], error))
            return NULL;
    return g_steal_pointer(&devices);
}

bool mux_bench_find_segment(MuxBench *bench, const char *via, MuxSegment *segment, GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_RESOLVE_SEGMENT,
                                 .resolve = { .texts = no_texts, .via = via } };
    const bool done = !via || mux_bench_call_at_client_speed(bench, request, &reply, error);
    *segment = reply.via;
    return done;
}

bool mux_bench_add_device(MuxBench *bench, MuxDevice *device, bool replace, GError **error)
{
    g_return_val_if_fail(device, false);
    const MuxRequest request = { .kind = MUX_REQUEST_ADD,
                                 .add = { .device = device, .replace = replace } };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

bool mux_bench_remove_device(MuxBench *bench, MuxDevice *device, GError **error)
{
    g_return_val_if_fail(device, false);
    const MuxRequest request = { .kind = MUX_REQUEST_REMOVE, .remove.device = device };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

bool mux_bench_forget_devices_and_states(MuxBench *bench, bool keeps_added, GError **error)
{
    const MuxRequest request = { .kind = MUX_REQUEST_FORGET, .forget.keeps_added = keeps_added };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

bool mux_bench_set_labels(MuxBench *bench, MuxDevice *device, GHashTable *labels, GError **error)
{
    g_return_val_if_fail(device && labels, false);
    const MuxRequest request = { .kind = MUX_REQUEST_SET_LABELS,
                                 .set_labels = { .device = device, .labels = labels } };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

MuxDevice *mux_bench_read_fields(MuxBench *bench, MuxDevice *device, const char *const *ids,
                                 GError **error)
{
    g_return_val_if_fail(device, NULL);
    const MuxRequest request = { .kind = MUX_REQUEST_GET_FIELDS,
                                 .get = { .device = device, .fields = ids ? ids : no_texts } };
    return call_and_get_device(bench, request, device, error);
}

MuxDevice *mux_bench_read_status(MuxBench *bench, MuxDevice *device, const char *const *ids,
                                 bool clear, GError **error)
{
    g_return_val_if_fail(device, NULL);
    const MuxRequest request = {
        .kind = MUX_REQUEST_READ_STATUS,
        .get = { .device = device, .fields = ids ? ids : no_texts, .clear = clear },
    };
    return call_and_get_device(bench, request, device, error);
}

MuxDevice *mux_bench_refresh_device_state(MuxBench *bench, MuxDevice *device, MuxReadFlags flags,
                                          GError **error)
{
    g_return_val_if_fail(device, NULL);
    const MuxRequest request = { .kind = MUX_REQUEST_READ,
                                 .read = { .device = device, .flags = flags } };
    return call_and_get_device(bench, request, device, error);
}

MuxDevice *mux_bench_read_registers(MuxBench *bench, MuxDevice *device, size_t first, size_t count,
                                    GError **error)
{
    g_return_val_if_fail(device, NULL);
    const MuxRequest request = {
        .kind = MUX_REQUEST_READ,
        .read = { .device = device,
                  .first_register = (uint32_t)first,
                  .n_registers = (uint32_t)count },
    };
    return call_and_get_device(bench, request, device, error);
}

bool mux_bench_read_settings(MuxBench *bench, GPtrArray *changes, MuxSettingsFlags flags,
                             GError **error)
{
    g_return_val_if_fail(changes, false);
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_READ_SETTINGS,
                                 .read_settings = { .changes = changes, .flags = flags } };
    const bool done = mux_bench_call_at_client_speed(bench, request, &reply, error);
    copy_reply_devices_into_changes(changes, &reply);
    return done;
}

GPtrArray *mux_bench_apply_changes(MuxBench *bench, GPtrArray *changes, MuxApplyFlags flags,
                                   const char *title, GError **error)
{
    g_return_val_if_fail(changes, NULL);
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_APPLY,
                                 .title = title,
                                 .apply = { .changes = changes, .flags = flags } };
    const bool done = mux_bench_call_at_client_speed(bench, request, &reply, error);
    copy_reply_devices_into_changes(changes, &reply);
    return done ? g_steal_pointer(&reply.batch) : NULL;
}

bool mux_bench_undo(MuxBench *bench, const GPtrArray *changes, const GPtrArray *expected,
                    const char *title, GError **error)
{
    g_return_val_if_fail(changes && expected, false);
    const MuxRequest request = { .kind = MUX_REQUEST_UNDO,
                                 .title = title,
                                 .undo = { .changes = changes, .expected = expected } };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}

GPtrArray *mux_bench_reset_to_power_on(MuxBench *bench, const GPtrArray *devices,
                                       MuxApplyFlags flags, GError **error)
{
    g_return_val_if_fail(devices, NULL);
    const MuxRequest request = { .kind = MUX_REQUEST_RESET,
                                 .title = "Reset",
                                 .restore = { .devices = devices, .flags = flags } };
    return call_and_get_writes(bench, request, error);
}

GPtrArray *mux_bench_resend_settings(MuxBench *bench, const GPtrArray *devices, MuxApplyFlags flags,
                                     GError **error)
{
    g_autoptr(GPtrArray) none = mux_devices_new();
    const MuxRequest request = {
        .kind = MUX_REQUEST_RESEND,
        .title = "Send again",
        .restore = { .devices = devices ? devices : none, .flags = flags },
    };
    return call_and_get_writes(bench, request, error);
}

GPtrArray *mux_bench_run_action(MuxBench *bench, MuxDevice *device, const char *action,
                                MuxApplyFlags flags, GError **error)
{
    g_return_val_if_fail(device && action, NULL);
    const MuxRequest request = { .kind = MUX_REQUEST_ACT,
                                 .act = { .device = device, .action = action, .flags = flags } };
    return call_and_get_writes(bench, request, error);
}

bool mux_bench_mark_all_power_cycled(MuxBench *bench, GError **error)
{
    return mux_bench_call_at_client_speed(bench, (MuxRequest){ .kind = MUX_REQUEST_POWER_CYCLED },
                                          NULL, error);
}

bool mux_bench_run_script(MuxBench *bench, MuxScript *script, const MuxSegment *via,
                          const GPtrArray *devices, MuxScriptFlags flags, const char *title,
                          GError **error)
{
    g_return_val_if_fail(script, false);
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = {
        .kind = MUX_REQUEST_RUN_SCRIPT,
        .title = title,
        .run_script = { .script = script,
                        .via = get_segment_or_root(via),
                        .devices = devices,
                        .flags = flags },
    };
    const bool done = mux_bench_call_at_client_speed(bench, request, &reply, error);
    if (!reply.batch)
        return done;
    for (size_t i = 0; i < MIN(reply.batch->len, script->batch->len); i++) {
        MuxTxn *asked = script->batch->pdata[i], *result = reply.batch->pdata[i];
        const MuxTxn old = *asked;
        *asked = *result;
        *result = old;
    }
    return done;
}

GArray *mux_bench_scan(MuxBench *bench, const MuxSegment *via, MuxDevice *walk, GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    const MuxRequest request = { .kind = MUX_REQUEST_SCAN,
                                 .title = "Scan",
                                 .scan = { .via = get_segment_or_root(via), .walk = walk } };
    return mux_bench_call_at_client_speed(bench, request, &reply, error)
               ? g_steal_pointer(&reply.scans)
               : NULL;
}

GPtrArray *mux_bench_check_wiring(MuxBench *bench, GError **error)
{
    g_auto(MuxReply) reply = { 0 };
    return mux_bench_call_at_client_speed(bench, (MuxRequest){ .kind = MUX_REQUEST_CHECK_WIRING },
                                          &reply, error)
               ? g_steal_pointer(&reply.checks)
               : NULL;
}

bool mux_bench_listen(MuxBench *bench, const GPtrArray *devices, uint32_t limit_ms,
                      int64_t glitch_ns, GError **error)
{
    const MuxRequest request = {
        .kind = MUX_REQUEST_LISTEN,
        .listen = { .devices = devices, .limit_ms = limit_ms, .glitch_ns = glitch_ns }
    };
    return mux_bench_call_at_client_speed(bench, request, NULL, error);
}
