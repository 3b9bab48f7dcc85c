#include "window.h"

#include "actions.h"
#include "appearance.h"
#include "bars/adapter-button.h"
#include "bars/alarm-button.h"
#include "bars/file-title.h"
#include "board-actions.h"
#include "board/board-page.h"
#include "board/export-picture.h"
#include "common/interaction.h"
#include "common/widgets.h"
#include "empty-page.h"
#include "file-actions.h"
#include "matrix/routes-view.h"
#include "mode.h"
#include "model/properties.h"
#include "panes.h"
#include "pins/pin-panel.h"
#include "quit.h"
#include "registers/registers-view.h"
#include "sequences/bar.h"
#include "sidebar/change-list.h"
#include "sidebar/device-tree.h"
#include "sidebar/preset-list.h"
#include "status/readings-panel.h"
#include "status/status-panel.h"

/* The window waits up to this long for the devices before it draws its first frame, so that it does
 * not start empty. */
#define FIRST_FRAME_WAIT_MS 100
#define FILE_WAIT_MS 20
#define DEVICE_PANE_HEIGHT 300

struct _MuxWindow {
    AdwApplicationWindow parent;
    AdwBin *adapter, *alarms, *device_tree, *presets, *empty_page, *status_pane, *strip;
    AdwBin *routes_page, *registers_page, *bus_page;
    AdwBin *card;
    MuxPanes *panes;
    AdwViewSwitcher *switcher;
    GtkWidget *header, *sidebar_toggle, *right_pane_toggle;
    AdwViewStack *views;
    GtkBox *content, *sidebar;
    GtkScrolledWindow *device_pane;
    GtkWidget *undo, *redo;
    GtkMenuButton *main_menu;
    AdwBin *file_title;
    GtkWidget *live_or_staged;

    MuxModels *models;
    MuxDeviceView *routes, *registers, *status;
    MuxBoardPage *board_page;
    MuxLogView *log;
    GtkWidget *pins;
    MuxPresetList *preset_list;
    MuxChangeList *changes;
    MuxMessageBar *message_bar;
    MuxEmptyReason empty_reason;
    char *first_file;
    guint file_source, focus_source;
    bool by_keyboard; /* the user's latest input was a key, and not a mouse button */
    bool may_close;
};

G_DEFINE_FINAL_TYPE(MuxWindow, mux_window, ADW_TYPE_APPLICATION_WINDOW)

static bool is_page_visible(MuxWindow *self, AdwBin *page)
{
    return adw_view_stack_get_visible_child(self->views) == GTK_WIDGET(page);
}

static MuxEmptyReason find_why_window_is_empty(MuxModels *models)
{
    const MuxConnectionState state = mux_connection_get_state(models->connection);
    if (mux_shown_devices_get_selected_model(models->devices) ||
        mux_shown_devices_shows_board(models->devices))
        return MUX_EMPTY_NONE;
    if (mux_open_file_get_path(models->file) || state == MUX_CONNECTION_LISTENING)
        return MUX_EMPTY_FILE;
    if (state == MUX_CONNECTION_CONNECTING)
        return MUX_EMPTY_NONE;
    return state == MUX_CONNECTION_OPEN ? MUX_EMPTY_BENCH : MUX_EMPTY_NO_ADAPTER;
}

/* Places the list of changes in the sidebar if that is open, and otherwise floating over the page.
 * The sidebar is not opened for it, because that would move the matrix. */
static void place_change_list(MuxWindow *self)
{
    GtkWidget *changes = GTK_WIDGET(self->changes);
    const bool floats = !mux_panes_should_show_sidebar(self->panes) &&
                        mux_preview_get_preset(self->models->preview);
    gtk_widget_set_visible(GTK_WIDGET(self->card), floats && gtk_widget_get_visible(changes));
    if (floats == (adw_bin_get_child(self->card) != NULL))
        return;
    g_object_ref(changes);
    if (floats) {
        gtk_box_remove(self->sidebar, changes);
        adw_bin_set_child(self->card, changes);
    } else {
        adw_bin_set_child(self->card, NULL);
        gtk_box_append(self->sidebar, changes);
    }
    g_object_unref(changes);
}

