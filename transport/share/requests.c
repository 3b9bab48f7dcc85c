/* Converts each kind of request to JSON and back. Each kind has a name, a function that writes its
 * members, and a function that reads them. Every request sends its devices in an array called
 * "changes", even if it changes nothing, because protocol 1 defined it so. */
#include "share/requests.h"

#include "share/memories.h"

/* Flags are sent as numbers, so these values are part of the protocol. */
G_STATIC_ASSERT(MUX_APPLY_DRY_RUN == 1 && MUX_APPLY_EVERYTHING == 2 && MUX_APPLY_UNBLOCK == 4);

typedef struct {
    MuxUnpacker *unpacker;
    JsonObject *message;
    MuxUnpackedRequest *unpacked;
    MuxRequest *request;
} RequestReader;

static char *make_description_path_absolute(const char *folder, const char *text)
{
    g_autofree char *chip = g_strndup(text, strcspn(text, "@:"));
    return mux_catalog_name_is_file_path(chip) && !g_path_is_absolute(chip)
               ? g_build_filename(folder, text, NULL)
               : g_strdup(text);
}

char *mux_unpack_device_text(MuxUnpacker *unpacker, JsonObject *message, const char *key)
{
    const char *text = mux_unpack_text(unpacker, message, key);
    const char *folder = mux_unpack_text(unpacker, message, "folder");
    if (!text || !folder)
        return g_strdup(text);
    /* A "via_text" may name several nested bus switches, separated by commas. */
    g_auto(GStrv) parts = g_strsplit(text, ",", g_str_equal(key, "via_text") ? -1 : 1);
    for (char **part = parts; *part; part++) {
        g_autofree char *relative = *part;
        *part = make_description_path_absolute(folder, relative);
    }
    return g_strjoinv(",", parts);
}

GStrv mux_unpack_strv(MuxUnpacker *unpacker, JsonObject *message, const char *key)
{
    g_autoptr(GPtrArray) texts = mux_unpack_texts(unpacker, message, key);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; i < texts->len; i++)
        g_strv_builder_add(builder, texts->pdata[i]);
    return g_strv_builder_end(builder);
}

static void pack_texts(GString *out, const char *key, const char *const *texts)
{
    mux_json_open(out, key, '[');
    for (; *texts; texts++)
        mux_json_add_text(out, NULL, *texts);
    mux_json_close(out, ']');
}

/* Writes the request's list of devices. `devices` may be NULL. */
static void pack_devices(GString *out, const GPtrArray *devices)
{
    g_autoptr(GPtrArray) changes = mux_changes_new();
    if (devices) {
        for (size_t i = 0; i < devices->len; i++)
            mux_changes_add(changes, devices->pdata[i], NULL);
    }
    mux_pack_changes(out, "changes", changes, false);
}

/* Writes the request's device and its labels. Either may be NULL. */
static void pack_device(GString *out, MuxDevice *device, GHashTable *labels)
{
    g_autoptr(GPtrArray) changes = mux_changes_new();
    if (device)
        mux_changes_add(changes, device, NULL)->labels = labels ? g_hash_table_ref(labels) : NULL;
    mux_pack_changes(out, "changes", changes, false);
}

static uint32_t unpack_number(const RequestReader *in, const char *key)
{
    return mux_unpack_uint(in->unpacker, in->message, key, UINT32_MAX);
}

static bool unpack_flag(const RequestReader *in, const char *key)
{
    return mux_unpack_flag(in->unpacker, in->message, key);
}

static GPtrArray *unpack_changes(const RequestReader *in, const char *key)
{
    GPtrArray *changes = mux_unpack_changes(in->unpacker, in->message, key);
    if (!changes)
        mux_unpacker_record_bad_member(in->unpacker, key);
    return changes ? changes : mux_changes_new();
}

static const GPtrArray *unpack_devices(const RequestReader *in)
{
    MuxUnpackedRequest *unpacked = in->unpacked;
    unpacked->changes = unpack_changes(in, "changes");
    unpacked->devices = mux_devices_new();
    for (size_t i = 0; i < unpacked->changes->len; i++) {
        const MuxChange *change = unpacked->changes->pdata[i];
        g_ptr_array_add(unpacked->devices, mux_device_ref(change->device));
    }
    return unpacked->devices;
}

