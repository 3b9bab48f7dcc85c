#include "share/objects.h"

#define ACK_LETTERS "-AN" /* by MuxAck */

static const char *const outcome_names[] = {
    [MUX_OUTCOME_PENDING] = "pending", [MUX_OUTCOME_DONE] = "done",
    [MUX_OUTCOME_NACK] = "nack",       [MUX_OUTCOME_FAULT] = "fault",
    [MUX_OUTCOME_CUT] = "cut",         [MUX_OUTCOME_DOUBTFUL] = "doubtful",
};

static bool has_member(JsonObject *object, const char *key)
{
    return object && json_object_has_member(object, key);
}

void mux_pack_error(GString *out, const char *key, const GError *error)
{
    if (!error)
        return;
    mux_json_open(out, key, '{');
    mux_json_add_optional_text(out, "code", mux_error_get_name(error));
    mux_json_add_optional_text(out, "message", error->message);
    mux_json_close(out, '}');
}

GError *mux_unpack_error(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    JsonObject *error = mux_unpack_object(unpacker, object, key);
    return error ? mux_error_new_from_name(mux_unpack_required_text(unpacker, error, "code"),
                                           mux_unpack_required_text(unpacker, error, "message"))
                 : NULL;
}

static void pack_path(GString *out, const MuxPath *path)
{
    g_autofree char *text = mux_path_format(path);
    mux_json_add_optional_text(out, "path", text);
}

static MuxPath unpack_path(MuxUnpacker *unpacker, JsonObject *object)
{
    MuxPath path = { 0 };
    const char *text = mux_unpack_required_text(unpacker, object, "path");
    mux_path_parse(text, &path, mux_unpacker_get_error(unpacker));
    return path;
}

/* Writes the segment like a path without its last address: "0x70:ch2". */
void mux_pack_segment(GString *out, const char *key, const MuxSegment *segment)
{
    g_autofree char *text = segment->depth ? mux_path_format(&(MuxPath){ .via = *segment }) : NULL;
    if (text)
        *strrchr(text, ':') = '\0';
    mux_json_add_optional_text(out, key, text);
}

MuxSegment mux_unpack_segment(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    MuxPath path = { 0 };
    const char *text = mux_unpack_text(unpacker, object, key);
    g_autofree char *whole = text ? g_strconcat(text, ":0x00", NULL) : NULL;
    if (whole)
        mux_path_parse(whole, &path, mux_unpacker_get_error(unpacker));
    return path.via;
}

static void pack_message(GString *out, const MuxMessage *message, bool ran)
{
    static const char digits[] = "0123456789abcdef";
    g_autofree char *data = g_malloc0(2 * message->length + 1);
    g_autofree char *acks = g_malloc0(message->length + 2);
    acks[0] = ACK_LETTERS[message->address_ack];
    for (size_t i = 0; i < message->length; i++) {
        data[2 * i] = digits[message->data[i] >> 4];
        data[2 * i + 1] = digits[message->data[i] & 0xf];
        acks[i + 1] = ACK_LETTERS[message->acks[i]];
    }
    mux_json_open(out, NULL, '{');
    mux_json_add_int(out, "address", message->address);
    mux_json_add_flag_if_true(out, "read", message->read);
    mux_json_add_optional_text(out, "data", data);
    mux_json_add_optional_text(out, "acks", ran ? acks : NULL);
    mux_json_add_flag_if_true(out, "headless", message->headless);
    if (message->cut_bits)
        mux_json_add_int(out, "cut_bits", message->cut_bits);
    mux_json_close(out, '}');
}

static MuxAck parse_ack(char letter)
{
    return letter == 'A' ? MUX_ACK_YES : letter == 'N' ? MUX_ACK_NO : MUX_ACK_UNKNOWN;
}

