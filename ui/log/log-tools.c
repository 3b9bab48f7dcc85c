#include "log/log-tools.h"

#include "common/widgets.h"
#include "log/log-text.h"

/* The count of rows is updated at most once in this time, because each change of its label makes
 * GTK lay out the window again. */
#define COUNT_MS 200

struct _MuxLogTools { /* NOLINT(bugprone-reserved-identifier) */
    GtkBox parent;
    GtkEditable *search, *entry, *note;
    GtkMenuButton *filter, *marker, *export;
    GtkToggleButton *errors, *listen, *record;
    GtkLabel *summary, *count;
    GMenu *devices;

    GSimpleActionGroup *choices; /* the GTK actions of the filter menu */
    MuxLogModel *model;
    MuxLogList *list;
    MuxLog *log;
    guint count_timer;
};

G_DEFINE_FINAL_TYPE(MuxLogTools, mux_log_tools, GTK_TYPE_BOX)

static GVariant *get_choice(MuxLogTools *tools, const char *name)
{
    return g_action_group_get_action_state(G_ACTION_GROUP(tools->choices), name);
}

static void apply_filter(MuxLogTools *tools)
{
    static const char *const directions[] = { [MUX_DIRECTION_ANY] = "",
                                              [MUX_DIRECTION_WRITES] = ", Writes",
                                              [MUX_DIRECTION_READS] = ", Reads" };
    static const char *const polling[] = {
        [MUX_POLLS_CHANGES] = "", [MUX_POLLS_ALL] = ", All Polls", [MUX_POLLS_NONE] = ", No Polls"
    };
    g_autoptr(GVariant) device = get_choice(tools, "device");
    g_autoptr(GVariant) direction = get_choice(tools, "direction");
    g_autoptr(GVariant) polls = get_choice(tools, "polls");
    const char *path = g_variant_get_string(device, NULL);
    MuxLogFilter filter = { .direction = g_variant_get_int32(direction),
                            .polls = g_variant_get_int32(polls),
                            .errors_only = gtk_toggle_button_get_active(tools->errors),
                            .text = gtk_editable_get_text(tools->search) };
    filter.by_path = *path && mux_path_parse(path, &filter.path, NULL);
    g_autofree char *summary = g_strconcat(*path ? ", " : "", path, directions[filter.direction],
                                           polling[filter.polls], NULL);
    gtk_label_set_text(tools->summary, *summary ? summary + strlen(", ") : "Filter");
    mux_log_model_set_filter(tools->model, &filter,
                             mux_log_list_is_scrolling_with_newest_row(tools->list));
}

static void focus_rows(MuxLogTools *tools)
{
    gtk_widget_grab_focus(GTK_WIDGET(tools->list));
}

static void on_search_stopped(MuxLogTools *tools)
{
    gtk_editable_set_text(tools->search, "");
    focus_rows(tools);
}

static void add_device(GMenu *menu, const char *label, const char *path)
{
    /* Underscores are doubled, because a menu treats a single one as the mark of a keyboard
     * shortcut. */
    g_autoptr(GString) text = g_string_new(label);
    g_string_replace(text, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(text->str, NULL);
    g_menu_item_set_action_and_target(item, "filter.device", "s", path);
    g_menu_append_item(menu, item);
}

static void fill_device_filter_menu(GtkMenuButton *button, void *data)
{
    MuxLogTools *tools = data;
    const GPtrArray *lanes = mux_log_get_lanes(tools->log);
    g_menu_remove_all(tools->devices);
    add_device(tools->devices, "All Devices", "");
    for (guint i = 0; i < lanes->len; i++) {
        const MuxLane *lane = lanes->pdata[i];
        g_autofree char *path = mux_path_format(&lane->path);
        g_autofree char *label = g_strdup_printf("%s at %s", lane->name, path);
        if (lane->has_path)
            add_device(tools->devices, lane->chip ? label : path, path);
    }
}

static gboolean show_count(void *data)
{
    MuxLogTools *tools = data;
    const uint64_t dropped = mux_log_count_dropped(tools->log);
    const uint64_t all = mux_log_get_end(tools->log) - mux_log_get_first(tools->log);
    const uint64_t shown = mux_log_model_count_rows(tools->model);
    g_autoptr(GString) text = g_string_new(NULL);
    if (shown != all)
        g_string_append(mux_log_append_count(text, shown, NULL), " of ");
    if (all)
        mux_log_append_count(text, all, "transaction");
    if (dropped)
        g_string_append(mux_log_append_count(g_string_append(text, "; "), dropped, NULL),
                        " dropped");
    if (!g_str_equal(gtk_label_get_text(tools->count), text->str))
        gtk_label_set_text(tools->count, text->str);
    mux_widget_set_class(GTK_WIDGET(tools->count), "warning", dropped > 0);
    tools->count_timer = 0;
    return G_SOURCE_REMOVE;
}

static void show_count_soon(MuxLogTools *tools)
{
    if (!tools->count_timer && gtk_widget_get_mapped(GTK_WIDGET(tools)))
        tools->count_timer = g_timeout_add(COUNT_MS, show_count, tools);
}

static void on_model_changed(MuxLogTools *tools)
{
    MuxLog *log = mux_log_model_get_log(tools->model);
    show_count_soon(tools);
    if (log == tools->log)
        return;
    if (tools->log)
        g_signal_handlers_disconnect_by_data(tools->log, tools);
    g_set_object(&tools->log, log);
    g_signal_connect_object(log, "changed", G_CALLBACK(show_count_soon), tools, G_CONNECT_SWAPPED);
    /* Reset the device filter, because the new log has other devices. */
    g_action_group_change_action_state(G_ACTION_GROUP(tools->choices), "device",
                                       g_variant_new_string(""));
}

static void on_send_clicked(MuxLogTools *tools)
{
    gtk_widget_activate_action(GTK_WIDGET(tools), "log.send-raw", "s",
                               gtk_editable_get_text(tools->entry));
    gtk_editable_select_region(tools->entry, 0, -1);
}

static void on_note_entered(MuxLogTools *tools)
{
    g_autofree char *note = g_strstrip(g_strdup(gtk_editable_get_text(tools->note)));
    gtk_editable_set_text(tools->note, "");
    gtk_menu_button_popdown(tools->marker);
    gtk_widget_activate_action(GTK_WIDGET(tools), "log.mark", "s", note);
}

static void dispose(GObject *object)
{
    MuxLogTools *tools = MUX_LOG_TOOLS(object);
    g_clear_handle_id(&tools->count_timer, g_source_remove);
    g_clear_object(&tools->choices);
    g_clear_object(&tools->log);
    g_clear_object(&tools->model);
    G_OBJECT_CLASS(mux_log_tools_parent_class)->dispose(object);
}

static void mux_log_tools_class_init(MuxLogToolsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MUX_RESOURCE("log/log-tools.ui"));
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, search);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, entry);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, note);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, filter);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, marker);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, export);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, errors);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, listen);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, record);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, summary);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, count);
    gtk_widget_class_bind_template_child(widget_class, MuxLogTools, devices);
    gtk_widget_class_bind_template_callback(widget_class, apply_filter);
    gtk_widget_class_bind_template_callback(widget_class, focus_rows);
    gtk_widget_class_bind_template_callback(widget_class, show_count_soon);
    gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);
    gtk_widget_class_bind_template_callback(widget_class, on_send_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_note_entered);
}

