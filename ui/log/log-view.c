#include "log/log-view.h"

#include "common/widgets.h"
#include "log/format.h"
#include "log/log-addresses.h"
#include "log/log-detail.h"
#include "log/log-table.h"
#include "log/log-timeline.h"
#include "log/log-tools.h"
#include "log/summary.h"

/* The maximum number of rows that can be copied to the clipboard. Copying more would freeze the
 * window, so the user should export them. */
#define MAX_COPIED_ROWS 20000
#define SIDE_PX 330
#define MAX_TIMELINE_PX 270
#define LEAST_TABLE_PX 136
#define MOMENT_NS 30000

struct _MuxLogView { /* NOLINT(bugprone-reserved-identifier) */
    AdwBin parent;
    MuxCatalog *catalog;
    MuxReadings *readings; /* or NULL */
    MuxLogModel *model, *strip_model;
    MuxLogModel *active; /* `model` or `strip_model`, whichever the user last selected a row in */
    GSimpleActionGroup *actions;
    /* while "Export" runs for the selected rows, those rows; else NULL */
    GArray *exported;
    GArray *edges;
    int64_t edges_end_ns;
    uint64_t selected;
    bool is_file, can_send, syncing;
    MuxLogTable *strip;

    /* The members below are NULL until the view is first shown. */
    MuxLogTools *tools;
    MuxLogTimeline *timeline;
    MuxLogTable *table;
    GtkWidget *timeline_pane, *side;
    AdwBin *detail, *addresses;
    /* a number that changes when the log gets a new address, or an address gets a chip */
    guint lanes_seen;
    /* The number of rows that the line in the detail pane had when the pane was filled. It is used
     * to notice that a repeated failure has happened again. */
    guint detail_rows;
    bool detail_is_stale;
};

G_DEFINE_FINAL_TYPE(MuxLogView, mux_log_view, ADW_TYPE_BIN)

static guint selected_signal, raw_signal, again_signal, save_signal, marker_signal, name_signal;

static MuxLog *get_log(MuxLogView *view)
{
    return mux_log_model_get_log(view->model);
}

static GArray *list_selected_rows(MuxLogView *view)
{
    guint first;
    const guint count = mux_log_model_get_selection(view->active, &first);
    return mux_log_model_list_rows(view->active, first, count);
}

static bool is_complete_txn(const MuxTxn *txn)
{
    return txn->outcome != MUX_OUTCOME_CUT && txn->outcome != MUX_OUTCOME_DOUBTFUL;
}

/* Returns the selected line's transaction if it can be sent again, or else NULL. An incomplete
 * transaction cannot be sent again, because some of its bytes may be missing or wrong. */
static const MuxEntry *peek_txn_to_resend(MuxLogView *view)
{
    guint first;
    if (!view->can_send || mux_log_model_get_selection(view->active, &first) != 1)
        return NULL;
    g_autoptr(GArray) rows = list_selected_rows(view);
    g_auto(MuxLogSummary) summary = mux_log_summarize(get_log(view), rows, false);
    const MuxEntry *entry = mux_log_peek_without_state(get_log(view), summary.main_row);
    if (summary.n_main > 1 || !entry->txn || !entry->txn->n_messages ||
        !is_complete_txn(entry->txn) ||
        mux_log_get_info(get_log(view), summary.main_row).flags & MUX_ROW_PROHIBITED)
        return NULL;
    return entry;
}

static void enable_action(MuxLogView *view, const char *name, bool enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(view->actions), name)), enabled);
}

static void update_actions(MuxLogView *view)
{
    const GPtrArray *lanes = mux_log_get_lanes(get_log(view));
    const bool has_selection = view->selected != MUX_LOG_NO_ROW;
    bool has_chips = false;
    for (guint i = 0; i < lanes->len; i++)
        has_chips |= ((const MuxLane *)lanes->pdata[i])->chip != NULL;
    enable_action(view, "copy", has_selection);
    enable_action(view, "copy-script", has_selection);
    enable_action(view, "export-selected", has_selection);
    enable_action(view, "unselect", has_selection);
    enable_action(view, "save-state", has_selection && has_chips);
    enable_action(view, "send-again", peek_txn_to_resend(view) != NULL);
    if (!view->tools)
        return;
    mux_log_tools_enable_bus_controls(view->tools, view->can_send, view->is_file);
    mux_log_list_set_shows_live_log(mux_log_table_get_list(view->table), !view->is_file);
}