static MuxDevice *unpack_device(const RequestReader *in)
{
    const GPtrArray *devices = unpack_devices(in);
    if (devices->len != 1)
        mux_unpacker_record_bad_member(in->unpacker, "changes");
    return devices->len ? devices->pdata[0] : NULL;
}

static void pack_add_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->add.device, NULL);
    mux_json_add_int(out, "flags", request->add.replace);
}

static void unpack_add_request(const RequestReader *in)
{
    in->request->add =
        (MuxAddRequest){ .device = unpack_device(in), .replace = unpack_number(in, "flags") };
}

static void pack_remove_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->remove.device, NULL);
}

static void unpack_remove_request(const RequestReader *in)
{
    in->request->remove.device = unpack_device(in);
}

static void pack_forget_request(GString *out, const MuxRequest *request)
{
    mux_json_add_flag(out, "keeps_added", request->forget.keeps_added);
}

static void unpack_forget_request(const RequestReader *in)
{
    in->request->forget.keeps_added = unpack_flag(in, "keeps_added");
}

static void pack_set_labels_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->set_labels.device, request->set_labels.labels);
}

static void unpack_set_labels_request(const RequestReader *in)
{
    MuxDevice *device = unpack_device(in);
    const MuxChange *change = device ? in->unpacked->changes->pdata[0] : NULL;
    if (!change || !change->labels)
        mux_unpacker_record_bad_member(in->unpacker, "labels");
    else
        in->request->set_labels =
            (MuxSetLabelsRequest){ .device = device, .labels = change->labels };
}

static void pack_resolve_request(GString *out, const MuxRequest *request)
{
    g_autofree char *folder = g_get_current_dir();
    pack_texts(out, "texts", request->resolve.texts);
    mux_json_add_optional_text(out, "via_text", request->resolve.via);
    mux_json_add_text(out, "folder", folder);
}

/* Reads a request to look up devices. A client may send a single "text" instead of the list of
 * texts. */
static void unpack_resolve_request(const RequestReader *in)
{
    const char *folder = mux_unpack_text(in->unpacker, in->message, "folder");
    const char *single = mux_unpack_text(in->unpacker, in->message, "text");
    g_autoptr(GPtrArray) texts = mux_unpack_texts(in->unpacker, in->message, "texts");
    const size_t count = single ? 1 : texts->len;
    if (!count && in->request->kind == MUX_REQUEST_RESOLVE)
        mux_unpacker_record_bad_member(in->unpacker, "text");
    in->unpacked->texts = g_new0(char *, count + 1);
    for (size_t i = 0; i < count; i++) {
        const char *text = single ? single : texts->pdata[i];
        in->unpacked->texts[i] =
            folder ? make_description_path_absolute(folder, text) : g_strdup(text);
    }
    in->unpacked->via = mux_unpack_device_text(in->unpacker, in->message, "via_text");
    in->request->resolve = (MuxResolveRequest){ .texts = (const char *const *)in->unpacked->texts,
                                                .via = in->unpacked->via };
}

static void pack_read_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->read.device, NULL);
    mux_json_add_int(out, "flags", request->read.flags);
    mux_json_add_int(out, "first", request->read.first_register);
    mux_json_add_int(out, "count", request->read.n_registers);
}

static void unpack_read_request(const RequestReader *in)
{
    in->request->read = (MuxReadRequest){ .device = unpack_device(in),
                                          .flags = unpack_number(in, "flags"),
                                          .first_register = unpack_number(in, "first"),
                                          .n_registers = unpack_number(in, "count") };
}

static void pack_get_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->get.device, NULL);
    pack_texts(out, "fields", request->get.fields);
    mux_json_add_flag(out, "clear", request->get.clear);
}

