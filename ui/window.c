#include "window-private.h"

#include "bars/adapter-button.h"
#include "common/widgets.h"
#include "dialogs/dialogs.h"
#include "sidebar/chip-list.h"
#include "sidebar/preset-list.h"
#include "status/board-panel.h"
#include "status/status-panel.h"

#define CHARS_PER_SECOND 25

G_DEFINE_FINAL_TYPE(MuxWindow, mux_window, ADW_TYPE_APPLICATION_WINDOW)

static void name_step(GtkWidget *button, const char *verb, const char *step)
{
    g_autofree char *text = g_strjoin(" ", verb, step, NULL);
    mux_widget_set_tooltip(button, text);
}

static const char *choose_subtitle(MuxSession *session)
{
    if (mux_session_get_mode(session) == MUX_MODE_FILE)
        return "Viewing a file: no bus is touched";
    return mux_session_get_link(session)->simulated
               ? "Simulated board: nothing reaches real hardware"
               : "";
}

static void update_header(MuxWindow *window)
{
    MuxSession *session = window->session;
    const size_t staged = mux_session_count_staged(session);
    g_autofree char *apply = staged ? g_strdup_printf("Apply %zu", staged) : g_strdup("Apply");
    if (g_strcmp0(apply, gtk_button_get_label(window->apply)) != 0)
        gtk_button_set_label(window->apply, apply);
    gtk_widget_set_visible(window->staged_box, mux_session_get_staging(session));
    name_step(window->undo, "Undo", mux_session_peek_step(session, true));
    name_step(window->redo, "Redo", mux_session_peek_step(session, false));
    adw_window_title_set_subtitle(window->title, choose_subtitle(session));
}

static void update(MuxWindow *window)
{
    MuxSession *session = window->session;
    update_header(window);
    mux_window_update_actions(window);
    if (mux_log_view_get_log(window->log) != mux_session_get_log(session))
        mux_log_view_set_log(window->log, mux_session_get_log(session));
    if (mux_session_get_row(session) == MUX_LOG_NO_ROW)
        mux_log_view_unselect(window->log);
    mux_log_view_set_can_send(window->log, mux_session_can_write(session));
    mux_log_view_set_can_mark(window->log, mux_session_get_mode(session) != MUX_MODE_FILE);
}

/* The newest matters most. A toast's own title would cut a long one short. */
static void on_notice(MuxWindow *window, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkWidget *title = mux_label_new(valid, "heading");
    g_object_set(title, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 80,
                 NULL);
    if (window->notice)
        adw_toast_dismiss(window->notice);
    const guint seconds = 4 + (guint)strlen(valid) / CHARS_PER_SECOND;
    AdwToast *toast = g_object_new(ADW_TYPE_TOAST, "custom-title", title, "timeout", seconds, NULL);
    g_set_weak_pointer(&window->notice, toast);
    adw_toast_overlay_add_toast(window->toasts, toast);
}

static void on_scanned(MuxWindow *window, const bool *answered)
{
    mux_scan_show(GTK_WIDGET(window), window->session, answered);
}

static void on_save_state(MuxWindow *window, guint64 row)
{
    mux_session_show_row(window->session, row);
    mux_save_preset_show(GTK_WIDGET(window), window->session);
}

static gboolean on_dropped(MuxWindow *window, const GValue *value)
{
    g_autofree char *path = g_file_get_path(g_value_get_object(value));
    if (path)
        mux_session_open(window->session, path);
    return path != NULL;
}

static void on_close_anyway(MuxWindow *window)
{
    window->may_drop_staged = true;
    gtk_window_close(GTK_WINDOW(window));
}

static gboolean close_request(GtkWindow *base)
{
    MuxWindow *window = MUX_WINDOW(base);
    if (window->may_drop_staged || !mux_session_count_staged(window->session))
        return GTK_WINDOW_CLASS(mux_window_parent_class)->close_request(base);
    GtkWidget *dialog = adw_message_dialog_new(base, "Discard the Staged Edits?",
                                               "They have not been sent, and are not kept.");
    adw_message_dialog_add_responses(ADW_MESSAGE_DIALOG(dialog), "cancel", "_Cancel", "discard",
                                     "_Discard", NULL);
    adw_message_dialog_set_response_appearance(ADW_MESSAGE_DIALOG(dialog), "discard",
                                               ADW_RESPONSE_DESTRUCTIVE);
    g_signal_connect_object(dialog, "response::discard", G_CALLBACK(on_close_anyway), window,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    return TRUE;
}

static gboolean on_event(MuxWindow *window, GdkEvent *event)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_KEY_PRESS || type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        window->by_keyboard = type == GDK_KEY_PRESS;
    return GDK_EVENT_PROPAGATE;
}

static gboolean restore_focus(void *data)
{
    MuxWindow *window = data;
    if (!gtk_root_get_focus(GTK_ROOT(window)))
        mux_chip_page_focus_matrix(window->page);
    gtk_window_set_focus_visible(GTK_WINDOW(window), TRUE);
    window->focus_source = 0;
    return G_SOURCE_REMOVE;
}

/* A button that disables itself, such as Apply or Unblock, drops the focus. It goes to a route that
 * is made already, where a second press of the key sends nothing new. */