static void unpack_message(MuxUnpacker *unpacker, JsonObject *object, MuxTxn *txn)
{
    const char *data = mux_unpack_required_text(unpacker, object, "data");
    const char *acks = mux_unpack_text(unpacker, object, "acks");
    const size_t length = strlen(data) / 2;
    const bool is_hex_bytes = strlen(data) % 2 == 0 && !data[strspn(data, "0123456789abcdef")];
    const bool acks_fit = !acks || strlen(acks) == length + 1;
    if (!is_hex_bytes || !acks_fit || !has_member(object, "address")) {
        mux_unpacker_record_bad_member(unpacker, "messages");
        return;
    }
    const uint32_t address = mux_unpack_uint(unpacker, object, "address", MUX_N_ADDRESSES - 1);
    MuxMessage *message =
        mux_txn_add(txn, (uint8_t)address, mux_unpack_flag(unpacker, object, "read"), NULL, length);
    message->headless = mux_unpack_flag(unpacker, object, "headless");
    message->cut_bits = (uint8_t)mux_unpack_uint(unpacker, object, "cut_bits", 9);
    message->address_ack = acks ? parse_ack(acks[0]) : MUX_ACK_UNKNOWN;
    for (size_t i = 0; i < length; i++) {
        message->data[i] = (uint8_t)(g_ascii_xdigit_value(data[2 * i]) << 4 |
                                     g_ascii_xdigit_value(data[2 * i + 1]));
        message->acks[i] = (uint8_t)(acks ? parse_ack(acks[i + 1]) : MUX_ACK_UNKNOWN);
    }
}

static void pack_txn(GString *out, const char *key, const MuxTxn *txn)
{
    const bool ran = txn->outcome != MUX_OUTCOME_PENDING;
    mux_json_open(out, key, '{');
    mux_json_open(out, "messages", '[');
    for (size_t i = 0; i < txn->n_messages; i++)
        pack_message(out, &txn->messages[i], ran);
    mux_json_close(out, ']');
    if (txn->wait_us)
        mux_json_add_int(out, "wait_us", txn->wait_us);
    mux_json_add_flag_if_true(out, "gated", txn->gated);
    mux_json_add_flag_if_true(out, "wait_for_clock", txn->wait_for_clock);
    if (ran) {
        mux_json_add_optional_text(out, "outcome", outcome_names[txn->outcome]);
        mux_json_add_flag_if_true(out, "stretched", txn->stretched);
        mux_json_add_flag_if_true(out, "unstopped", txn->unstopped);
        mux_json_add_int(out, "time_ns", txn->time_ns);
        mux_json_add_int(out, "duration_ns", txn->duration_ns);
    }
    mux_json_close(out, '}');
}

static MuxTxn *unpack_txn(MuxUnpacker *unpacker, JsonObject *object)
{
    MuxTxn *txn = mux_txn_new();
    g_autoptr(GPtrArray) messages = mux_unpack_objects(unpacker, object, "messages");
    for (size_t i = 0; i < messages->len; i++)
        unpack_message(unpacker, messages->pdata[i], txn);
    txn->wait_us = mux_unpack_uint(unpacker, object, "wait_us", UINT32_MAX);
    txn->gated = mux_unpack_flag(unpacker, object, "gated");
    txn->wait_for_clock = mux_unpack_flag(unpacker, object, "wait_for_clock");
    txn->outcome = mux_unpack_enum_index(unpacker, object, "outcome", outcome_names,
                                         G_N_ELEMENTS(outcome_names));
    txn->stretched = mux_unpack_flag(unpacker, object, "stretched");
    txn->unstopped = mux_unpack_flag(unpacker, object, "unstopped");
    txn->time_ns = mux_unpack_int(unpacker, object, "time_ns");
    txn->duration_ns = mux_unpack_int(unpacker, object, "duration_ns");
    return txn;
}

void mux_pack_batch(GString *out, const char *key, const GPtrArray *batch)
{
    if (!batch)
        return;
    mux_json_open(out, key, '[');
    for (size_t i = 0; i < batch->len; i++)
        pack_txn(out, NULL, batch->pdata[i]);
    mux_json_close(out, ']');
}