static void update_header(MuxWindow *self)
{
    const bool is_narrow = mux_panes_is_narrow(self->panes);
    mux_widget_set_class(self->header, "narrow", is_narrow);
    adw_view_switcher_set_policy(self->switcher, is_narrow ? ADW_VIEW_SWITCHER_POLICY_NARROW
                                                           : ADW_VIEW_SWITCHER_POLICY_WIDE);
}

/* Shows or hides the panes for the present page. The Bus view takes the whole window, but the list
 * of staged or previewed changes stays visible. */
static void update_panes(MuxWindow *self)
{
    const bool in_bus = is_page_visible(self, self->bus_page);
    const bool has_changes = gtk_widget_get_visible(GTK_WIDGET(self->changes));
    const MuxEmptyReason reason = in_bus ? MUX_EMPTY_NONE : find_why_window_is_empty(self->models);
    if (reason != self->empty_reason) {
        if (mux_interaction_defer_if_user_is_busy(GTK_WIDGET(self->empty_page),
                                                  G_CALLBACK(update_panes), self))
            return;
        self->empty_reason = reason;
        adw_bin_set_child(self->empty_page, mux_empty_page_new(reason));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->empty_page), reason != MUX_EMPTY_NONE);
    gtk_widget_set_visible(GTK_WIDGET(self->views), reason == MUX_EMPTY_NONE);
    gtk_widget_set_visible(GTK_WIDGET(self->sidebar),
                           mux_panes_should_show_sidebar(self->panes) && (!in_bus || has_changes));
    gtk_widget_set_visible(GTK_WIDGET(self->status_pane),
                           mux_panes_should_show_right_pane(self->panes) && !in_bus);
    gtk_widget_set_sensitive(self->sidebar_toggle, !in_bus || has_changes);
    gtk_widget_set_sensitive(self->right_pane_toggle, !in_bus);
    place_change_list(self);
    gtk_widget_set_visible(GTK_WIDGET(self->strip), !in_bus);
}

static void update_change_list(MuxWindow *self)
{
    MuxModels *models = self->models;
    const bool previewing = mux_preview_get_preset(models->preview);
    mux_change_list_show(self->changes, previewing ? "Changes to Load" : "Changes to Apply",
                         previewing ? mux_preview_get_changes(models->preview)
                                    : mux_editor_get_staged(models->editor),
                         mux_connection_get_devices(models->connection));
}

/* Keeps the height of the device list fixed during a preview. Otherwise the devices that the
 * preview adds would move the preset's row before the user's second click. */
static void update_device_pane(MuxWindow *self)
{
    GtkScrolledWindow *pane = self->device_pane;
    const int height = MAX(gtk_widget_get_height(GTK_WIDGET(pane)),
                           gtk_scrolled_window_get_min_content_height(pane));
    gtk_scrolled_window_set_max_content_height(
        pane, mux_preview_get_preset(self->models->preview) ? height : DEVICE_PANE_HEIGHT);
}

static void update_mode(MuxWindow *self)
{
    if (!mux_interaction_defer_if_user_is_busy(GTK_WIDGET(self->message_bar),
                                               G_CALLBACK(update_mode), self))
        mux_show_window_mode_in_message_bar(self->message_bar, self->models);
}

static void update_window(MuxWindow *self)
{
    MuxModels *models = self->models;
    const MuxDevice *shown = mux_shown_devices_get_selected_device(models->devices);
    mux_preset_list_show_presets_for_chip(self->preset_list, shown ? shown->chip : NULL);
    update_change_list(self);
    update_device_pane(self);
    update_panes(self);
    update_mode(self);
    mux_actions_update(GTK_APPLICATION_WINDOW(self), models);
    if (mux_shown_devices_get_shown_log_row(models->devices) == MUX_LOG_NO_ROW)
        mux_log_view_unselect(self->log);
    mux_log_view_set_can_send(self->log,
                              mux_connection_get_state(models->connection) == MUX_CONNECTION_OPEN &&
                                  !mux_open_file_get_path(models->file));
}

static void on_device_selected(MuxWindow *self)
{
    MuxShownDevices *devices = self->models->devices;
    MuxDeviceModel *model = mux_shown_devices_shows_board(devices)
                                ? NULL
                                : mux_shown_devices_get_selected_model(devices);
    mux_device_view_set_model(self->routes, model);
    mux_device_view_set_model(self->registers, model);
    mux_device_view_set_model(self->status, model);
}

