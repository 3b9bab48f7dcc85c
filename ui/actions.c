/* The window's actions: what each does, and when it can. */
#include "window-private.h"

#include "common/widgets.h"
#include "dialogs/dialogs.h"
#include "dialogs/shortcuts.h"

static void undo(MuxSession *session)
{
    mux_session_step(session, true);
}

static void redo(MuxSession *session)
{
    mux_session_step(session, false);
}

static void reconnect(MuxSession *session)
{
    mux_session_connect(session, mux_session_get_link(session)->adapter);
}

static void simulate(MuxSession *session)
{
    mux_session_connect(session, MUX_ADAPTER_SIMULATOR);
}

static void use_adapter(MuxSession *session)
{
    mux_session_connect(session, MUX_ADAPTER_DEFAULT);
}

static void load(MuxSession *session)
{
    mux_session_load_preview(session, true);
}

static void reset(MuxSession *session)
{
    MuxWanted wanted;
    mux_wanted_init_power_on(&wanted, mux_session_get_view(session)->device.chip);
    mux_session_change(session, &wanted, "the reset");
}

static void remove_chip(MuxSession *session)
{
    mux_session_remove(session, mux_session_get_view(session)->device.address);
}

static void step_chip(MuxSession *session, guint forward)
{
    const GPtrArray *units = mux_session_get_units(session);
    for (guint i = 0; i < units->len; i++)
        if (units->pdata[i] == mux_session_get_selected(session)) {
            mux_session_select(session, units->pdata[(i + forward) % units->len]);
            return;
        }
}

static void next_chip(MuxSession *session)
{
    step_chip(session, 1);
}

static void previous_chip(MuxSession *session)
{
    step_chip(session, mux_session_get_units(session)->len - 1);
}

/* Escape: one step back toward the live matrix. */
static void back(MuxSession *session)
{
    if (mux_session_get_preview(session))
        mux_session_preview(session, NULL);
    else if (mux_session_get_row(session) != MUX_LOG_NO_ROW)
        mux_session_show_row(session, MUX_LOG_NO_ROW);
    else
        mux_session_dismiss(session);
}

static void toggle_staging(MuxSession *session)
{
    mux_session_set_staging(session, !mux_session_get_staging(session));
}

static void toggle_listening(MuxSession *session)
{
    if (mux_session_get_mode(session) == MUX_MODE_LISTEN)
        mux_session_return_to_bench(session);
    else
        mux_session_listen(session);
}

static void toggle_polling(MuxSession *session)
{
    mux_session_set_polling(session, !mux_session_get_polling(session),
                            mux_session_get_poll_rate(session));
}

static void show_about(GtkWidget *window, MuxSession *session)
{
    adw_show_about_window(GTK_WINDOW(window), "application-name", "muxbench", "application-icon",
                          MUX_APP_ID, "version", MUX_VERSION, "license-type", GTK_LICENSE_MIT_X11,
                          "comments",
                          "Routes, records and explains audio and video switch chips over I²C. It "
                          "has been tested against a model of the hardware only.",
                          NULL);
}

static void show_shortcuts(GtkWidget *window, MuxSession *session)
{
    mux_shortcuts_show(GTK_WINDOW(window));
}

static void focus_matrix(GtkWidget *window, MuxSession *session)
{
    mux_chip_page_focus_matrix(MUX_WINDOW(window)->page);
}

static void focus_bytes(GtkWidget *window, MuxSession *session)
{
    mux_chip_page_focus_bytes(MUX_WINDOW(window)->page);
}

static void focus_log(GtkWidget *window, MuxSession *session)
{
    mux_log_view_focus_rows(MUX_WINDOW(window)->log);
}

static void focus_raw(GtkWidget *window, MuxSession *session)
{
    mux_log_tools_focus_entry(MUX_WINDOW(window)->tools);
}

static void find(GtkWidget *window, MuxSession *session)
{
    mux_log_view_focus_search(MUX_WINDOW(window)->log);
}

static void mark(GtkWidget *window, MuxSession *session)
{
    mux_log_view_add_marker(MUX_WINDOW(window)->log);
}

/* Those that take no target: each has one of the two functions. */
static const struct {
    const char *name;
    void (*command)(MuxSession *session);
    void (*show)(GtkWidget *window, MuxSession *session);
    bool toggles;
} plain[] = {
    { "undo", undo },
    { "redo", redo },
    { "apply", mux_session_apply },
    { "discard", mux_session_discard },
    { "toggle-staging", toggle_staging },
    { "resend", mux_session_resend },
    { "power-cycled", mux_session_power_cycled },
    { "reset", reset },
    { "read", mux_session_read },
    { "pause-polls", toggle_polling, .toggles = true },
    { "listen", toggle_listening, .toggles = true },
    { "scan", mux_session_scan },
    { "reconnect", reconnect },
    { "simulate", simulate },
    { "use-adapter", use_adapter },
    { "remove-chip", remove_chip },
    { "next-chip", next_chip },
    { "previous-chip", previous_chip },
    { "load", load },
    { "back", back },
    { "dismiss", mux_session_dismiss },
    { "close-file", mux_session_return_to_bench },
    { "cancel-reading", mux_session_cancel },
    { "add-chip", .show = mux_add_chip_show },
    { "labels", .show = mux_labels_show },
    { "save", .show = mux_save_preset_show },
    { "aim", .show = mux_aim_show },
    { "doctor", .show = mux_doctor_show },
    { "about", .show = show_about },
    { "shortcuts", .show = show_shortcuts },
    { "focus-matrix", .show = focus_matrix },
    { "focus-bytes", .show = focus_bytes },
    { "focus-log", .show = focus_log },
    { "focus-raw", .show = focus_raw },
    { "find", .show = find },
    { "mark", .show = mark },
};