GPtrArray *mux_unpack_batch(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, object, key);
    GPtrArray *batch = has_member(object, key) ? mux_batch_new() : NULL;
    for (size_t i = 0; i < items->len; i++)
        g_ptr_array_add(batch, unpack_txn(unpacker, items->pdata[i]));
    return batch;
}

void mux_pack_script(GString *out, const MuxScript *script)
{
    mux_pack_batch(out, "batch", script->batch);
    mux_json_add_optional_text(out, "file", script->name);
    g_autoptr(GString) lines = g_string_new(NULL);
    if (script->name) {
        for (size_t i = 0; i < script->steps->len; i++)
            g_string_append_printf(lines, "%u ",
                                   g_array_index(script->steps, MuxScriptStep, i).line);
    }
    mux_json_add_optional_text(out, "lines", lines->str);
    mux_json_add_int(out, "end_wait_us", script->end_wait_us);
    mux_json_add_int(out, "max_hz", script->max_hz);
}

static bool is_valid_for_i2c_bus(const MuxTxn *txn)
{
    return txn->n_messages && !txn->messages[0].headless;
}

MuxScript *mux_unpack_script(MuxUnpacker *unpacker, JsonObject *object)
{
    MuxScript *script = mux_script_new(mux_unpack_text(unpacker, object, "file"));
    GPtrArray *batch = mux_unpack_batch(unpacker, object, "batch");
    if (batch)
        g_ptr_array_extend_and_steal(script->batch, batch);
    bool is_sound = batch != NULL;
    for (size_t i = 0; i < script->batch->len; i++)
        is_sound = is_sound && is_valid_for_i2c_bus(script->batch->pdata[i]);
    if (!is_sound)
        mux_unpacker_record_bad_member(unpacker, "batch");
    const char *lines = mux_unpack_text(unpacker, object, "lines");
    for (char *end; lines && g_ascii_isdigit(*lines); lines = end + (*end == ' ')) {
        const MuxScriptStep step = { .line = (uint32_t)g_ascii_strtoull(lines, &end, 10) };
        g_array_append_val(script->steps, step);
    }
    script->end_wait_us = mux_unpack_uint(unpacker, object, "end_wait_us", UINT32_MAX);
    const uint32_t max_hz = mux_unpack_uint(unpacker, object, "max_hz", UINT32_MAX);
    script->max_hz = max_hz ? max_hz : UINT32_MAX;
    return script;
}

/* Returns the chip type that the JSON object names. It reloads the chip's description if the file
 * has changed, so that both programs use the same version. */
static const MuxChip *unpack_chip(MuxUnpacker *unpacker, JsonObject *object)
{
    const char *name = mux_unpack_required_text(unpacker, object, "chip");
    const MuxChip *chip =
        unpacker->error ? NULL : mux_catalog_find(unpacker->catalog, name, &unpacker->error);
    if (!unpacker->reloaded)
        unpacker->reloaded = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    void *second = GSIZE_TO_POINTER(g_get_monotonic_time() / G_USEC_PER_SEC + 1);
    if (!chip || chip->is_plain || g_hash_table_lookup(unpacker->reloaded, name) == second)
        return chip;
    g_hash_table_insert(unpacker->reloaded, g_strdup(name), second);
    const MuxChip *newer = mux_catalog_reload(unpacker->catalog, chip, NULL);
    return newer ? newer : chip;
}

static void pack_state(GString *out, const MuxState *state)
{
    g_autoptr(GString) text = g_string_new(NULL);
    mux_state_print(state, text);
    mux_json_add_optional_text(out, "state", text->str);
}

static MuxState *unpack_state(MuxUnpacker *unpacker, JsonObject *object, const MuxChip *chip)
{
    const char *text = mux_unpack_text(unpacker, object, "state");
    return text && chip ? mux_state_parse(chip, text, mux_unpacker_get_error(unpacker)) : NULL;
}

static void pack_labels(GString *out, GHashTable *labels)
{
    if (!labels)
        return;
    GHashTableIter iter;
    void *id, *label;
    mux_json_open(out, "labels", '{');
    for (g_hash_table_iter_init(&iter, labels); g_hash_table_iter_next(&iter, &id, &label);)
        mux_json_add_optional_text(out, id, label);
    mux_json_close(out, '}');
}

