#include "file-actions.h"

#include "base/files.h"
#include "board-actions.h"
#include "board/load.h"
#include "dialogs/files.h"
#include "dialogs/script.h"
#include "dialogs/timing.h"
#include "formats/scripts/script.h"
#include "preset/board-presets.h"

typedef struct {
    GtkWidget *window;
    MuxModels *models;
    MuxLogView *log;
    MuxExportFormat format; /* the chosen export format, kept while the user chooses a file */
} Context;

static bool is_yaml(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, ".yaml") || g_str_has_suffix(lower, ".yml");
}

static bool is_description(const char *path)
{
    g_autofree char *text = NULL;
    return is_yaml(path) && g_file_get_contents(path, &text, NULL, NULL) &&
           g_regex_match_simple("^id *:", text, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

/* Opens a file according to its kind. A file of an unknown kind is opened as a recording, because
 * that error message lists the supported formats. */
static void open_file(const char *path, void *data)
{
    const Context *c = data;
    MuxModels *models = c->models;
    mux_messages_dismiss(models->messages);
    if (mux_file_is_board(path)) {
        mux_board_actions_open(GTK_APPLICATION_WINDOW(c->window), path);
        return;
    }
    if (is_description(path)) {
        mux_models_add_device_from_text(models, path);
        return;
    }
    const bool is_recording = !is_yaml(path) && mux_file_looks_like_recording(path);
    const bool is_script =
        !is_yaml(path) && !is_recording && mux_script_detect_format_of_file(path);
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPreset) preset =
        is_recording || is_script
            ? NULL
            : mux_preset_load(path, mux_connection_get_catalog(models->connection),
                              is_yaml(path) ? &error : NULL);
    if (is_script)
        mux_script_dialog_show(c->window, models->connection, models->sender, path, &error);
    else if (preset)
        mux_models_preview_preset(models, preset);
    else if (!error)
        mux_models_open_recording(models, path);
    if (error)
        mux_messages_report_error(models->messages, error);
}

void mux_file_actions_open(GtkApplicationWindow *window, const char *path)
{
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && path);
    open_file(path, g_object_get_data(G_OBJECT(window), "file-context"));
}

static void on_open(GSimpleAction *action, GVariant *target, void *data)
{
    Context *c = data;
    mux_file_chooser_show_open(c->window, open_file, c);
}

static void show_time_in_log_view(void *data, int64_t time_ns)
{
    const Context *c = data;
    g_action_group_activate_action(G_ACTION_GROUP(c->window), "show-bus", NULL);
    mux_log_view_show_time(c->log, time_ns);
}

static void on_show_timing(GSimpleAction *action, GVariant *target, void *data)
{
    Context *c = data;
    const MuxTiming *timing = mux_open_file_get_info(c->models->file)->timing;
    if (timing)
        mux_timing_show(c->window, timing, show_time_in_log_view, c);
}

static char *make_timestamped_file_name(const char *prefix, const char *extension)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y%m%d-%H%M%S");
    return g_strdup_printf("%s-%s.%s", prefix, time, extension);
}

static void record_to_file(const char *path, void *recorder)
{
    mux_recorder_record(recorder, path);
}

static void on_record(GSimpleAction *action, GVariant *target, void *data)
{
    const Context *c = data;
    g_autofree char *name = make_timestamped_file_name("i2c", "csv");
    if (mux_recorder_get_path(c->models->recorder))
        mux_recorder_record(c->models->recorder, NULL);
    else
        mux_file_chooser_show_save(c->window, "Record the Bus", name, record_to_file,
                                   c->models->recorder);
}

static void on_recording_changed(GSimpleAction *action, GParamSpec *spec, MuxRecorder *recorder)
{
    g_simple_action_set_state(action,
                              g_variant_new_boolean(mux_recorder_get_path(recorder) != NULL));
}

static void export_log_to(const char *path, void *data)
{
    const Context *c = data;
    mux_recorder_export(c->models->recorder, g_object_steal_data(G_OBJECT(c->log), "export"), path);
}

static void free_rows(void *rows)
{
    mux_log_snapshot_free(rows);
}

static void on_export_log(GSimpleAction *action, GVariant *extension, void *data)
{
    Context *c = data;
    g_autofree char *name =
        make_timestamped_file_name("i2c", g_variant_get_string(extension, NULL));
    g_object_set_data_full(G_OBJECT(c->log), "export", mux_log_view_get_rows_to_export(c->log),
                           free_rows);
    mux_file_chooser_show_save(c->window, "Export the Log", name, export_log_to, c);
}