static void unpack_get_request(const RequestReader *in)
{
    in->unpacked->texts = mux_unpack_strv(in->unpacker, in->message, "fields");
    in->request->get = (MuxGetRequest){ .device = unpack_device(in),
                                        .fields = (const char *const *)in->unpacked->texts,
                                        .clear = unpack_flag(in, "clear") };
}

static void pack_read_settings_request(GString *out, const MuxRequest *request)
{
    mux_pack_changes(out, "changes", request->read_settings.changes, false);
    mux_json_add_int(out, "flags", request->read_settings.flags);
}

static void unpack_read_settings_request(const RequestReader *in)
{
    in->unpacked->changes = unpack_changes(in, "changes");
    in->request->read_settings = (MuxReadSettingsRequest){ .changes = in->unpacked->changes,
                                                           .flags = unpack_number(in, "flags") };
}

static void pack_apply_request(GString *out, const MuxRequest *request)
{
    mux_pack_changes(out, "changes", request->apply.changes, false);
    mux_json_add_int(out, "flags", request->apply.flags);
}

static void unpack_apply_request(const RequestReader *in)
{
    in->unpacked->changes = unpack_changes(in, "changes");
    in->request->apply =
        (MuxApplyRequest){ .changes = in->unpacked->changes, .flags = unpack_number(in, "flags") };
}

static void pack_undo_request(GString *out, const MuxRequest *request)
{
    mux_pack_changes(out, "changes", request->undo.changes, false);
    mux_pack_changes(out, "expected", request->undo.expected, false);
}

static void unpack_undo_request(const RequestReader *in)
{
    in->unpacked->changes = unpack_changes(in, "changes");
    in->unpacked->expected = unpack_changes(in, "expected");
    in->request->undo =
        (MuxUndoRequest){ .changes = in->unpacked->changes, .expected = in->unpacked->expected };
}

static void pack_reset_or_resend_request(GString *out, const MuxRequest *request)
{
    pack_devices(out, request->restore.devices);
    mux_json_add_int(out, "flags", request->restore.flags);
}

static void unpack_reset_or_resend_request(const RequestReader *in)
{
    in->request->restore =
        (MuxRestoreRequest){ .devices = unpack_devices(in), .flags = unpack_number(in, "flags") };
}

static void pack_action_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->act.device, NULL);
    mux_json_add_text(out, "text", request->act.action);
    mux_json_add_int(out, "flags", request->act.flags);
}

static void unpack_action_request(const RequestReader *in)
{
    in->request->act =
        (MuxActRequest){ .device = unpack_device(in),
                         .action = mux_unpack_required_text(in->unpacker, in->message, "text"),
                         .flags = unpack_number(in, "flags") };
}

static void pack_run_script_request(GString *out, const MuxRequest *request)
{
    pack_devices(out, request->run_script.devices);
    mux_pack_script(out, request->run_script.script);
    mux_pack_segment(out, "via", &request->run_script.via);
    mux_json_add_int(out, "flags", request->run_script.flags);
}

static void unpack_run_script_request(const RequestReader *in)
{
    in->unpacked->script = mux_unpack_script(in->unpacker, in->message);
    in->request->run_script =
        (MuxRunScriptRequest){ .script = in->unpacked->script,
                               .via = mux_unpack_segment(in->unpacker, in->message, "via"),
                               .devices = unpack_devices(in),
                               .flags = unpack_number(in, "flags") };
}

static void pack_scan_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->scan.walk, NULL);
    mux_pack_segment(out, "via", &request->scan.via);
}

static void unpack_scan_request(const RequestReader *in)
{
    const GPtrArray *devices = unpack_devices(in);
    in->request->scan =
        (MuxScanRequest){ .via = mux_unpack_segment(in->unpacker, in->message, "via"),
                          .walk = devices->len ? devices->pdata[0] : NULL };
}

static void pack_marker_request(GString *out, const MuxRequest *request)
{
    mux_json_add_text(out, "text", request->mark.note);
}

static void unpack_marker_request(const RequestReader *in)
{
    in->request->mark.note = mux_unpack_required_text(in->unpacker, in->message, "text");
}