static GHashTable *unpack_labels(MuxUnpacker *unpacker, JsonObject *object)
{
    JsonObject *members = mux_unpack_object(unpacker, object, "labels");
    if (!members)
        return NULL;
    GHashTable *labels = mux_labels_new();
    g_autoptr(GList) ids = json_object_get_members(members);
    for (const GList *id = ids; id; id = id->next)
        g_hash_table_insert(labels, g_strdup(id->data),
                            g_strdup(mux_unpack_required_text(unpacker, members, id->data)));
    return labels;
}

static void pack_device(GString *out, const char *key, const MuxDevice *device, bool with_state)
{
    mux_json_open(out, key, '{');
    mux_json_add_optional_text(out, "name", device->name);
    mux_json_add_flag_if_true(out, "is_named", device->is_named);
    mux_json_add_optional_text(out, "chip", mux_chip_get_id_with_parameters(device->chip));
    pack_path(out, &device->path);
    pack_labels(out, g_hash_table_size(device->labels) ? device->labels : NULL);
    if (with_state)
        pack_state(out, device->state);
    mux_json_add_optional_text(out, "held_by", device->held_by);
    mux_json_add_flag_if_true(out, "is_unpowered", device->is_unpowered);
    mux_json_add_flag_if_true(out, "lost_state", device->lost_state);
    mux_json_add_flag_if_true(out, "may_have_lost_state", device->may_have_lost_state);
    mux_json_close(out, '}');
}

static MuxDevice *unpack_device(MuxUnpacker *unpacker, JsonObject *object)
{
    const MuxChip *chip = unpack_chip(unpacker, object);
    const MuxPath path = unpack_path(unpacker, object);
    const bool is_named = mux_unpack_flag(unpacker, object, "is_named");
    const char *name = is_named ? mux_unpack_required_text(unpacker, object, "name") : NULL;
    if (unpacker->error)
        return NULL;
    MuxDevice *device = mux_device_new(name, chip, &path);
    GHashTable *labels = unpack_labels(unpacker, object);
    MuxState *state = unpack_state(unpacker, object, chip);
    if (labels) {
        g_hash_table_unref(device->labels);
        device->labels = labels;
    }
    if (state) {
        mux_state_free(device->state);
        device->state = state;
    }
    device->held_by = g_intern_string(mux_unpack_text(unpacker, object, "held_by"));
    device->is_unpowered = mux_unpack_flag(unpacker, object, "is_unpowered");
    device->lost_state = mux_unpack_flag(unpacker, object, "lost_state");
    device->may_have_lost_state = mux_unpack_flag(unpacker, object, "may_have_lost_state");
    return device;
}

MuxDevice *mux_unpack_device(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    return unpack_device(unpacker, mux_unpack_object(unpacker, object, key));
}

void mux_pack_devices(GString *out, const char *key, const GPtrArray *devices)
{
    if (!devices)
        return;
    mux_json_open(out, key, '[');
    for (size_t i = 0; i < devices->len; i++)
        pack_device(out, NULL, devices->pdata[i], true);
    mux_json_close(out, ']');
}

GPtrArray *mux_unpack_devices(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, object, key);
    g_autoptr(GPtrArray) devices = has_member(object, key) ? mux_devices_new() : NULL;
    for (size_t i = 0; i < items->len; i++) {
        MuxDevice *device = unpack_device(unpacker, items->pdata[i]);
        if (!device)
            return NULL;
        g_ptr_array_add(devices, device);
    }
    return g_steal_pointer(&devices);
}

void mux_pack_changes(GString *out, const char *key, const GPtrArray *changes, bool with_state)
{
    if (!changes)
        return;
    mux_json_open(out, key, '[');
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        mux_json_open(out, NULL, '{');
        pack_device(out, "device", change->device, with_state);
        pack_labels(out, change->labels);
        mux_json_open(out, "settings", '[');
        for (size_t n = 0; n < mux_patch_count(change->patch); n++) {
            g_autofree char *setting = mux_setting_format(mux_patch_nth(change->patch, n));
            mux_json_add_optional_text(out, NULL, setting);
        }
        g_string_append(out, "]}");
    }
    mux_json_close(out, ']');
}