/* Switches to the Routes view when the board's page is shown, because a board has no registers. */
static void on_board_shown(MuxWindow *self)
{
    const bool shows_board = mux_shown_devices_shows_board(self->models->devices);
    gtk_widget_set_visible(GTK_WIDGET(self->routes), !shows_board);
    gtk_widget_set_visible(GTK_WIDGET(self->board_page), shows_board);
    on_device_selected(self);
    if (shows_board && is_page_visible(self, self->registers_page))
        adw_view_stack_set_visible_child(self->views, GTK_WIDGET(self->routes_page));
}

/* If the user opens the Registers view from the board's page, shows the device that was last
 * selected. */
static void on_view_changed(MuxWindow *self)
{
    MuxShownDevices *devices = self->models->devices;
    const MuxDevice *device = mux_shown_devices_get_selected_device(devices);
    if (!device || !mux_shown_devices_shows_board(devices) ||
        !is_page_visible(self, self->registers_page))
        return;
    mux_shown_devices_select(devices, device);
    mux_shown_devices_refresh(devices);
}

static void focus_matrix(MuxWindow *self)
{
    if (mux_shown_devices_shows_board(self->models->devices))
        mux_board_page_focus_matrix(self->board_page);
    else
        mux_routes_view_focus_matrix(self->routes);
}

static gboolean defer_refresh_while_user_interacts(MuxWindow *self)
{
    MuxDeviceView *const views[] = { self->routes, self->registers, self->status };
    for (size_t i = 0; i < G_N_ELEMENTS(views); i++) {
        if (mux_interaction_defer_if_user_is_busy(
                GTK_WIDGET(views[i]), G_CALLBACK(mux_shown_devices_refresh), self->models->devices))
            return TRUE;
    }
    return FALSE;
}

static void show_page(MuxWindow *self, AdwBin *page)
{
    adw_view_stack_set_visible_child(self->views, GTK_WIDGET(page));
}

static void on_file_changed(MuxWindow *self)
{
    MuxOpenFile *file = self->models->file;
    const MuxFileInfo *info = mux_open_file_get_info(file);
    mux_log_view_set_log(self->log, mux_shown_devices_get_log(self->models->devices),
                         mux_open_file_get_path(file) != NULL);
    mux_log_view_set_edges(self->log, info->edges, info->edges_end_ns);
}

/* Shows the file's name in place of the adapter's controls, so that a file cannot be mistaken for
 * the live bench. */
static void on_file_opened(MuxWindow *self)
{
    const char *path = mux_open_file_get_path(self->models->file);
    gtk_widget_set_visible(GTK_WIDGET(self->adapter), !path);
    gtk_widget_set_visible(self->live_or_staged, !path);
    mux_pin_panel_show_pins(self->pins, !path);
    show_page(self, path ? self->bus_page : self->routes_page);
}

/* Opens the sidebar when staged mode begins, because the sidebar has the list of staged changes. */
static void on_staging_changed(MuxWindow *self)
{
    if (mux_editor_is_staging(self->models->editor))
        mux_panes_open_sidebar(self->panes);
}

static void on_preview_changed(MuxWindow *self)
{
    const bool previewing = mux_preview_get_preset(self->models->preview);
    if (previewing && is_page_visible(self, self->bus_page))
        show_page(self, self->routes_page);
}