static void on_focus_changed(MuxWindow *window)
{
    if (!gtk_root_get_focus(GTK_ROOT(window)) && !window->focus_source && window->by_keyboard &&
        gtk_widget_get_mapped(GTK_WIDGET(window)))
        window->focus_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, restore_focus, window, NULL);
}

static void unmap(GtkWidget *widget)
{
    mux_window_save_layout(MUX_WINDOW(widget));
    GTK_WIDGET_CLASS(mux_window_parent_class)->unmap(widget);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&MUX_WINDOW(object)->focus_source, g_source_remove);
    g_clear_weak_pointer(&MUX_WINDOW(object)->notice);
    G_OBJECT_CLASS(mux_window_parent_class)->dispose(object);
}

static void load_style(const char *resource)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(provider, resource);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void mux_window_class_init(MuxWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    widget->unmap = unmap;
    load_style(MUX_RESOURCE("window.css"));
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("window.ui"));
    gtk_widget_class_bind_template_child(widget, MuxWindow, toasts);
    gtk_widget_class_bind_template_child(widget, MuxWindow, adapter);
    gtk_widget_class_bind_template_child(widget, MuxWindow, chips);
    gtk_widget_class_bind_template_child(widget, MuxWindow, presets);
    gtk_widget_class_bind_template_child(widget, MuxWindow, middle);
    gtk_widget_class_bind_template_child(widget, MuxWindow, title);
    gtk_widget_class_bind_template_child(widget, MuxWindow, sidebar);
    gtk_widget_class_bind_template_child(widget, MuxWindow, status_pane);
    gtk_widget_class_bind_template_child(widget, MuxWindow, staged_box);
    gtk_widget_class_bind_template_child(widget, MuxWindow, undo);
    gtk_widget_class_bind_template_child(widget, MuxWindow, redo);
    gtk_widget_class_bind_template_child(widget, MuxWindow, apply);
    gtk_widget_class_bind_template_child(widget, MuxWindow, main_menu);
    gtk_widget_class_bind_template_child(widget, MuxWindow, paned);
}

/* Menus are built when first opened, which keeps them out of the time to start. */
static void fill_menu(GtkMenuButton *button, void *data)
{
    if (gtk_menu_button_get_menu_model(button))
        return;
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(MUX_RESOURCE("main-menu.ui"));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(gtk_builder_get_object(builder, "menu")));
    /* Closing from a submenu, GTK 4.8 leaves the focus in the hidden menu, and no key works. */
    g_signal_connect_object(gtk_menu_button_get_popover(button), "unmap",
                            G_CALLBACK(gtk_widget_grab_focus), button,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void mux_window_init(MuxWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    mux_menu_button_set_name(window->main_menu, "Main menu");
    gtk_menu_button_set_create_popup_func(window->main_menu, fill_menu, NULL, NULL);
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_dropped), window);
    gtk_widget_add_controller(GTK_WIDGET(window->toasts), GTK_EVENT_CONTROLLER(drop));
    GtkEventController *events = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), window);
    gtk_widget_add_controller(GTK_WIDGET(window), events);
}

static void add_log(MuxWindow *window)
{
    MuxSession *session = window->session;
    window->log = MUX_LOG_VIEW(mux_log_view_new(mux_session_get_log(session)));
    window->tools = MUX_LOG_TOOLS(mux_log_tools_new(session));
    mux_log_view_add_tool(window->log, GTK_WIDGET(window->tools));
    gtk_paned_set_end_child(window->paned, GTK_WIDGET(window->log));
    g_signal_connect_swapped(window->log, "row-selected", G_CALLBACK(mux_session_show_row),
                             session);
    g_signal_connect_swapped(window->log, "send-again", G_CALLBACK(mux_session_send_again),
                             session);
    g_signal_connect_swapped(window->log, "marker", G_CALLBACK(mux_session_mark), session);
    g_signal_connect_swapped(window->log, "save-state", G_CALLBACK(on_save_state), window);
}

GtkWindow *mux_window_new(GtkApplication *application, MuxSession *session)
{
    MuxWindow *window = g_object_new(MUX_TYPE_WINDOW, "application", application, NULL);
    window->session = session;
    window->page = MUX_CHIP_PAGE(mux_chip_page_new(session));
    adw_bin_set_child(window->adapter, mux_adapter_button_new(session));
    adw_bin_set_child(window->chips, mux_chip_list_new(session));
    adw_bin_set_child(window->presets, mux_preset_list_new(session, window->toasts));
    adw_bin_set_child(window->middle, GTK_WIDGET(window->page));
    gtk_box_append(GTK_BOX(window->status_pane), mux_status_panel_new(session));
    gtk_box_append(GTK_BOX(window->status_pane), mux_board_panel_new(session));
    add_log(window);
    mux_window_add_actions(window);
    mux_window_add_handoff_actions(window);
    mux_window_restore_layout(window);

    g_signal_connect(window, "notify::focus-widget", G_CALLBACK(on_focus_changed), NULL);
    g_signal_connect_object(session, "notice", G_CALLBACK(on_notice), window, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "scanned", G_CALLBACK(on_scanned), window, G_CONNECT_SWAPPED);
    mux_widget_follow(window, session, "changed", G_CALLBACK(update));
    mux_session_catch_up(session);
    return GTK_WINDOW(window);
}
