#include "model/models.h"

#include "model/commands.h"
#include "model/import.h"
#include "model/memory-model.h"
#include "preset/library.h"

static void on_model_added(MuxModels *models, MuxDeviceModel *model)
{
    mux_memory_model_attach(model, models->connection, models->editor);
    mux_models_serve_requests(models, model);
}

static void on_device_selected(MuxModels *models)
{
    MuxDeviceModel *model = mux_shown_devices_get_selected_model(models->devices);
    mux_sim_controls_set_device(models->simulator,
                                model ? mux_device_model_get_device(model) : NULL);
}

/* The functions below choose what the window shows */

void mux_models_return_to_live_view(MuxModels *models)
{
    g_return_if_fail(models);
    mux_preview_show(models->preview, NULL, NULL);
    mux_shown_devices_show_state_at_log_row(models->devices, MUX_LOG_NO_ROW);
    mux_open_file_close(models->file);
}

void mux_models_preview_preset(MuxModels *models, const MuxPreset *preset)
{
    g_return_if_fail(models && preset);
    mux_models_return_to_live_view(models);
    mux_connection_set_listening(models->connection, false);
    mux_preview_show(models->preview, preset,
                     mux_shown_devices_get_selected_device(models->devices));
    if (preset->load_notes->len > 1)
        mux_messages_notify(models->messages, "%s (and %u more)",
                            (const char *)preset->load_notes->pdata[0],
                            preset->load_notes->len - 1);
    else if (preset->load_notes->len)
        mux_messages_notify(models->messages, "%s", (const char *)preset->load_notes->pdata[0]);
}

void mux_models_open_recording(MuxModels *models, const char *path)
{
    g_return_if_fail(models && path);
    mux_preview_show(models->preview, NULL, NULL);
    mux_open_file_open(models->file, path, mux_connection_get_devices(models->connection));
}

void mux_models_add_device(MuxModels *models, MuxDevice *device, MuxResultFunc func, void *owner)
{
    g_return_if_fail(models && device);
    mux_shown_devices_select(models->devices, device);
    if (mux_open_file_get_path(models->file)) {
        mux_open_file_add_device(models->file, device);
        if (owner)
            func(owner, NULL, NULL);
    } else if (mux_board_editor_has_file(models->board_editor)) {
        mux_board_editor_add_device(models->board_editor, device, func, owner);
    } else {
        mux_command_add_device(models->connection, device, func, owner);
    }
}

void mux_models_remove_device(MuxModels *models, MuxDevice *device)
{
    g_return_if_fail(models && device);
    if (mux_open_file_get_path(models->file))
        mux_open_file_remove_device(models->file, device);
    else if (mux_board_editor_has_file(models->board_editor))
        mux_board_editor_remove_device(models->board_editor, device->name);
    else
        mux_command_remove_device(models->connection, device);
}

void mux_models_connect(MuxModels *models, const char *adapter)
{
    g_return_if_fail(models && adapter);
    MuxConnection *connection = models->connection;
    const bool is_same = g_strcmp0(adapter, mux_connection_get_info(connection)->id) == 0;
    if (is_same ? mux_connection_get_state(connection) == MUX_CONNECTION_OPEN
                : !mux_editor_check_nothing_staged(models->editor))
        return;
    mux_messages_dismiss(models->messages);
    mux_connection_open(connection, adapter, false);
}

/* The functions below create and free the models */

static void select_added_device(void *devices, void *device, const GError *error)
{
    if (device)
        mux_shown_devices_select(devices, device);
}

void mux_models_add_device_from_text(MuxModels *models, const char *text)
{
    g_return_if_fail(models && text);
    mux_models_return_to_live_view(models);
    mux_command_add_device_from_text(models->connection, text, select_added_device,
                                     models->devices);
}

static void on_adapter_opened(MuxModels *models)
{
    MuxConnection *connection = models->connection;
    if (!mux_connection_is_fallback_simulator(connection))
        mux_preferences_set(models->preferences, "bus", "adapter",
                            mux_connection_get_info(connection)->id);
    mux_import_devices_from_window_ini(connection, models->preferences);
    g_auto(GStrv) words = g_steal_pointer(&models->first_devices);
    if (!words)
        return;
    for (size_t i = 0; words[i]; i++)
        mux_command_add_device_from_text(connection, words[i], select_added_device,
                                         i ? NULL : models->devices);
}

static void on_board_opened(MuxModels *models)
{
    const MuxBoard *board = mux_connection_get_board(models->connection)->board;
    if (board->outputs->len || board->sequences->len)
        mux_shown_devices_select_board(models->devices);
}