static bool has_focus(GtkWidget *widget)
{
    return gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_FOCUS_WITHIN;
}

static void replace_child(MuxLogView *view, AdwBin *bin, GtkWidget *child)
{
    if (has_focus(GTK_WIDGET(bin)))
        mux_log_view_focus_rows(view);
    adw_bin_set_child(bin, child);
    gtk_widget_set_visible(GTK_WIDGET(bin), child != NULL);
    gtk_widget_set_visible(view->side,
                           adw_bin_get_child(view->detail) || adw_bin_get_child(view->addresses));
}

static void update_panes(MuxLogView *view)
{
    if (!view->tools || !gtk_widget_get_mapped(GTK_WIDGET(view)))
        return;
    const GPtrArray *lanes = mux_log_get_lanes(get_log(view));
    guint seen = 1;
    for (guint i = 0; i < lanes->len; i++)
        seen += ((const MuxLane *)lanes->pdata[i])->chip ? 2 : 1;
    if (seen != view->lanes_seen)
        replace_child(view, view->addresses,
                      mux_log_addresses_new(get_log(view), view->catalog, view->is_file));
    view->lanes_seen = seen;
    const guint cursor = mux_log_model_get_cursor(view->model);
    const guint rows =
        cursor == MUX_LOG_NO_LINE ? 0 : mux_log_model_get_line(view->model, cursor).count;
    if (view->detail_is_stale ||
        (rows != view->detail_rows && !has_focus(GTK_WIDGET(view->detail))))
        replace_child(view, view->detail,
                      cursor == MUX_LOG_NO_LINE ? NULL : mux_log_detail_new(view->model, cursor));
    view->detail_is_stale = false;
    view->detail_rows = rows;
    gtk_widget_set_visible(view->timeline_pane, lanes->len || view->edges);
}

static void on_selection_changed(MuxLogView *view, MuxLogModel *model)
{
    view->detail_is_stale = true;
    if (view->syncing)
        return;
    const guint cursor = mux_log_model_get_cursor(model);
    uint64_t row = MUX_LOG_NO_ROW;
    if (cursor != MUX_LOG_NO_LINE) {
        /* For a group, show the state after its last row. For a repeated failure, show the state at
         * its first row. */
        const MuxLogLine line = mux_log_model_get_line(model, cursor);
        row = line.flags & MUX_ROW_REPEATED ? line.first : line.last;
    }
    view->active = model;
    view->syncing = true;
    mux_log_model_select_row(model == view->model ? view->strip_model : view->model, row, false);
    view->syncing = false;
    const bool moved = row != view->selected;
    view->selected = row;
    update_actions(view);
    update_panes(view);
    if (moved)
        g_signal_emit(view, selected_signal, 0, (guint64)row);
}

static void append_script_line(const MuxEntry *entry, GString *out)
{
    if (!entry->txn || !is_complete_txn(entry->txn))
        mux_format_meaning_and_test_prohibited(entry, g_string_append(out, "# "));
    else
        mux_txn_print(entry->txn, out);
}

static void copy_rows(GSimpleAction *action, GVariant *parameter, void *data)
{
    MuxLogView *view = data;
    const bool as_script = g_str_equal(g_action_get_name(G_ACTION(action)), "copy-script");
    g_autoptr(GArray) rows = list_selected_rows(view);
    g_autoptr(GString) text = g_string_new(NULL);
    int64_t previous_ns = MUX_NO_TIME;
    for (guint i = 0; i < MIN(rows->len, MAX_COPIED_ROWS); i++) {
        const MuxEntry *entry = mux_log_peek(get_log(view), g_array_index(rows, uint64_t, i));
        if (as_script)
            append_script_line(entry, text);
        else
            mux_format_entry(entry, previous_ns, text);
        g_string_append(text, rows->len > 1 ? "\n" : "");
        previous_ns = entry->time_ns;
    }
    if (rows->len > MAX_COPIED_ROWS)
        g_string_append_printf(text, "# %u more rows were not copied. Export them instead.\n",
                               rows->len - MAX_COPIED_ROWS);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(view)), text->str);
}