static void export_readings_to(const char *path, void *data)
{
    const Context *c = data;
    mux_recorder_export_readings(c->models->recorder, mux_log_view_get_rows_to_export(c->log),
                                 path);
}

static void on_export_readings(GSimpleAction *action, GVariant *target, void *data)
{
    Context *c = data;
    g_autofree char *name = make_timestamped_file_name("readings", "csv");
    mux_file_chooser_show_save(c->window, "Export the Readings", name, export_readings_to, c);
}

/* Exports the previewed preset, or the selected device if there is no preview. If `path` is NULL,
 * the text goes to the clipboard. */
static void export_state(const char *path, void *data)
{
    const Context *c = data;
    MuxModels *models = c->models;
    const MuxDevice *device = mux_shown_devices_get_selected_device(models->devices);
    const MuxPreset *previewed = mux_preview_get_preset(models->preview);
    g_autofree char *doubts = NULL;
    g_autoptr(GError) error = NULL;
    const bool is_whole_board = mux_shown_devices_shows_board(models->devices);
    const char *chip_name = device ? device->chip->name : "";
    g_autoptr(MuxPreset) made =
        previewed
            ? NULL
            : mux_shown_devices_make_preset(models->devices, is_whole_board ? "board" : chip_name,
                                            NULL, is_whole_board, &doubts, &error);
    const MuxPreset *preset = previewed ? previewed : made;
    const MuxBoard *board = mux_connection_get_board(models->connection)->board;
    g_autofree char *text =
        preset && mux_board_check_preset_export_is_safe(board, preset, c->format, &error)
            ? mux_preset_export(preset, c->format, &error)
            : NULL;
    if (!text || (path && !mux_file_save(path, text, MUX_SAVE_REPLACE, &error))) {
        mux_messages_report_error(models->messages, error);
        return;
    }
    if (!path)
        gdk_clipboard_set_text(gtk_widget_get_clipboard(c->window), text);
    mux_messages_notify(models->messages, previewed ? "%s “%s”%s" : "%s the state of the %s%s",
                        path ? "Exported" : "Copied", preset->name,
                        doubts ? ", but some of its values are assumed or unknown" : "");
    g_autofree char *warning = mux_preset_format_export_warnings(preset);
    if (warning)
        mux_messages_warn(models->messages, MUX_REMEDY_NONE, "%s", warning);
}

static MuxExportFormat parse_format(GVariant *target)
{
    const char *name = g_variant_get_string(target, NULL);
    if (g_str_equal(name, "muxctl"))
        return MUX_EXPORT_MUXCTL;
    return g_str_equal(name, "sh") ? MUX_EXPORT_SH : MUX_EXPORT_C;
}

static void on_copy_state(GSimpleAction *action, GVariant *target, void *data)
{
    Context *c = data;
    c->format = parse_format(target);
    export_state(NULL, c);
}

static void on_export_state(GSimpleAction *action, GVariant *target, void *data)
{
    Context *c = data;
    const MuxDevice *device = mux_shown_devices_get_selected_device(c->models->devices);
    g_autofree char *name = g_strconcat(device ? device->chip->id : "state", ".",
                                        g_variant_get_string(target, NULL), NULL);
    c->format = parse_format(target);
    mux_file_chooser_show_save(c->window, "Export the State", name, export_state, c);
}

void mux_file_actions_add(GtkApplicationWindow *window, MuxModels *models, MuxLogView *log)
{
    static const GActionEntry entries[] = {
        { "open", on_open },
        { "timing", on_show_timing },
        { "record", on_record, NULL, "false" },
        { "export-log", on_export_log, "s" },
        { "export-readings", on_export_readings },
        { "copy-state", on_copy_state, "s" },
        { "export-state", on_export_state, "s" },
    };
    g_return_if_fail(GTK_IS_APPLICATION_WINDOW(window) && models && MUX_IS_LOG_VIEW(log));
    Context *c = g_memdup2(&(Context){ .window = GTK_WIDGET(window), .models = models, .log = log },
                           sizeof *c);
    g_object_set_data_full(G_OBJECT(window), "file-context", c, g_free);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), c);
    g_signal_connect_object(models->recorder, "notify::path", G_CALLBACK(on_recording_changed),
                            g_action_map_lookup_action(G_ACTION_MAP(window), "record"),
                            G_CONNECT_SWAPPED);
}