static void pack_listen_request(GString *out, const MuxRequest *request)
{
    pack_devices(out, request->listen.devices);
    mux_json_add_int(out, "count", request->listen.limit_ms);
    if (request->listen.glitch_ns)
        mux_json_add_int(out, "glitch_ns", request->listen.glitch_ns);
}

static void unpack_listen_request(const RequestReader *in)
{
    in->request->listen =
        (MuxListenRequest){ .devices = unpack_devices(in),
                            .limit_ms = unpack_number(in, "count"),
                            .glitch_ns = mux_unpack_int(in->unpacker, in->message, "glitch_ns") };
}

static void pack_open_board_request(GString *out, const MuxRequest *request)
{
    mux_json_add_text(out, "path", request->open_board.path);
    mux_json_add_flag(out, "replace", request->open_board.replace);
}

static void unpack_open_board_request(const RequestReader *in)
{
    const char *path = mux_unpack_required_text(in->unpacker, in->message, "path");
    if (!g_path_is_absolute(path))
        mux_unpacker_record_bad_member(in->unpacker, "path");
    in->request->open_board =
        (MuxOpenBoardRequest){ .path = path, .replace = unpack_flag(in, "replace") };
}

static void pack_read_pins_request(GString *out, const MuxRequest *request)
{
    mux_json_add_flag(out, "is_poll", request->read_pins.is_poll);
}

static void unpack_read_pins_request(const RequestReader *in)
{
    in->request->read_pins.is_poll = unpack_flag(in, "is_poll");
}

static const char *const *unpack_texts(const RequestReader *in, const char *key)
{
    in->unpacked->texts = mux_unpack_strv(in->unpacker, in->message, key);
    return (const char *const *)in->unpacked->texts;
}

static void pack_set_pins_request(GString *out, const MuxRequest *request)
{
    pack_texts(out, "settings", request->set_pins.settings);
}

static void unpack_set_pins_request(const RequestReader *in)
{
    in->request->set_pins.settings = unpack_texts(in, "settings");
}

static void pack_route_request(GString *out, const MuxRequest *request)
{
    pack_texts(out, "routes", request->route.routes);
    mux_json_add_int(out, "flags", request->route.flags);
}

static void unpack_route_request(const RequestReader *in)
{
    in->request->route = (MuxRouteRequest){ .routes = unpack_texts(in, "routes"),
                                            .flags = unpack_number(in, "flags") };
}

static void pack_run_sequence_request(GString *out, const MuxRequest *request)
{
    mux_json_add_text(out, "name", request->run_sequence.name);
    mux_json_add_flag(out, "is_dry_run", request->run_sequence.is_dry_run);
}

static void unpack_run_sequence_request(const RequestReader *in)
{
    in->request->run_sequence =
        (MuxRunSequenceRequest){ .name =
                                     mux_unpack_required_text(in->unpacker, in->message, "name"),
                                 .is_dry_run = unpack_flag(in, "is_dry_run") };
}

static void pack_sample_request(GString *out, const MuxRequest *request)
{
    pack_devices(out, request->sample.devices);
    pack_texts(out, "fields", request->sample.fields);
    mux_json_add_flag(out, "is_burst", request->sample.is_burst);
}

static void unpack_sample_request(const RequestReader *in)
{
    in->request->sample = (MuxSampleRequest){ .devices = unpack_devices(in),
                                              .fields = unpack_texts(in, "fields"),
                                              .is_burst = unpack_flag(in, "is_burst") };
    const size_t count = in->unpacked->devices->len;
    if (!count || count != g_strv_length(in->unpacked->texts))
        mux_unpacker_record_bad_member(in->unpacker, "fields");
}

static void pack_dump_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->dump.device, NULL);
    mux_json_add_int(out, "first", request->dump.range.first);
    mux_json_add_int(out, "count", request->dump.range.count);
    mux_json_add_flag(out, "in_bursts", request->dump.in_bursts);
}