static void export_rows(GSimpleAction *action, GVariant *parameter, void *data)
{
    MuxLogView *view = data;
    view->exported =
        g_str_equal(g_action_get_name(G_ACTION(action)), "export-selected")
            ? list_selected_rows(view)
            : mux_log_model_list_rows(view->model, 0, mux_log_model_count_lines(view->model));
    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-log", "s", "csv");
    g_clear_pointer(&view->exported, g_array_unref);
}

static void send_again(GSimpleAction *action, GVariant *parameter, void *view)
{
    const MuxEntry *entry = peek_txn_to_resend(view);
    if (!entry)
        return;
    g_autoptr(MuxTxn) request = mux_txn_copy_without_results(entry->txn);
    const MuxSegment via = entry->via;
    g_signal_emit(view, again_signal, 0, request, &via);
}

static void on_send_raw_line(GSimpleAction *action, GVariant *line, void *view)
{
    g_signal_emit(view, raw_signal, 0, g_variant_get_string(line, NULL));
}

static void add_marker(GSimpleAction *action, GVariant *note, void *view)
{
    g_signal_emit(view, marker_signal, 0, g_variant_get_string(note, NULL));
}

static void request_saving_state_at_selected_row(GSimpleAction *action, GVariant *parameter,
                                                 void *view)
{
    g_signal_emit(view, save_signal, 0, (guint64)MUX_LOG_VIEW(view)->selected);
}

static void unselect(GSimpleAction *action, GVariant *parameter, void *view)
{
    mux_log_view_unselect(view);
}

static void on_assign_chip_to_address(GSimpleAction *action, GVariant *parameter, void *view)
{
    const char *text, *id;
    MuxPath path;
    g_variant_get(parameter, "(&s&s)", &text, &id);
    const MuxChip *chip = *id ? mux_catalog_find(MUX_LOG_VIEW(view)->catalog, id, NULL) : NULL;
    if ((chip || !*id) && mux_path_parse(text, &path, NULL))
        g_signal_emit(view, name_signal, 0, &path, chip);
}

static GtkWidget *new_side_pane(MuxLogView *view)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 18));
    view->detail = g_object_new(ADW_TYPE_BIN, "visible", FALSE, NULL);
    view->addresses = g_object_new(ADW_TYPE_BIN, "visible", FALSE, NULL);
    gtk_box_append(box, GTK_WIDGET(view->detail));
    gtk_box_append(box, GTK_WIDGET(view->addresses));
    gtk_widget_add_css_class(GTK_WIDGET(box), "log-side");
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", box, "width-request", SIDE_PX, "visible",
                        FALSE, "focusable", FALSE, NULL);
}

/* Shows the plots of the pinned readings. If there are any, the timeline shares the free height
 * with the table. Otherwise the table gets all of it. */
static void show_readings(MuxLogView *view)
{
    if (!view->timeline || !view->readings)
        return;
    const GPtrArray *pinned = mux_readings_get_pinned(view->readings);
    mux_log_timeline_set_readings(view->timeline, pinned);
    g_object_set(view->timeline_pane, "vexpand", (gboolean)(pinned->len > 0), "max-content-height",
                 pinned->len ? -1 : MAX_TIMELINE_PX, NULL);
}

static void on_samples_changed(MuxLogView *view)
{
    if (view->timeline)
        mux_log_timeline_redraw_soon(view->timeline);
}