static gboolean on_undo_redo_tooltip(GtkWidget *button, int x, int y, gboolean by_keyboard,
                                     GtkTooltip *tooltip, MuxWindow *self)
{
    const bool undoes = button == self->undo;
    g_autofree char *text = g_strjoin(
        ": ", undoes ? "Undo" : "Redo",
        mux_editor_get_undo_or_redo_title(self->models->editor, undoes ? MUX_UNDO : MUX_REDO),
        NULL);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

/* The GTK actions that switch between the views */
static void on_show_view(GSimpleAction *action, GVariant *target, void *data)
{
    const MuxWindow *self = data;
    adw_view_stack_set_visible_child_name(self->views,
                                          g_action_get_name(G_ACTION(action)) + strlen("show-"));
}

static void on_move_focus(GSimpleAction *action, GVariant *target, void *data)
{
    MuxWindow *self = data;
    const char *name = g_action_get_name(G_ACTION(action));
    if (g_str_equal(name, "focus-log")) {
        mux_log_view_focus_rows(self->log);
    } else if (g_str_equal(name, "focus-matrix")) {
        show_page(self, self->routes_page);
        focus_matrix(self);
    } else if (g_str_equal(name, "focus-bytes")) {
        show_page(self, self->routes_page);
        mux_routes_view_focus_bytes(self->routes);
    } else if (g_str_equal(name, "find") && is_page_visible(self, self->registers_page)) {
        mux_registers_view_focus_search(self->registers);
    } else {
        show_page(self, self->bus_page);
        if (g_str_equal(name, "find"))
            mux_log_view_focus_search(self->log);
        else if (g_str_equal(name, "focus-raw"))
            mux_log_view_focus_raw_transaction_entry(self->log);
        else if (g_str_equal(name, "mark") && !mux_open_file_get_path(self->models->file))
            mux_log_view_add_marker(self->log);
    }
}

static void add_actions(MuxWindow *self)
{
    static const GActionEntry entries[] = {
        { "focus-matrix", on_move_focus }, { "focus-bytes", on_move_focus },
        { "focus-log", on_move_focus },    { "focus-raw", on_move_focus },
        { "find", on_move_focus },         { "mark", on_move_focus },
        { "show-routes", on_show_view },   { "show-registers", on_show_view },
        { "show-bus", on_show_view },
    };
    GActionMap *map = G_ACTION_MAP(self);
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), self);
    mux_panes_restore(self->panes, GTK_APPLICATION_WINDOW(self), self->models->preferences);
    mux_actions_add(GTK_APPLICATION_WINDOW(self), self->models);
    mux_export_picture_add_action(GTK_APPLICATION_WINDOW(self), self->models->board,
                                  self->models->messages);
    mux_file_actions_add(GTK_APPLICATION_WINDOW(self), self->models, self->log);
}

/* Handlers for signals from the Bus view */
static void on_save_state(MuxWindow *self, guint64 row)
{
    mux_shown_devices_show_state_at_log_row(self->models->devices, row);
    mux_shown_devices_refresh(self->models->devices);
    g_action_group_activate_action(G_ACTION_GROUP(self), "save", NULL);
}

static void on_assign_chip_to_address(MuxWindow *self, const MuxPath *path, const MuxChip *chip)
{
    if (!chip) {
        mux_actions_show_add_device(GTK_WIDGET(self), self->models, path);
        return;
    }
    g_autoptr(MuxDevice) device = mux_device_new(NULL, chip, path);
    mux_models_add_device(self->models, device, NULL, NULL);
}

static void add_bus_view(MuxWindow *self)
{
    MuxModels *models = self->models;
    GtkWidget *log = mux_log_view_new(mux_recorder_get_log(models->recorder),
                                      mux_connection_get_catalog(models->connection));
    self->log = MUX_LOG_VIEW(log);
    mux_log_view_set_readings(self->log, models->readings);
    adw_bin_set_child(self->bus_page, log);
    adw_bin_set_child(self->strip, mux_log_view_new_recent_rows_strip(self->log));
    mux_signal_connect(models->devices, log, "row-selected",
                       G_CALLBACK(mux_shown_devices_show_state_at_log_row));
    mux_signal_connect(models->sender, log, "send-raw", G_CALLBACK(mux_sender_send_line));
    mux_signal_connect(models->sender, log, "send-again", G_CALLBACK(mux_sender_repeat_logged_txn));
    mux_signal_connect(models->recorder, log, "marker", G_CALLBACK(mux_recorder_add_marker));
    mux_signal_connect(self, log, "save-state", G_CALLBACK(on_save_state));
    mux_signal_connect(self, log, "name-address", G_CALLBACK(on_assign_chip_to_address));
}