static void restore_preferences(MuxModels *models)
{
    MuxPreferences *preferences = models->preferences;
    mux_preferences_bind(preferences, "bus", "speed", models->connection, "speed");
    mux_preferences_bind(preferences, "bus", "stretch", models->connection, "stretch");
    mux_preferences_bind(preferences, "bus", "poll_hz", models->poller, "rate");
    mux_preferences_bind(preferences, "bus", "polls_paused", models->poller, "paused");
    mux_preferences_bind(preferences, "bus", "staged", models->editor, "staging");
    GKeyFile *file = mux_preferences_get_file(preferences);
    const int speed = g_key_file_get_integer(file, "bus", "speed", NULL);
    if (speed != MUX_SPEED_STANDARD && speed != MUX_SPEED_FAST)
        g_object_set(models->connection, "speed", 0U, NULL);
    g_autofree char *selected = g_key_file_get_string(file, "bus", "selected", NULL);
    if (selected)
        mux_shown_devices_select_key(models->devices, selected);
}

MuxModels *mux_models_new(const MuxTransport *transport, MuxCatalog *catalog, const char *adapter,
                          const char *const *devices)
{
    g_return_val_if_fail(transport && catalog && devices, NULL);
    MuxModels *models = g_new0(MuxModels, 1);
    models->messages = mux_messages_new();
    models->preferences = mux_preferences_new(models->messages);
    MuxConnection *connection = mux_connection_new(transport, catalog, models->messages);
    models->connection = connection;
    models->sender = mux_sender_new(connection);
    models->editor = mux_editor_new(connection, models->sender);
    models->poller = mux_poller_new(connection);
    models->pin_poller = mux_pin_poller_new(connection, models->poller);
    models->board_file = mux_board_file_new(connection, models->preferences);
    models->board_editor = mux_board_editor_new(connection, models->board_file);
    models->preview = mux_preview_new(connection, models->editor);
    models->recorder = mux_recorder_new(connection);
    models->file = mux_open_file_new(catalog, models->messages);
    models->alarms = mux_alarms_new(connection);
    models->simulator = mux_sim_controls_new(connection);
    models->descriptions = mux_descriptions_new(connection);
    models->devices = mux_shown_devices_new(&(MuxDeviceSources){ .connection = connection,
                                                                 .sender = models->sender,
                                                                 .editor = models->editor,
                                                                 .poller = models->poller,
                                                                 .preview = models->preview,
                                                                 .recorder = models->recorder,
                                                                 .file = models->file });
    models->board = mux_board_model_new(models->devices, models->editor, models->messages);
    models->readings =
        mux_readings_new(models->devices, models->file, models->poller, models->preferences);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (size_t i = 0; devices[i]; i++)
        g_strv_builder_add(words, devices[i]);
    models->first_devices = g_strv_builder_end(words);
    g_signal_connect_swapped(connection, "opened", G_CALLBACK(on_adapter_opened), models);
    g_signal_connect_swapped(models->board_file, "opened", G_CALLBACK(on_board_opened), models);
    g_signal_connect_swapped(models->devices, "added", G_CALLBACK(on_model_added), models);
    g_signal_connect_swapped(models->devices, "notify::selected", G_CALLBACK(on_device_selected),
                             models);
    restore_preferences(models);

    g_autofree char *last = g_key_file_get_string(mux_preferences_get_file(models->preferences),
                                                  "bus", "adapter", NULL);
    const char *usual = last ? last : MUX_ADAPTER_DEFAULT;
    mux_connection_open(connection, adapter ? adapter : usual, !adapter);
    models->adapters = mux_adapter_list_new(connection);
    return models;
}

static bool is_idle(MuxModels *models)
{
    return mux_connection_is_idle(models->connection) && mux_recorder_is_idle(models->recorder) &&
           mux_open_file_is_idle(models->file);
}

static void clear_source(void *source)
{
    *(guint *)source = 0;
}

bool mux_models_wait_until_idle(MuxModels *models, guint timeout_ms)
{
    g_return_val_if_fail(models, false);
    guint timeout = g_timeout_add_once(timeout_ms, clear_source, &timeout);
    while (timeout && !is_idle(models))
        g_main_context_iteration(NULL, TRUE);
    g_clear_handle_id(&timeout, g_source_remove);
    mux_shown_devices_refresh(models->devices);
    return is_idle(models);
}

void mux_models_free(MuxModels *models)
{
    g_return_if_fail(models);
    mux_adapter_list_stop(models->adapters);
    mux_open_file_close(models->file);
    mux_sender_stop_script(models->sender);
    mux_connection_disconnect(models->connection);
    mux_models_wait_until_idle(models, G_MAXUINT);
    mux_recorder_record(models->recorder, NULL);
    const char *selected = mux_shown_devices_get_selected_key(models->devices);
    if (selected)
        mux_preferences_set(models->preferences, "bus", "selected", selected);
    mux_preferences_save(models->preferences);

    g_object_unref(models->readings);
    g_object_unref(models->board);
    void *const objects[] = { models->devices,     models->descriptions, models->simulator,
                              models->alarms,      models->file,         models->recorder,
                              models->preview,     models->poller,       models->editor,
                              models->sender,      models->adapters,     models->connection,
                              models->preferences, models->messages };
    g_object_unref(models->board_editor);
    g_object_unref(models->board_file);
    g_object_unref(models->pin_poller);
    for (size_t i = 0; i < G_N_ELEMENTS(objects); i++)
        g_object_unref(objects[i]);
    g_strfreev(models->first_devices);
    g_free(models);
}
