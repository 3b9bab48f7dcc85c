/* The actions that open files, and that hand a state or a log to a file or the clipboard. */
#include "window-private.h"

#include "base/files.h"
#include "dialogs/files.h"
#include "preset/export.h"

static void open_file(const char *path, void *session)
{
    mux_session_open(session, path);
}

static void on_open(GSimpleAction *action, GVariant *target, void *window)
{
    mux_files_open(window, open_file, MUX_WINDOW(window)->session);
}

static char *name_log(const char *extension)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *time = g_date_time_format(now, "%Y%m%d-%H%M%S");
    return g_strdup_printf("i2c-%s.%s", time, extension);
}

static void record_to(const char *path, void *session)
{
    mux_session_record(session, path);
}

static void on_record(GSimpleAction *action, GVariant *target, void *window)
{
    MuxSession *session = MUX_WINDOW(window)->session;
    g_autofree char *name = name_log("csv");
    if (mux_session_get_recording(session))
        mux_session_record(session, NULL);
    else
        mux_files_save(window, "Record the Bus", name, record_to, session);
}

static void export_log_to(const char *path, void *session)
{
    mux_session_export(session, path);
}

static void on_export_log(GSimpleAction *action, GVariant *extension, void *window)
{
    g_autofree char *name = name_log(g_variant_get_string(extension, NULL));
    mux_files_save(window, "Export the Log", name, export_log_to, MUX_WINDOW(window)->session);
}

/* The previewed preset if there is one, else the selected chip. NULL, once reported, on failure. */
static char *format_state(MuxSession *session, MuxExportFormat format, char **doubts)
{
    const MuxPreset *previewed = mux_session_get_preview(session);
    const MuxChip *chip = mux_session_get_view(session)->device.chip;
    g_autoptr(GError) error = NULL;
    g_autoptr(MuxPreset) made = previewed ? NULL
                                          : mux_session_make_preset(session, chip ? chip->name : "",
                                                                    NULL, false, doubts, &error);
    char *text = error ? NULL : mux_preset_export(previewed ? previewed : made, format, &error);
    if (error)
        mux_session_report(session, error);
    return text;
}

static MuxExportFormat parse_format(GVariant *target)
{
    const char *name = g_variant_get_string(target, NULL);
    if (g_str_equal(name, "muxctl"))
        return MUX_EXPORT_MUXCTL;
    return g_str_equal(name, "sh") ? MUX_EXPORT_SH : MUX_EXPORT_C;
}

static void tell(MuxSession *session, const char *verb, const char *doubts)
{
    const MuxPreset *previewed = mux_session_get_preview(session);
    if (previewed)
        mux_session_notify(session, "%s “%s”", verb, previewed->name);
    else
        mux_session_notify(session, "%s the state of the %s%s", verb,
                           mux_session_get_view(session)->device.chip->name,
                           doubts ? ", of which some is assumed or unknown" : "");
}

static void on_copy_state(GSimpleAction *action, GVariant *target, void *window)
{
    MuxSession *session = MUX_WINDOW(window)->session;
    g_autofree char *doubts = NULL;
    g_autofree char *text = format_state(session, parse_format(target), &doubts);
    if (!text)
        return;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(window), text);
    tell(session, "Copied", doubts);
}

static void export_state(MuxSession *session, const char *path, MuxExportFormat format)
{
    g_autofree char *doubts = NULL;
    g_autofree char *text = format_state(session, format, &doubts);
    g_autoptr(GError) error = NULL;
    if (text && mux_file_save(path, text, MUX_SAVE_REPLACE, &error))
        tell(session, "Exported", doubts);
    if (error)
        mux_session_report(session, error);
}

static void export_header_to(const char *path, void *session)
{
    export_state(session, path, MUX_EXPORT_C);
}

static void export_script_to(const char *path, void *session)
{
    export_state(session, path, MUX_EXPORT_SH);
}

static void on_export_state(GSimpleAction *action, GVariant *target, void *window)
{
    MuxSession *session = MUX_WINDOW(window)->session;
    g_autofree char *name = g_strdup_printf("%s.%s", mux_session_get_view(session)->device.chip->id,
                                            g_variant_get_string(target, NULL));
    mux_files_save(window, "Export the State", name,
                   parse_format(target) == MUX_EXPORT_SH ? export_script_to : export_header_to,
                   session);
}

void mux_window_add_handoff_actions(MuxWindow *window)
{
    static const GActionEntry entries[] = {
        { "open", on_open },
        { "record", on_record, NULL, "false" },
        { "export-log", on_export_log, "s" },
        { "copy-state", on_copy_state, "s" },
        { "export-state", on_export_state, "s" },
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
}
