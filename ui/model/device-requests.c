/* Carries out what the widgets ask of a device model: changes, reads, placements and messages. */
#include "model/models.h"

#include "preset/library.h"

static void change_settings(MuxDeviceModel *model, const MuxPatch *patch, const char *title,
                            MuxEditFlags flags, void *data)
{
    const MuxModels *models = data;
    const char *lock = mux_shown_devices_explain_device_read_only(models->devices);
    if (lock) {
        mux_messages_notify(models->messages, "Nothing was sent: %s", lock);
        return;
    }
    g_autoptr(GPtrArray) changes = mux_changes_new();
    mux_changes_add(changes, mux_device_model_get_device(model), patch);
    const bool is_drag = flags & MUX_EDIT_DRAG && mux_patch_count(patch) == 1;
    mux_editor_send_or_stage_edit(
        models->editor, &(MuxEdit){ .changes = changes,
                                    .title = title,
                                    .dragged = is_drag ? mux_patch_nth(patch, 0).field : NULL,
                                    .is_click = true });
}

static void run_action(MuxDeviceModel *model, const MuxAction *action, void *data)
{
    const MuxModels *models = data;
    const char *lock = mux_shown_devices_explain_device_read_only(models->devices);
    if (!lock && mux_editor_is_staging(models->editor))
        lock = "an action cannot be staged. Change from Staged to Live first";
    if (lock)
        mux_messages_notify(models->messages, "Nothing was sent: %s", lock);
    else
        mux_sender_run_action(models->sender, mux_device_model_get_device(model), action->id);
}

static void read_device(MuxDeviceModel *model, MuxReadFlags flags, void *data)
{
    const MuxModels *models = data;
    mux_poller_read(models->poller, mux_device_model_get_device(model), flags);
}

static void read_registers(MuxDeviceModel *model, const MuxRangeRead *read, void *data)
{
    const MuxModels *models = data;
    mux_poller_read_registers(models->poller, mux_device_model_get_device(model), read);
}

static void save_field_bit_position(const MuxField *field, const MuxBit *bits, void *data)
{
    const MuxModels *models = data;
    MuxConnection *connection = models->connection;
    g_autoptr(GError) error = NULL;
    if (mux_catalog_save_bit_position(mux_connection_get_catalog(connection), field->chip, field,
                                      bits, mux_connection_get_simulator(connection) != NULL,
                                      &error))
        mux_connection_apply_bus_speed(connection);
    else
        mux_messages_report_error(models->messages, error);
}

/* Returns the preset's device of the same chip type as `device`, or NULL. If there are several, it
 * prefers the one with the same path. */
static const MuxPresetDevice *find_matching_device(const MuxPreset *preset, const MuxDevice *device)
{
    const MuxPresetDevice *best = NULL;
    for (guint i = 0; i < preset->devices->len; i++) {
        const MuxPresetDevice *other = preset->devices->pdata[i];
        const MuxPath path = mux_preset_get_path(other);
        const bool is_same_type = g_str_equal(other->chip->id, device->chip->id);
        if (is_same_type && (!best || mux_path_equal(&path, &device->path)))
            best = other;
    }
    return best;
}

static void list_presets(MuxDeviceModel *model, GArray *presets, void *data)
{
    const MuxModels *models = data;
    const MuxDevice *device = mux_device_model_get_shown_device(model);
    g_autoptr(GPtrArray) items = mux_library_list(mux_connection_get_catalog(models->connection),
                                                  (const char *const[]){ device->chip->id, NULL });
    for (guint i = 0; i < items->len; i++) {
        const MuxLibraryItem *item = items->pdata[i];
        const MuxPresetDevice *match =
            item->preset ? find_matching_device(item->preset, device) : NULL;
        if (!match)
            continue;
        g_autoptr(MuxPatch) patch = mux_preset_get_patch(match, false);
        MuxPatch *converted =
            patch ? mux_patch_convert_to_description(patch, device->chip, NULL) : NULL;
        if (converted)
            g_array_append_vals(
                presets, &(MuxNamedPatch){ .name = g_strdup(item->name), .patch = converted }, 1);
    }
}

static void show_note(const char *note, void *data)
{
    const MuxModels *models = data;
    mux_messages_notify(models->messages, "%s", note);
}

static void show_error(const GError *error, void *data)
{
    const MuxModels *models = data;
    mux_messages_report_error(models->messages, error);
}

void mux_models_serve_requests(MuxModels *models, MuxDeviceModel *model)
{
    static const MuxDeviceOwner owner = {
        .change = change_settings,
        .run_action = run_action,
        .read = read_device,
        .read_registers = read_registers,
        .place_field = save_field_bit_position,
        .list_presets = list_presets,
        .show_note = show_note,
        .show_error = show_error,
    };
    mux_device_model_set_request_handler(model, &owner, models);
}
