/* The holder's calls that read and set fields by their ids. They serve clients such as Python,
 * which cannot read a chip description. */
#include "bench/sample.h"
#include "chip/condition.h"
#include "chip/settings.h"
#include "log/readings.h"
#include "share/call.h"

#define MOST_VALUES 65536

/* Starts the JSON object for a value, and leaves it open. If `value` is NULL, `text` is used in its
 * place. */
static void begin_value(GString *out, const MuxField *field, const MuxValue *value,
                        const char *text)
{
    mux_json_open(out, NULL, '{');
    mux_json_add_optional_text(out, "field", field->id);
    mux_json_add_optional_text(out, "value", value ? value->id : text);
    mux_json_add_optional_text(out, "label", value ? value->label : text);
    mux_json_add_optional_text(out, "certainty",
                               mux_certainty_name(mux_field_get_certainty(field, value)));
    mux_json_add_flag_if_true(out, "alarm", value && value->alarm);
    mux_json_add_optional_text(out, "unit", field->unit);
    if (value && value->is_number)
        mux_json_add_real(out, "amount", value->amount);
}

static void pack_fields(GString *out, const MuxState *state, const GPtrArray *fields)
{
    mux_json_open(out, "values", '[');
    for (size_t i = 0; i < fields->len; i++) {
        const MuxField *field = fields->pdata[i];
        g_autofree char *text = mux_field_format_value(state, field);
        begin_value(out, field, mux_state_get_value(state, field), text);
        mux_json_add_optional_text(out, "source",
                                   mux_source_name(mux_state_get_source(state, field)));
        mux_json_add_flag_if_true(out, "invalid",
                                  field->is_status && !mux_state_status_is_valid(state, field));
        mux_json_close(out, '}');
    }
    mux_json_close(out, ']');
}

/* Returns the fields of `chip` that `ids` names. With no ids, returns the `count` fields of
 * `all`. */
static GPtrArray *list_fields(const MuxChip *chip, GStrv ids, MuxField *all, size_t count)
{
    GPtrArray *fields = g_ptr_array_new();
    for (size_t i = 0; i < count; i++) {
        if (*ids)
            break;
        g_ptr_array_add(fields, &all[i]);
    }
    for (char **id = ids; *id; id++) {
        const MuxField *field = all == chip->fields ? mux_chip_find_field(chip, *id, NULL)
                                                    : mux_chip_find_status_field(chip, *id, NULL);
        if (field)
            g_ptr_array_add(fields, &all[field - all]);
    }
    return fields;
}

bool mux_serve_read_fields(const MuxClientCall *call, GError **error)
{
    g_autoptr(MuxDevice) device = mux_unpack_device(call->unpacker, call->message, "device");
    g_auto(GStrv) ids = mux_unpack_strv(call->unpacker, call->message, "fields");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    const MuxChip *chip = device->chip;
    if (chip->is_plain && !*ids)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s has no description, so only the registers that you name are read\n"
                        "Name the registers, as in get(\"0x10\").",
                        device->name);
    g_autoptr(MuxDevice) read =
        mux_bench_read_fields(call->bench, device, (const char *const *)ids, error);
    if (!read)
        return false;
    g_autoptr(GPtrArray) fields = list_fields(chip, ids, chip->fields, chip->n_fields);
    pack_fields(call->reply, read->state, fields);
    return true;
}

/* Returns the request's device, with the parameters that the bench has for it now. A Python script
 * may hold an old Device object, from before a preset or the board changed the parameters. Unref
 * the result. */
static MuxDevice *unpack_device_with_current_parameters(const MuxClientCall *call)
{
    g_autoptr(MuxDevice) device = mux_unpack_device(call->unpacker, call->message, "device");
    if (!device || !device->chip->n_parameters)
        return g_steal_pointer(&device);
    g_autofree char *path = mux_path_format(&device->path);
    g_autofree char *text =
        g_strconcat(mux_chip_get_id_with_parameters(device->chip), "@", path, NULL);
    MuxDevice *current = mux_bench_find_device(call->bench, text, NULL, NULL);
    return current ? current : g_steal_pointer(&device);
}

/* Reads the device's status, and adds the values to the reply. Returns the device with its new
 * state. Unref the result. */
static MuxDevice *read_status(const MuxClientCall *call, MuxDevice *device, GStrv ids, bool clear,
                              GError **error)
{
    MuxDevice *read =
        mux_bench_read_status(call->bench, device, (const char *const *)ids, clear, error);
    if (!read)
        return NULL;
    const MuxChip *chip = device->chip;
    g_autoptr(GPtrArray) fields =
        list_fields(chip, ids, chip->status_fields, chip->n_status_fields);
    pack_fields(call->reply, read->state, fields);
    return read;
}

bool mux_serve_read_status(const MuxClientCall *call, GError **error)
{
    g_autoptr(MuxDevice) device = unpack_device_with_current_parameters(call);
    g_auto(GStrv) ids = mux_unpack_strv(call->unpacker, call->message, "fields");
    const bool keeps_flags = mux_unpack_flag(call->unpacker, call->message, "keep_flags");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    g_autoptr(MuxDevice) read = read_status(call, device, ids, !keeps_flags, error);
    return read != NULL;
}