static void on_plain(GSimpleAction *action, GVariant *target, void *data)
{
    MuxWindow *window = data;
    size_t i = 0;
    while (!g_str_equal(plain[i].name, g_action_get_name(G_ACTION(action))))
        i++;
    if (plain[i].command)
        plain[i].command(window->session);
    else
        plain[i].show(GTK_WIDGET(window), window->session);
}

static void on_adapter(GSimpleAction *action, GVariant *id, void *window)
{
    mux_session_connect(MUX_WINDOW(window)->session, g_variant_get_string(id, NULL));
}

static void on_speed(GSimpleAction *action, GVariant *hz, void *window)
{
    mux_session_set_speed(MUX_WINDOW(window)->session, g_variant_get_uint32(hz));
}

static void on_poll_rate(GSimpleAction *action, GVariant *hz, void *window)
{
    mux_session_set_polling(MUX_WINDOW(window)->session, true, g_variant_get_double(hz));
}

static void on_staging(GSimpleAction *action, GVariant *on, void *window)
{
    mux_session_set_staging(MUX_WINDOW(window)->session, g_variant_get_boolean(on));
}

void mux_window_add_actions(MuxWindow *window)
{
    static const GActionEntry choices[] = {
        { "adapter", on_adapter, "s", "''" },
        { "speed", on_speed, "u", "uint32 0" },
        { "poll-rate", on_poll_rate, "d", "0.0" },
        { "staging", on_staging, "b", "false" },
    };
    GActionMap *map = G_ACTION_MAP(window);
    g_action_map_add_action_entries(map, choices, G_N_ELEMENTS(choices), window);
    for (size_t i = 0; i < G_N_ELEMENTS(plain); i++) {
        const GActionEntry entry = { plain[i].name, on_plain, NULL,
                                     plain[i].toggles ? "false" : NULL };
        g_action_map_add_action_entries(map, &entry, 1, window);
    }
    mux_shortcuts_install(GTK_WINDOW(window));
}

static GSimpleAction *get(MuxWindow *window, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name));
}

static void enable(MuxWindow *window, const char *name, bool enabled)
{
    g_simple_action_set_enabled(get(window, name), enabled);
}

static void set_state(MuxWindow *window, const char *name, GVariant *state)
{
    g_simple_action_set_state(get(window, name), state);
}

void mux_window_update_actions(MuxWindow *window)
{
    MuxSession *session = window->session;
    const MuxLink *link = mux_session_get_link(session);
    const MuxUnit *unit = mux_session_get_selected(session);
    const MuxMode mode = mux_session_get_mode(session);
    const bool writable = mux_session_can_write(session);
    const bool previewing = mux_session_get_preview(session) != NULL;
    const bool staged = mux_session_count_staged(session) > 0;
    enable(window, "undo", mux_session_peek_step(session, true) != NULL);
    enable(window, "redo", mux_session_peek_step(session, false) != NULL);
    enable(window, "apply", staged && writable);
    enable(window, "discard", staged);
    enable(window, "resend", writable && unit);
    enable(window, "power-cycled", writable);
    enable(window, "reset", mux_session_get_view(session)->editable);
    enable(window, "read", writable && unit);
    enable(window, "scan", writable);
    enable(window, "listen", mode == MUX_MODE_LISTEN || writable);
    enable(window, "remove-chip", unit && !unit->previewed_only);
    enable(window, "labels", unit && !previewing);
    enable(window, "save", unit && !previewing);
    enable(window, "copy-state", unit != NULL);
    enable(window, "export-state", unit != NULL);
    enable(window, "load", previewing && (writable || mux_session_get_staging(session)));
    enable(window, "aim", previewing);
    enable(window, "mark", mode != MUX_MODE_FILE);

    set_state(window, "adapter", g_variant_new_string(link->open ? link->adapter : ""));
    set_state(window, "speed", g_variant_new_uint32(link->asked_hz));
    set_state(window, "poll-rate", g_variant_new_double(mux_session_get_poll_rate(session)));
    set_state(window, "staging", g_variant_new_boolean(mux_session_get_staging(session)));
    set_state(window, "pause-polls", g_variant_new_boolean(!mux_session_get_polling(session)));
    set_state(window, "listen", g_variant_new_boolean(mode == MUX_MODE_LISTEN));
    set_state(window, "record", g_variant_new_boolean(mux_session_get_recording(session) != NULL));
}