static void unpack_dump_request(const RequestReader *in)
{
    in->request->dump = (MuxDumpRequest){
        .device = unpack_device(in),
        .range = { .first = unpack_number(in, "first"), .count = unpack_number(in, "count") },
        .in_bursts = unpack_flag(in, "in_bursts"),
    };
}

static void pack_program_request(GString *out, const MuxRequest *request)
{
    pack_device(out, request->program.device, NULL);
    mux_json_add_int(out, "offset", request->program.offset);
    mux_pack_bytes(out, "data", request->program.data);
    mux_json_add_flag(out, "is_dry_run", request->program.is_dry_run);
}

static void unpack_program_request(const RequestReader *in)
{
    in->unpacked->data = mux_unpack_bytes(in->unpacker, in->message, "data");
    in->request->program = (MuxProgramRequest){ .device = unpack_device(in),
                                                .offset = unpack_number(in, "offset"),
                                                .data = in->unpacked->data,
                                                .is_dry_run = unpack_flag(in, "is_dry_run") };
}

static const struct {
    const char *name;
    /* The functions that write and read one kind of request. Both are NULL if that kind has no
     * arguments. */
    void (*pack)(GString *out, const MuxRequest *request);
    void (*read)(const RequestReader *in);
} kinds[MUX_N_REQUESTS] = {
    [MUX_REQUEST_CONFIGURE] = { .name = "configure" },
    [MUX_REQUEST_LIST] = { .name = "list" },
    [MUX_REQUEST_ADD] = { .name = "add", .pack = pack_add_request, .read = unpack_add_request },
    [MUX_REQUEST_REMOVE] = { .name = "remove",
                             .pack = pack_remove_request,
                             .read = unpack_remove_request },
    [MUX_REQUEST_FORGET] = { .name = "forget",
                             .pack = pack_forget_request,
                             .read = unpack_forget_request },
    [MUX_REQUEST_SET_LABELS] = { .name = "set-labels",
                                 .pack = pack_set_labels_request,
                                 .read = unpack_set_labels_request },
    [MUX_REQUEST_RESOLVE] = { .name = "resolve",
                              .pack = pack_resolve_request,
                              .read = unpack_resolve_request },
    [MUX_REQUEST_RESOLVE_SEGMENT] = { .name = "resolve-segment",
                                      .pack = pack_resolve_request,
                                      .read = unpack_resolve_request },
    [MUX_REQUEST_READ] = { .name = "read", .pack = pack_read_request, .read = unpack_read_request },
    [MUX_REQUEST_GET_FIELDS] = { .name = "get-fields",
                                 .pack = pack_get_request,
                                 .read = unpack_get_request },
    [MUX_REQUEST_READ_STATUS] = { .name = "read-status",
                                  .pack = pack_get_request,
                                  .read = unpack_get_request },
    [MUX_REQUEST_READ_SETTINGS] = { .name = "read-settings",
                                    .pack = pack_read_settings_request,
                                    .read = unpack_read_settings_request },
    [MUX_REQUEST_APPLY] = { .name = "apply",
                            .pack = pack_apply_request,
                            .read = unpack_apply_request },
    [MUX_REQUEST_UNDO] = { .name = "undo", .pack = pack_undo_request, .read = unpack_undo_request },
    [MUX_REQUEST_RESET] = { .name = "reset-devices",
                            .pack = pack_reset_or_resend_request,
                            .read = unpack_reset_or_resend_request },
    [MUX_REQUEST_RESEND] = { .name = "resend",
                             .pack = pack_reset_or_resend_request,
                             .read = unpack_reset_or_resend_request },
    [MUX_REQUEST_ACT] = { .name = "act",
                          .pack = pack_action_request,
                          .read = unpack_action_request },
    [MUX_REQUEST_POWER_CYCLED] = { .name = "power-cycled" },
    [MUX_REQUEST_RUN_SCRIPT] = { .name = "send",
                                 .pack = pack_run_script_request,
                                 .read = unpack_run_script_request },
    [MUX_REQUEST_SCAN] = { .name = "scan", .pack = pack_scan_request, .read = unpack_scan_request },
    [MUX_REQUEST_MARK] = { .name = "mark",
                           .pack = pack_marker_request,
                           .read = unpack_marker_request },
    [MUX_REQUEST_CHECK_WIRING] = { .name = "check-wiring" },
    [MUX_REQUEST_LISTEN] = { .name = "listen",
                             .pack = pack_listen_request,
                             .read = unpack_listen_request },
    [MUX_REQUEST_OPEN_BOARD] = { .name = "open-board",
                                 .pack = pack_open_board_request,
                                 .read = unpack_open_board_request },
    [MUX_REQUEST_CLOSE_BOARD] = { .name = "close-board" },
    [MUX_REQUEST_GET_BOARD] = { .name = "get-board" },
    [MUX_REQUEST_READ_PINS] = { .name = "read-pins",
                                .pack = pack_read_pins_request,
                                .read = unpack_read_pins_request },
    [MUX_REQUEST_SET_PINS] = { .name = "set-pins",
                               .pack = pack_set_pins_request,
                               .read = unpack_set_pins_request },
    [MUX_REQUEST_RELEASE_PINS] = { .name = "release-pins" },
    [MUX_REQUEST_ROUTE] = { .name = "route",
                            .pack = pack_route_request,
                            .read = unpack_route_request },
    [MUX_REQUEST_POWER_CYCLED_DEVICES] = { .name = "power-cycled-devices",
                                           .pack = pack_reset_or_resend_request,
                                           .read = unpack_reset_or_resend_request },
    [MUX_REQUEST_RUN_SEQUENCE] = { .name = "run-sequence",
                                   .pack = pack_run_sequence_request,
                                   .read = unpack_run_sequence_request },
    [MUX_REQUEST_SAMPLE] = { .name = "sample",
                             .pack = pack_sample_request,
                             .read = unpack_sample_request },
    [MUX_REQUEST_DUMP] = { .name = "dump", .pack = pack_dump_request, .read = unpack_dump_request },
    [MUX_REQUEST_PROGRAM] = { .name = "program",
                              .pack = pack_program_request,
                              .read = unpack_program_request },
};