GPtrArray *mux_unpack_changes(MuxUnpacker *unpacker, JsonObject *object, const char *key)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(unpacker, object, key);
    GPtrArray *changes = has_member(object, key) ? mux_changes_new() : NULL;
    for (size_t i = 0; i < items->len; i++) {
        g_autoptr(MuxDevice) device = mux_unpack_device(unpacker, items->pdata[i], "device");
        if (!device)
            break;
        MuxChange *change = mux_changes_add(changes, device, NULL);
        change->labels = unpack_labels(unpacker, items->pdata[i]);
        g_autoptr(GPtrArray) settings = mux_unpack_texts(unpacker, items->pdata[i], "settings");
        for (size_t n = 0; n < settings->len; n++) {
            if (unpacker->error)
                break;
            mux_patch_parse(change->patch, settings->pdata[n], &unpacker->error);
        }
    }
    return changes;
}

static void pack_entry_state(GString *out, const MuxState *state, const MuxState *earlier)
{
    g_autoptr(GString) changes = g_string_new(NULL);
    if (earlier && mux_state_print_changes(state, earlier, changes))
        mux_json_add_text(out, "state_changes", changes->str);
    else
        pack_state(out, state);
}

/* Reads the chip state of a log entry. Returns NULL if the entry has no state, or if its chip does
 * not load. The unpacker owns the result. */
static const MuxState *unpack_entry_state(MuxUnpacker *unpacker, JsonObject *object,
                                          const MuxChip *chip)
{
    const char *changes = mux_unpack_text(unpacker, object, "state_changes");
    if (!changes && !has_member(object, "state"))
        return NULL;
    g_autoptr(MuxState) earlier = g_steal_pointer(&unpacker->state);
    if (!changes) {
        unpacker->state = unpack_state(unpacker, object, chip);
    } else if (earlier && chip) {
        /* Convert the earlier state to the present description, which may have been reloaded since
         * that state was received. */
        g_autoptr(MuxState) converted = mux_state_convert_to_description(earlier, chip);
        unpacker->state =
            mux_state_parse_changes(converted, changes, mux_unpacker_get_error(unpacker));
    }
    return unpacker->state;
}

void mux_pack_pin(GString *out, const char *key, const MuxPinState *pin)
{
    mux_json_open(out, key, '{');
    mux_json_add_text(out, "name", pin->name);
    mux_json_add_text(out, "place", pin->place);
    mux_json_add_text(out, "value", pin->value);
    mux_json_add_int(out, "level", pin->level);
    mux_json_add_int(out, "source", pin->source);
    mux_json_add_flag_if_true(out, "is_input", pin->is_input);
    mux_json_add_flag_if_true(out, "is_alarm", pin->is_alarm);
    mux_json_add_flag_if_true(out, "is_held", pin->is_held);
    mux_json_close(out, '}');
}

MuxPinState mux_unpack_pin(MuxUnpacker *unpacker, JsonObject *object)
{
    if (!object)
        return (MuxPinState){ .name = NULL };
    return (MuxPinState){
        .name = g_intern_string(mux_unpack_required_text(unpacker, object, "name")),
        .place = g_intern_string(mux_unpack_required_text(unpacker, object, "place")),
        .value = g_intern_string(mux_unpack_required_text(unpacker, object, "value")),
        .level = mux_unpack_uint(unpacker, object, "level", MUX_PIN_HIGH),
        .source = mux_unpack_uint(unpacker, object, "source", MUX_SOURCE_READ),
        .is_input = mux_unpack_flag(unpacker, object, "is_input"),
        .is_alarm = mux_unpack_flag(unpacker, object, "is_alarm"),
        .is_held = mux_unpack_flag(unpacker, object, "is_held"),
    };
}