static void add_device_views(MuxWindow *self)
{
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GMenuItem) scan = g_menu_item_new("_Scan Its Channels", "win.scan-channels");
    g_menu_item_set_attribute(scan, "hidden-when", "s", "action-disabled");
    g_menu_append(menu, "_Names…", "win.labels");
    g_menu_append(menu, "Read _Once", "win.read");
    g_menu_append_item(menu, scan);
    g_menu_append(menu, "Reset to _Power-On", "win.reset");
    g_menu_append(menu, "_Remove from the Bench", "win.remove-chip");
    self->routes = MUX_DEVICE_VIEW(mux_routes_view_new(G_MENU_MODEL(menu), self->models->readings));
    self->registers = MUX_DEVICE_VIEW(mux_registers_view_new(G_MENU_MODEL(menu)));
    self->status = MUX_DEVICE_VIEW(mux_status_panel_new(
        G_OBJECT(self->models->poller), self->models->simulator, self->models->readings));
    self->board_page = mux_board_page_new(self->models->board, self->models->devices,
                                          mux_sequence_bar_new(self->models->connection));
    GtkBox *pages = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    gtk_box_append(pages, GTK_WIDGET(self->board_page));
    gtk_box_append(pages, GTK_WIDGET(self->routes));
    adw_bin_set_child(self->routes_page, GTK_WIDGET(pages));
    adw_bin_set_child(self->registers_page, GTK_WIDGET(self->registers));
    self->pins = mux_pin_panel_new(GTK_WIDGET(self->status), self->models->connection,
                                   self->models->pin_poller, self->models->simulator);
    adw_bin_set_child(self->status_pane,
                      mux_readings_panel_new(self->models->readings, self->pins));
}

static void on_preset_chosen(MuxWindow *self, const MuxPreset *preset)
{
    /* Do not dismiss a warning about lost settings, because one preset may not restore every chip
     * of the board. */
    if (mux_messages_get_problem(self->models->messages)->remedy != MUX_REMEDY_RESEND)
        mux_messages_dismiss(self->models->messages);
    mux_models_preview_preset(self->models, preset);
}

static void add_panes(MuxWindow *self)
{
    MuxModels *models = self->models;
    adw_bin_set_child(self->adapter, mux_adapter_button_new(models->connection, models->adapters));
    adw_bin_set_child(self->file_title, mux_file_title_new(models->file));
    adw_bin_set_child(self->alarms, mux_alarm_button_new(models->alarms));
    adw_bin_set_child(self->device_tree,
                      mux_device_tree_new(models->devices, GTK_WIDGET(self->sidebar)));
    self->preset_list = mux_preset_list_new(models->preview, models->connection);
    adw_bin_set_child(self->presets, GTK_WIDGET(self->preset_list));
    mux_signal_connect(self, self->preset_list, "chosen", G_CALLBACK(on_preset_chosen));
    self->changes = mux_change_list_new();
    gtk_box_append(self->sidebar, GTK_WIDGET(self->changes));
    self->message_bar = mux_message_bar_new(models->connection);
    gtk_box_append(self->content, GTK_WIDGET(self->message_bar));
}

/* The functions below open files, and close the window */
static gboolean on_file_dropped(MuxWindow *self, const GValue *value)
{
    g_autofree char *path = g_file_get_path(g_value_get_object(value));
    if (path)
        mux_file_actions_open(GTK_APPLICATION_WINDOW(self), path);
    return path != NULL;
}

/* Opens the file from the command line. It waits until the bench's devices are known, because they
 * are used to decode the file. */
static gboolean open_command_line_file_when_idle(void *data)
{
    MuxWindow *self = data;
    if (!mux_connection_is_idle(self->models->connection))
        return G_SOURCE_CONTINUE;
    self->file_source = 0;
    mux_file_actions_open(GTK_APPLICATION_WINDOW(self), self->first_file);
    return G_SOURCE_REMOVE;
}

static void close_without_asking(MuxWindow *self)
{
    self->may_close = true;
    gtk_window_close(GTK_WINDOW(self));
}

/* Closes the window from an idle callback. The dialog must still exist when this handler returns,
 * because it then closes itself. */
static void on_close_confirmed(MuxWindow *self)
{
    g_clear_handle_id(&self->focus_source, g_source_remove);
    self->focus_source = g_idle_add_once((GSourceOnceFunc)close_without_asking, self);
}

static gboolean close_request(GtkWindow *window)
{
    MuxWindow *self = MUX_WINDOW(window);
    AdwMessageDialog *question =
        self->may_close ? NULL : mux_ask_user_if_quitting_loses_work(window, self->models);
    if (!question)
        return GTK_WINDOW_CLASS(mux_window_parent_class)->close_request(window);
    mux_signal_connect(self, question, "response::agree", G_CALLBACK(on_close_confirmed));
    return TRUE;
}