static void build_view(MuxLogView *view)
{
    if (view->tools)
        return;
    view->table = mux_log_table_new(view->model, false);
    view->tools = mux_log_tools_new(view->model, mux_log_table_get_list(view->table));
    view->timeline = mux_log_timeline_new(view->model);
    mux_log_timeline_set_edges(view->timeline, view->edges, view->edges_end_ns);
    view->timeline_pane =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view->timeline, "hscrollbar-policy",
                     GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                     MAX_TIMELINE_PX, "focusable", FALSE, NULL);
    gtk_widget_add_css_class(view->timeline_pane, "log-timeline");
    view->side = new_side_pane(view);
    GtkWidget *panes = g_object_new(GTK_TYPE_PANED, "start-child", view->table, "end-child",
                                    view->side, "resize-end-child", FALSE, "shrink-start-child",
                                    FALSE, "shrink-end-child", FALSE, "vexpand", TRUE, NULL);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_box_append(box, GTK_WIDGET(view->tools));
    gtk_box_append(box, view->timeline_pane);
    gtk_box_append(box, panes);
    adw_bin_set_child(ADW_BIN(view), GTK_WIDGET(box));
    gtk_widget_set_size_request(panes, -1, LEAST_TABLE_PX);
    show_readings(view);
    update_actions(view);
}

static void map(GtkWidget *widget)
{
    build_view(MUX_LOG_VIEW(widget));
    GTK_WIDGET_CLASS(mux_log_view_parent_class)->map(widget);
    update_panes(MUX_LOG_VIEW(widget));
}

static void dispose(GObject *object)
{
    MuxLogView *view = MUX_LOG_VIEW(object);
    g_clear_weak_pointer(&view->strip);
    g_clear_weak_pointer(&view->readings);
    g_clear_object(&view->model);
    g_clear_object(&view->strip_model);
    g_clear_object(&view->actions);
    g_clear_pointer(&view->edges, g_array_unref);
    G_OBJECT_CLASS(mux_log_view_parent_class)->dispose(object);
}

static guint add_signal(const char *name, guint n_arguments, GType type)
{
    return g_signal_new(name, MUX_TYPE_LOG_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, n_arguments, type, type);
}

static void mux_log_view_class_init(MuxLogViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    widget_class->map = map;
    gtk_widget_class_set_css_name(widget_class, "logview");
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "log.unselect", NULL);
    selected_signal = add_signal("row-selected", 1, G_TYPE_UINT64);
    raw_signal = add_signal("send-raw", 1, G_TYPE_STRING);
    again_signal = add_signal("send-again", 2, G_TYPE_POINTER);
    save_signal = add_signal("save-state", 1, G_TYPE_UINT64);
    marker_signal = add_signal("marker", 1, G_TYPE_STRING);
    name_signal = add_signal("name-address", 2, G_TYPE_POINTER);
}

static void mux_log_view_init(MuxLogView *view)
{
    static const GActionEntry entries[] = {
        { "copy", copy_rows },
        { "copy-script", copy_rows },
        { "send-again", send_again },
        { "send-raw", on_send_raw_line, "s" },
        { "mark", add_marker, "s" },
        { "save-state", request_saving_state_at_selected_row },
        { "unselect", unselect },
        { "name-address", on_assign_chip_to_address, "(ss)" },
        { "export-filtered", export_rows },
        { "export-selected", export_rows },
    };
    view->selected = MUX_LOG_NO_ROW;
    view->can_send = true;
    view->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(view->actions), entries, G_N_ELEMENTS(entries),
                                    view);
    gtk_widget_insert_action_group(GTK_WIDGET(view), "log", G_ACTION_GROUP(view->actions));
}

static MuxLogModel *new_model(MuxLogView *view, MuxLog *log)
{
    MuxLogModel *model = mux_log_model_new(log);
    g_signal_connect_object(model, "selection-changed", G_CALLBACK(on_selection_changed), view,
                            G_CONNECT_SWAPPED);
    return model;
}

