#include "share/services.h"

#include "base/words.h"
#include "formats/scripts/script.h"
#include "share/call.h"

static bool call_bench(const MuxClientCall *call, GError **error)
{
    g_auto(MuxUnpackedRequest) unpacked = { 0 };
    mux_unpack_request(call->unpacker, call->message, &unpacked);
    const bool wants_results = !mux_unpack_flag(call->unpacker, call->message, "no_results");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    if (!json_object_has_member(call->message, "hz")) {
        unpacked.request.hz = call->bench->hz;
        unpacked.request.stretch = call->bench->stretch;
    }
    g_auto(MuxReply) reply = { 0 };
    const bool done = mux_bench_call(call->bench, &unpacked.request, &reply, error);
    if (wants_results)
        mux_pack_reply(call->reply, &reply);
    return done;
}

/* Sets the bus speed for this client's later calls, unless they have their own "hz". If the request
 * has no "speed", the board's speed is used. */
static bool set_speed(const MuxClientCall *call, GError **error)
{
    const char *speed = mux_unpack_text(call->unpacker, call->message, "speed");
    const bool stretch = mux_unpack_flag(call->unpacker, call->message, "stretch");
    uint32_t hz = 0;
    return mux_unpacker_finish(call->unpacker, error) &&
           (!speed || mux_parse_speed(speed, &hz, error)) &&
           mux_bench_set_speed_and_stretching(call->bench, hz, stretch, error);
}

static bool reset_device(const MuxClientCall *call, GError **error)
{
    MuxDevice *device = mux_unpack_device(call->unpacker, call->message, "device");
    if (!device)
        return mux_unpacker_finish(call->unpacker, error);
    g_autoptr(GPtrArray) devices = mux_devices_new();
    g_ptr_array_add(devices, device);
    g_autoptr(GPtrArray) writes = mux_unpacker_finish(call->unpacker, error)
                                      ? mux_bench_reset_to_power_on(call->bench, devices, 0, error)
                                      : NULL;
    return writes != NULL;
}

static bool run_parsed_script(const MuxClientCall *call, MuxScript *script, MuxDevice *device,
                              GError **error)
{
    g_autofree char *via = mux_unpack_device_text(call->unpacker, call->message, "via_text");
    const bool keep_going = mux_unpack_flag(call->unpacker, call->message, "keep_going");
    MuxSegment segment;
    if (!mux_unpacker_finish(call->unpacker, error) ||
        !mux_bench_find_segment(call->bench, via, &segment, error))
        return false;
    g_autoptr(GPtrArray) devices = device ? mux_devices_new() : NULL;
    if (device) {
        g_ptr_array_add(devices, mux_device_ref(device));
        segment = device->path.via;
    }
    mux_client_call_report_notes(call, script->notes);
    const bool done =
        mux_bench_run_script(call->bench, script, &segment, devices,
                             keep_going ? MUX_SCRIPT_KEEP_GOING : 0, script->name, error);
    mux_pack_batch(call->reply, "batch", script->batch);
    return done;
}

static bool run_transfer(const MuxClientCall *call, GError **error)
{
    const char *words[] = { mux_unpack_required_text(call->unpacker, call->message, "text"), NULL };
    g_autoptr(MuxScript) script =
        mux_unpacker_finish(call->unpacker, error) ? mux_script_parse_words(words, error) : NULL;
    return script && run_parsed_script(call, script, NULL, error);
}

static bool run_file(const MuxClientCall *call, GError **error)
{
    const char *name = mux_unpack_required_text(call->unpacker, call->message, "text");
    const char *folder = mux_unpack_required_text(call->unpacker, call->message, "folder");
    const char *section = mux_unpack_text(call->unpacker, call->message, "section");
    g_autoptr(MuxDevice) device = json_object_has_member(call->message, "device")
                                      ? mux_unpack_device(call->unpacker, call->message, "device")
                                      : NULL;
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    g_autofree char *path = g_canonicalize_filename(name, folder);
    if (mux_path_is_special_file(path))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not an ordinary file\n"
                        "Save the script in an ordinary file.",
                        name);
    g_autofree char *text = mux_script_read_text(path, error);
    g_autoptr(MuxScript) script =
        text ? mux_script_parse_for_device(device, text, name, section, error) : NULL;
    return script && run_parsed_script(call, script, device, error);
}

static void record_entry(const MuxEntry *entry, void *data)
{
    MuxServices *services = data;
    if (!services->log_error)
        mux_log_writer_add(services->log, entry, &services->log_error);
}

static bool start_recording(MuxServices *services, const MuxClientCall *call, GError **error)
{
    const char *path = mux_unpack_required_text(call->unpacker, call->message, "text");
    const bool replace = mux_unpack_flag(call->unpacker, call->message, "replace");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    if (services->log)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "A log is being recorded already\n"
                        "End that recording first.");
    /* The log must not be a pipe. Its rows are written while the bench is locked, so a full pipe
     * would block all programs that use the adapter. */
    if (mux_path_is_special_file(path))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not an ordinary file\n"
                        "Choose another name.",
                        path);
    services->log = mux_log_writer_open(path, MUX_LOG_RECORD, replace, error);
    if (services->log)
        services->recorder = mux_bench_new_client_for_thread(
            services->bench,
            &(MuxBenchClient){
                .author = "", .hears_all = true, .entry = record_entry, .data = services });
    return services->log != NULL;
}

static bool stop_recording(MuxServices *services, GError **error)
{
    g_clear_pointer(&services->recorder, mux_bench_free);
    g_autoptr(MuxLogWriter) log = g_steal_pointer(&services->log);
    if (!services->log_error)
        return !log || mux_log_writer_close(log, error);
    g_propagate_error(error, g_steal_pointer(&services->log_error));
    return false;
}

bool mux_services_dispatch_client_call(MuxServices *services, MuxUnpacker *unpacker,
                                       JsonObject *message, GString *reply, GError **error)
{
    static const struct {
        const char *name;
        bool (*run)(const MuxClientCall *call, GError **error);
    } table[] = {
        { "check", mux_serve_test_status_values },
        { "get", mux_serve_read_fields },
        { "preset", mux_serve_load_preset },
        { "reset", reset_device },
        { "set-speed", set_speed },
        { "simulate", mux_serve_simulator_action },
        { "status", mux_serve_read_status },
        { "transfer", run_transfer },
        { "values", mux_serve_list_field_values },
        { "run", run_file },
        { "routes", mux_serve_read_routes },
        { "pins", mux_serve_read_pins },
        { "verify", mux_serve_verify },
        { "diff", mux_serve_diff_preset },
        { "save", mux_serve_save_preset },
        { "find-reading", mux_serve_find_readable_status_field },
    };
    const MuxClientCall call = { .bench = services->bench,
                                 .transport = services->transport,
                                 .unpacker = unpacker,
                                 .message = message,
                                 .reply = reply };
    const char *name = mux_unpack_required_text(unpacker, message, "call");
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++)
        if (g_str_equal(name, table[i].name))
            return table[i].run(&call, error);
    /* Two kinds of client send "apply". The Python package sends settings as text, and no "hz".
     * muxctl and the window send parsed changes, with "hz". */
    if (g_str_equal(name, "apply") && !json_object_has_member(message, "hz"))
        return mux_serve_set_fields(&call, error);
    if (g_str_equal(name, "record"))
        return start_recording(services, &call, error);
    if (g_str_equal(name, "stop-recording"))
        return stop_recording(services, error);
    return call_bench(&call, error);
}

void mux_services_clear(MuxServices *services)
{
    stop_recording(services, NULL);
    g_clear_pointer(&services->bench, mux_bench_free);
}