/* Keyboard focus */
static gboolean on_input_event(MuxWindow *self, GdkEvent *event)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_KEY_PRESS || type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
        self->by_keyboard = type == GDK_KEY_PRESS;
    return GDK_EVENT_PROPAGATE;
}

static gboolean restore_focus(void *data)
{
    MuxWindow *self = data;
    if (!gtk_root_get_focus(GTK_ROOT(self)) && is_page_visible(self, self->routes_page))
        focus_matrix(self);
    if (!gtk_root_get_focus(GTK_ROOT(self)))
        gtk_widget_child_focus(GTK_WIDGET(self->views), GTK_DIR_TAB_FORWARD);
    gtk_window_set_focus_visible(GTK_WINDOW(self), TRUE);
    self->focus_source = 0;
    return G_SOURCE_REMOVE;
}

/* Gives the focus to a widget again if it was lost. That happens when a button such as Apply
 * disables itself. The focus goes to a crosspoint that is already on, so that a second key press
 * changes nothing. */
static void on_focus_changed(MuxWindow *self)
{
    if (!gtk_root_get_focus(GTK_ROOT(self)) && !self->focus_source && self->by_keyboard &&
        gtk_widget_get_mapped(GTK_WIDGET(self)))
        self->focus_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, restore_focus, self, NULL);
}

/* Closes any popover before the window is hidden. GTK 4.8 would keep an open popover after its
 * window has gone, and then look for a tooltip in it. */
static void unmap(GtkWidget *widget)
{
    mux_interaction_close_popovers(widget);
    GTK_WIDGET_CLASS(mux_window_parent_class)->unmap(widget);
}

static void dispose(GObject *object)
{
    MuxWindow *self = MUX_WINDOW(object);
    g_clear_handle_id(&self->focus_source, g_source_remove);
    g_clear_handle_id(&self->file_source, g_source_remove);
    g_clear_pointer(&self->first_file, g_free);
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
    widget->unmap = unmap;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    g_type_ensure(MUX_TYPE_PANES);
    load_style(MUX_RESOURCE("window.css"));
    gtk_widget_class_set_template_from_resource(widget, MUX_RESOURCE("window.ui"));
    gtk_widget_class_bind_template_child(widget, MuxWindow, adapter);
    gtk_widget_class_bind_template_child(widget, MuxWindow, alarms);
    gtk_widget_class_bind_template_child(widget, MuxWindow, file_title);
    gtk_widget_class_bind_template_child(widget, MuxWindow, live_or_staged);
    gtk_widget_class_bind_template_child(widget, MuxWindow, device_tree);
    gtk_widget_class_bind_template_child(widget, MuxWindow, device_pane);
    gtk_widget_class_bind_template_child(widget, MuxWindow, presets);
    gtk_widget_class_bind_template_child(widget, MuxWindow, empty_page);
    gtk_widget_class_bind_template_child(widget, MuxWindow, status_pane);
    gtk_widget_class_bind_template_child(widget, MuxWindow, strip);
    gtk_widget_class_bind_template_child(widget, MuxWindow, routes_page);
    gtk_widget_class_bind_template_child(widget, MuxWindow, registers_page);
    gtk_widget_class_bind_template_child(widget, MuxWindow, bus_page);
    gtk_widget_class_bind_template_child(widget, MuxWindow, card);
    gtk_widget_class_bind_template_child(widget, MuxWindow, panes);
    gtk_widget_class_bind_template_child(widget, MuxWindow, switcher);
    gtk_widget_class_bind_template_child(widget, MuxWindow, header);
    gtk_widget_class_bind_template_child(widget, MuxWindow, sidebar_toggle);
    gtk_widget_class_bind_template_child(widget, MuxWindow, right_pane_toggle);
    gtk_widget_class_bind_template_child(widget, MuxWindow, views);
    gtk_widget_class_bind_template_child(widget, MuxWindow, content);
    gtk_widget_class_bind_template_child(widget, MuxWindow, sidebar);
    gtk_widget_class_bind_template_child(widget, MuxWindow, undo);
    gtk_widget_class_bind_template_child(widget, MuxWindow, redo);
    gtk_widget_class_bind_template_child(widget, MuxWindow, main_menu);
    gtk_widget_class_bind_template_callback(widget, on_undo_redo_tooltip);
}