static void mux_log_tools_init(MuxLogTools *tools)
{
    static const GActionEntry entries[] = {
        { "device", NULL, "s", "''" },
        { "direction", NULL, "i", "0" },
        { "polls", NULL, "i", "0" },
    };
    tools->choices = g_simple_action_group_new();
    GActionMap *map = G_ACTION_MAP(tools->choices);
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        g_signal_connect_object(g_action_map_lookup_action(map, entries[i].name), "notify::state",
                                G_CALLBACK(apply_filter), tools, G_CONNECT_SWAPPED);
    gtk_widget_insert_action_group(GTK_WIDGET(tools), "filter", G_ACTION_GROUP(map));
    gtk_widget_init_template(GTK_WIDGET(tools));
    gtk_menu_button_set_create_popup_func(tools->filter, fill_device_filter_menu, tools, NULL);
    mux_menu_button_set_accessible_name(tools->filter, "Filter");
    mux_menu_button_set_accessible_name(tools->marker, "Add a Marker");
    mux_menu_button_set_accessible_name(tools->export, "Export");
}

MuxLogTools *mux_log_tools_new(MuxLogModel *model, MuxLogList *list)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model) && MUX_IS_LOG_LIST(list), NULL);
    MuxLogTools *tools = g_object_new(MUX_TYPE_LOG_TOOLS, NULL);
    tools->model = g_object_ref(model);
    tools->list = list;
    g_signal_connect_object(model, "changed", G_CALLBACK(on_model_changed), tools,
                            G_CONNECT_SWAPPED);
    on_model_changed(tools);
    show_count(tools);
    return tools;
}

void mux_log_tools_enable_bus_controls(MuxLogTools *tools, bool can_send, bool is_file)
{
    g_return_if_fail(MUX_IS_LOG_TOOLS(tools));
    gtk_widget_set_sensitive(GTK_WIDGET(tools->entry), can_send);
    gtk_widget_set_visible(GTK_WIDGET(tools->entry), !is_file);
    gtk_widget_set_visible(GTK_WIDGET(tools->marker), !is_file);
    gtk_widget_set_visible(GTK_WIDGET(tools->listen), !is_file);
    gtk_widget_set_visible(GTK_WIDGET(tools->record), !is_file);
}

void mux_log_tools_focus_search(MuxLogTools *tools)
{
    g_return_if_fail(MUX_IS_LOG_TOOLS(tools));
    gtk_widget_grab_focus(GTK_WIDGET(tools->search));
    gtk_editable_select_region(tools->search, 0, -1);
}

void mux_log_tools_focus_raw_transaction_entry(MuxLogTools *tools)
{
    g_return_if_fail(MUX_IS_LOG_TOOLS(tools));
    gtk_widget_grab_focus(GTK_WIDGET(tools->entry));
}

/* Opens the popover in which the user types a marker's note. This is delayed until the next frame,
 * because the view may have only just appeared, and the popover's button must be laid out first. */
static gboolean open_marker_popover(GtkWidget *marker, GdkFrameClock *clock, void *data)
{
    if (!gtk_widget_get_width(marker))
        return G_SOURCE_CONTINUE;
    gtk_menu_button_popup(GTK_MENU_BUTTON(marker));
    return G_SOURCE_REMOVE;
}

void mux_log_tools_add_marker(MuxLogTools *tools)
{
    g_return_if_fail(MUX_IS_LOG_TOOLS(tools));
    if (gtk_widget_get_visible(GTK_WIDGET(tools->marker)))
        gtk_widget_add_tick_callback(GTK_WIDGET(tools->marker), open_marker_popover, NULL, NULL);
}