bool mux_serve_find_readable_status_field(const MuxClientCall *call, GError **error)
{
    g_autoptr(MuxDevice) device = mux_unpack_device(call->unpacker, call->message, "device");
    const char *id = mux_unpack_required_text(call->unpacker, call->message, "field");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    const MuxField *field = mux_find_readable_status_field(device->chip, id, error);
    if (!field)
        return false;
    mux_json_add_text(call->reply, "field", field->id);
    mux_json_add_text(call->reply, "unit", mux_reading_unit(field));
    return true;
}

static bool contradicts_earlier_condition(const MuxSetting *conditions, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (conditions[i].field == conditions[index].field &&
            conditions[i].value != conditions[index].value)
            return true;
    return false;
}

bool mux_serve_test_status_values(const MuxClientCall *call, GError **error)
{
    g_autoptr(MuxDevice) device = unpack_device_with_current_parameters(call);
    g_autoptr(GPtrArray) texts = mux_unpack_texts(call->unpacker, call->message, "settings");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    g_autofree MuxSetting *conditions = g_new0(MuxSetting, texts->len);
    g_autofree char **ids = g_new0(char *, texts->len + 1);
    for (size_t i = 0; i < texts->len; i++) {
        if (!mux_condition_parse(device->chip, texts->pdata[i], &conditions[i], error))
            return false;
        ids[i] = conditions[i].field->id;
        if (contradicts_earlier_condition(conditions, i))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s is given twice, with different values\n"
                            "Give the field only once.",
                            ids[i]);
    }
    g_autoptr(MuxDevice) read = read_status(call, device, ids, false, error);
    bool holds = read != NULL;
    for (size_t i = 0; i < texts->len; i++) {
        if (!holds)
            break;
        holds = mux_condition_is_true(conditions[i], read->state);
    }
    mux_json_add_flag_if_true(call->reply, "holds", holds);
    return read != NULL;
}

/* Parses the settings. It first tries without the user's labels, because fetching the labels needs
 * one more call to the bench. */
static MuxPatch *parse_settings(const MuxClientCall *call, const MuxDevice *device, GStrv settings,
                                GPtrArray *notes, GError **error)
{
    const char *const *texts = (const char *const *)settings;
    MuxPatch *patch = mux_settings_parse(device->chip, NULL, texts, notes, NULL);
    if (patch)
        return patch;
    g_ptr_array_set_size(notes, 0);
    g_autoptr(GPtrArray) listed = mux_bench_list_devices(call->bench, NULL);
    const MuxDevice *there = mux_devices_find(listed, &device->path);
    GHashTable *labels = there && mux_device_is_same(there, device) ? there->labels : NULL;
    return mux_settings_parse(device->chip, labels, texts, notes, error);
}

bool mux_serve_set_fields(const MuxClientCall *call, GError **error)
{
    g_autoptr(GPtrArray) items = mux_unpack_objects(call->unpacker, call->message, "changes");
    const MuxApplyFlags flags = mux_unpack_uint(call->unpacker, call->message, "flags", UINT32_MAX);
    const char *title = mux_unpack_text(call->unpacker, call->message, "title");
    g_autoptr(GPtrArray) changes = mux_changes_new();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < items->len; i++) {
        g_autoptr(MuxDevice) device = mux_unpack_device(call->unpacker, items->pdata[i], "device");
        g_auto(GStrv) settings = mux_unpack_strv(call->unpacker, items->pdata[i], "settings");
        g_autoptr(MuxPatch) patch = mux_unpacker_finish(call->unpacker, error)
                                        ? parse_settings(call, device, settings, notes, error)
                                        : NULL;
        if (!patch)
            return false;
        mux_changes_add(changes, device, patch);
        mux_client_call_report_notes(call, notes);
        g_ptr_array_set_size(notes, 0);
    }
    g_autoptr(GPtrArray) writes =
        mux_unpacker_finish(call->unpacker, error)
            ? mux_bench_apply_changes(call->bench, changes, flags, title, error)
            : NULL;
    return writes != NULL;
}

void mux_client_call_report_notes(const MuxClientCall *call, const GPtrArray *notes)
{
    const MuxBenchClient *client = &call->bench->client;
    for (size_t i = 0; i < notes->len; i++) {
        g_autofree char *text = g_strconcat("note: ", notes->pdata[i], NULL);
        client->notice(text, client->data);
    }
}

bool mux_serve_list_field_values(const MuxClientCall *call, GError **error)
{
    g_autoptr(MuxDevice) device = mux_unpack_device(call->unpacker, call->message, "device");
    const char *id = mux_unpack_required_text(call->unpacker, call->message, "field");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    const MuxField *field = mux_chip_find_field(device->chip, id, NULL);
    field = field ? field : mux_chip_find_status_field(device->chip, id, NULL);
    if (!field)
        return mux_chip_find_field(device->chip, id, error) != NULL;
    if (field->n_values > MOST_VALUES)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s has %zu values, which is too many to list\n"
                        "Pick the values that you need from the field's range.",
                        field->id, field->n_values);
    mux_json_open(call->reply, "values", '[');
    for (size_t i = 0; i < field->n_values; i++) {
        begin_value(call->reply, field, mux_field_get_nth_value(field, i), NULL);
        mux_json_close(call->reply, '}');
    }
    mux_json_close(call->reply, ']');
    return true;
}