/* Fills the button's menu. This runs when the menu is first opened, so that the window starts
 * quickly. */
static void fill_menu(GtkMenuButton *button, void *data)
{
    if (gtk_menu_button_get_menu_model(button))
        return;
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(MUX_RESOURCE("main-menu.ui"));
    g_menu_append_section(G_MENU(gtk_builder_get_object(builder, "board")), NULL,
                          mux_board_actions_get_recent(data));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(gtk_builder_get_object(builder, "menu")));
    /* Restore the focus when the menu closes. If it closes from a submenu, GTK 4.8 leaves the focus
     * in the hidden menu, and then no key works. */
    g_signal_connect_object(gtk_menu_button_get_popover(button), "unmap",
                            G_CALLBACK(gtk_widget_grab_focus), button,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void mux_window_init(MuxWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    mux_menu_button_set_accessible_name(self->main_menu, "Main menu");
    gtk_menu_button_set_create_popup_func(self->main_menu, fill_menu, self, NULL);
    mux_widget_connect_controller(GTK_WIDGET(self->content),
                                  gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY), "drop",
                                  G_CALLBACK(on_file_dropped), self);
    GtkEventController *events =
        mux_widget_connect_controller(GTK_WIDGET(self), gtk_event_controller_legacy_new(), "event",
                                      G_CALLBACK(on_input_event), self);
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
}

GtkWindow *mux_window_new(GtkApplication *application, MuxModels *models, const char *file)
{
    g_return_val_if_fail(GTK_IS_APPLICATION(application) && models, NULL);
    mux_models_wait_until_idle(models, FIRST_FRAME_WAIT_MS);
    MuxWindow *self = g_object_new(MUX_TYPE_WINDOW, "application", application, NULL);
    self->models = models;
    mux_appearance_restore(GTK_APPLICATION_WINDOW(self), models->preferences);
    add_panes(self);
    add_device_views(self);
    add_bus_view(self);
    add_actions(self);

    g_signal_connect(self, "notify::focus-widget", G_CALLBACK(on_focus_changed), NULL);
    mux_signal_connect(self, self->panes, "changed", G_CALLBACK(update_panes));
    mux_widget_update_now_and_on_signal(self, self->panes, "changed", G_CALLBACK(update_header));
    mux_signal_connect(self, self->views, "notify::visible-child", G_CALLBACK(update_panes));
    mux_signal_connect(self, self->views, "notify::visible-child", G_CALLBACK(on_view_changed));
    mux_signal_connect(self, models->file, "changed", G_CALLBACK(on_file_changed));
    mux_signal_connect(self, models->file, "notify::path", G_CALLBACK(on_file_opened));
    mux_signal_connect(self, models->file, "notify::progress", G_CALLBACK(update_window));
    mux_signal_connect(self, models->preview, "notify::name", G_CALLBACK(on_preview_changed));
    mux_signal_connect(self, models->editor, "notify::staging", G_CALLBACK(on_staging_changed));
    mux_signal_connect(self, models->recorder, "notify::path", G_CALLBACK(update_window));
    mux_signal_connect(self, models->sender, "notify::script", G_CALLBACK(update_window));
    mux_signal_connect(self, models->simulator, "notify::refusing", G_CALLBACK(update_window));
    mux_signal_connect(self, models->devices, "hold-selected",
                       G_CALLBACK(defer_refresh_while_user_interacts));
    mux_widget_update_now_and_on_signal(self, models->devices, "notify::selected",
                                        G_CALLBACK(on_device_selected));
    mux_widget_update_now_and_on_signal(self, models->devices, "notify::shows-board",
                                        G_CALLBACK(on_board_shown));
    mux_widget_update_now_and_on_signal(self, models->devices, "changed",
                                        G_CALLBACK(update_window));
    self->first_file = g_strdup(file);
    if (file)
        self->file_source = g_timeout_add(FILE_WAIT_MS, open_command_line_file_when_idle, self);
    return GTK_WINDOW(self);
}