void mux_pack_entry(GString *out, const MuxEntry *entry, const MuxState *earlier)
{
    mux_json_add_int(out, "kind", entry->kind);
    mux_json_add_int(out, "time_ns", entry->time_ns);
    if (entry->txn)
        pack_txn(out, "transaction", entry->txn);
    mux_json_add_optional_text(out, "note", entry->note);
    if (entry->chip)
        mux_json_add_optional_text(out, "chip", mux_chip_get_id_with_parameters(entry->chip));
    if (entry->chip && entry->before)
        pack_entry_state(out, entry->before, earlier);
    pack_path(out, &(MuxPath){ .via = entry->via, .address = entry->address });
    mux_json_add_optional_text(out, "device", entry->device);
    pack_labels(out, entry->labels && g_hash_table_size(entry->labels) ? entry->labels : NULL);
    mux_json_add_int(out, "action", entry->group);
    mux_json_add_optional_text(out, "title", entry->title);
    mux_json_add_optional_text(out, "author", entry->author);
    mux_pack_devices(out, "others", entry->others);
    if (entry->kind == MUX_ENTRY_PIN)
        mux_pack_pin(out, "pin", &entry->pin);
}

static bool are_same_labels(GHashTable *a, GHashTable *b)
{
    GHashTableIter iter;
    void *id, *label;
    for (g_hash_table_iter_init(&iter, a); g_hash_table_iter_next(&iter, &id, &label);)
        if (g_strcmp0(label, g_hash_table_lookup(b, id)) != 0)
            return false;
    return g_hash_table_size(a) == g_hash_table_size(b);
}

/* Reads an entry's labels. If the previous entry had the same labels, it returns the same table.
 * That saves memory, because a log keeps every table that it gets. */
static GHashTable *unpack_labels_reusing_equal_table(MuxUnpacker *unpacker, JsonObject *object)
{
    g_autoptr(GHashTable) labels = unpack_labels(unpacker, object);
    if (!labels)
        return NULL;
    if (!unpacker->labels || !are_same_labels(labels, unpacker->labels)) {
        g_clear_pointer(&unpacker->labels, g_hash_table_unref);
        unpacker->labels = g_steal_pointer(&labels);
    }
    return unpacker->labels;
}

void mux_unpack_entry(MuxUnpacker *unpacker, JsonObject *object, MuxEntryFunc func, void *data)
{
    const MuxChip *chip = has_member(object, "chip") ? unpack_chip(unpacker, object) : NULL;
    const MuxState *before = unpack_entry_state(unpacker, object, chip);
    mux_unpacker_finish(unpacker, NULL);
    JsonObject *packed_txn = mux_unpack_object(unpacker, object, "transaction");
    g_autoptr(MuxTxn) txn = packed_txn ? unpack_txn(unpacker, packed_txn) : NULL;
    const MuxPath path = unpack_path(unpacker, object);
    g_autoptr(GPtrArray) others = mux_unpack_devices(unpacker, object, "others");
    const MuxEntry entry = {
        .kind = mux_unpack_uint(unpacker, object, "kind", MUX_ENTRY_PIN),
        .time_ns = mux_unpack_int(unpacker, object, "time_ns"),
        .txn = txn,
        .note = mux_unpack_text(unpacker, object, "note"),
        .chip = before ? chip : NULL,
        .address = path.address,
        .before = before,
        .via = path.via,
        .device = mux_unpack_text(unpacker, object, "device"),
        .labels = unpack_labels_reusing_equal_table(unpacker, object),
        .group = mux_unpack_uint(unpacker, object, "action", UINT32_MAX),
        .title = mux_unpack_text(unpacker, object, "title"),
        .author = mux_unpack_text(unpacker, object, "author"),
        .others = before ? others : NULL,
        .pin = mux_unpack_pin(unpacker, mux_unpack_object(unpacker, object, "pin")),
    };
    if (entry.kind == MUX_ENTRY_PIN && !entry.pin.name)
        mux_unpacker_record_bad_member(unpacker, "pin");
    if (!unpacker->error)
        func(&entry, data);
}