void mux_pack_request(GString *out, const MuxRequest *request)
{
    g_return_if_fail(request->kind < MUX_N_REQUESTS);
    mux_json_add_text(out, "call", kinds[request->kind].name);
    mux_json_add_int(out, "hz", request->hz);
    mux_json_add_flag_if_true(out, "stretch", request->stretch);
    mux_json_add_optional_text(out, "title", request->title);
    if (kinds[request->kind].pack)
        kinds[request->kind].pack(out, request);
}

void mux_unpack_request(MuxUnpacker *unpacker, JsonObject *message, MuxUnpackedRequest *unpacked)
{
    const RequestReader in = { .unpacker = unpacker,
                               .message = message,
                               .unpacked = unpacked,
                               .request = &unpacked->request };
    const char *name = mux_unpack_required_text(unpacker, message, "call");
    MuxRequestKind kind = 0;
    while (kind < MUX_N_REQUESTS && !g_str_equal(name, kinds[kind].name))
        kind++;
    if (kind == MUX_N_REQUESTS) {
        mux_unpacker_record_bad_member(unpacker, "call");
        return;
    }
    unpacked->request = (MuxRequest){ .kind = kind,
                                      .hz = unpack_number(&in, "hz"),
                                      .stretch = unpack_flag(&in, "stretch"),
                                      .title = mux_unpack_text(unpacker, message, "title") };
    if (kinds[kind].read)
        kinds[kind].read(&in);
}

void mux_unpacked_request_clear(MuxUnpackedRequest *unpacked)
{
    g_clear_pointer(&unpacked->changes, g_ptr_array_unref);
    g_clear_pointer(&unpacked->expected, g_ptr_array_unref);
    g_clear_pointer(&unpacked->devices, g_ptr_array_unref);
    g_clear_pointer(&unpacked->script, mux_script_free);
    g_clear_pointer(&unpacked->texts, g_strfreev);
    g_clear_pointer(&unpacked->via, g_free);
    g_clear_pointer(&unpacked->data, g_bytes_unref);
}