GtkWidget *mux_log_view_new(MuxLog *log, MuxCatalog *catalog)
{
    g_return_val_if_fail(MUX_IS_LOG(log) && catalog, NULL);
    MuxLogView *view = g_object_new(MUX_TYPE_LOG_VIEW, NULL);
    view->catalog = catalog;
    view->model = view->active = new_model(view, log);
    view->strip_model = new_model(view, log);
    g_signal_connect_object(log, "changed", G_CALLBACK(update_panes), view,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    update_actions(view);
    return GTK_WIDGET(view);
}

GtkWidget *mux_log_view_new_recent_rows_strip(MuxLogView *view)
{
    g_return_val_if_fail(MUX_IS_LOG_VIEW(view) && !view->strip, NULL);
    g_set_weak_pointer(&view->strip, mux_log_table_new(view->strip_model, true));
    gtk_widget_insert_action_group(GTK_WIDGET(view->strip), "log", G_ACTION_GROUP(view->actions));
    return GTK_WIDGET(view->strip);
}

void mux_log_view_set_log(MuxLogView *view, MuxLog *log, bool is_file)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view) && MUX_IS_LOG(log));
    if (log == get_log(view))
        return;
    mux_log_view_unselect(view);
    g_signal_handlers_disconnect_by_data(get_log(view), view);
    g_signal_connect_object(log, "changed", G_CALLBACK(update_panes), view,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    view->is_file = is_file;
    view->lanes_seen = 0;
    mux_log_model_set_log(view->model, log);
    mux_log_model_set_log(view->strip_model, log);
    update_actions(view);
    mux_log_view_set_edges(view, NULL, 0);
}

void mux_log_view_set_edges(MuxLogView *view, GArray *edges, int64_t end_ns)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    g_autoptr(GArray) old = view->edges;
    view->edges = edges ? g_array_ref(edges) : NULL;
    view->edges_end_ns = end_ns;
    if (view->timeline)
        mux_log_timeline_set_edges(view->timeline, edges, end_ns);
    update_panes(view);
}

void mux_log_view_set_readings(MuxLogView *view, MuxReadings *readings)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view) && MUX_IS_READINGS(readings) && !view->readings);
    g_set_weak_pointer(&view->readings, readings);
    g_signal_connect_object(readings, "list-changed", G_CALLBACK(show_readings), view,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(readings, "changed", G_CALLBACK(on_samples_changed), view,
                            G_CONNECT_SWAPPED);
    show_readings(view);
}

void mux_log_view_show_time(MuxLogView *view, int64_t time_ns)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    build_view(view);
    mux_log_timeline_show(view->timeline, time_ns - MOMENT_NS / 2, time_ns + MOMENT_NS / 2);
}

void mux_log_view_set_can_send(MuxLogView *view, bool can_send)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    if (can_send == view->can_send)
        return;
    view->can_send = can_send;
    update_actions(view);
}

MuxLogSnapshot *mux_log_view_get_rows_to_export(MuxLogView *view)
{
    g_return_val_if_fail(MUX_IS_LOG_VIEW(view), NULL);
    return mux_log_snapshot_new(get_log(view), view->exported);
}

void mux_log_view_unselect(MuxLogView *view)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    mux_log_model_select(view->active, MUX_LOG_NO_LINE, false);
}

void mux_log_view_focus_rows(MuxLogView *view)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    const bool in_strip = view->strip && gtk_widget_get_mapped(GTK_WIDGET(view->strip));
    if (!in_strip)
        build_view(view);
    gtk_widget_grab_focus(GTK_WIDGET(mux_log_table_get_list(in_strip ? view->strip : view->table)));
}

void mux_log_view_focus_search(MuxLogView *view)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    build_view(view);
    mux_log_tools_focus_search(view->tools);
}

void mux_log_view_focus_raw_transaction_entry(MuxLogView *view)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    build_view(view);
    mux_log_tools_focus_raw_transaction_entry(view->tools);
}

void mux_log_view_add_marker(MuxLogView *view)
{
    g_return_if_fail(MUX_IS_LOG_VIEW(view));
    build_view(view);
    mux_log_tools_add_marker(view->tools);
}
