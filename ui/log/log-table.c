#include "log/log-table.h"

#include "common/widgets.h"

struct _MuxLogTable { /* NOLINT(bugprone-reserved-identifier) */
    AdwBin parent;
    MuxLogModel *model; /* the list view holds the reference */
    MuxLogList *list;
    bool is_strip;
    GtkWidget *overlay, *empty, *newer, *menu;
    /* the first row that was added since the user scrolled away from the newest rows */
    uint64_t unseen;
};

G_DEFINE_FINAL_TYPE(MuxLogTable, mux_log_table, ADW_TYPE_BIN)

static void update_table(MuxLogTable *table)
{
    const guint count = mux_log_model_count_lines(table->model);
    const char *text = "";
    if (!count && mux_log_model_has_loaded_all_lines(table->model))
        text = table->is_strip || !mux_log_get_end(mux_log_model_get_log(table->model))
                   ? "No traffic"
                   : "No rows match";
    mux_label_set_text_or_hide(GTK_LABEL(table->empty), text);
    /* One step of the scrollbar moves the list by one line. */
    GtkAdjustment *range = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(table->list));
    const bool has_more = count * gtk_adjustment_get_step_increment(range) >
                          gtk_adjustment_get_value(range) + gtk_adjustment_get_page_size(range);
    gtk_widget_set_visible(
        table->newer, has_more && mux_log_list_shows_live_log(table->list) &&
                          mux_log_model_get_line(table->model, count - 1).first >= table->unseen);
}

static void on_following_changed(MuxLogTable *table)
{
    table->unseen = mux_log_list_is_scrolling_with_newest_row(table->list)
                        ? MUX_LOG_NO_ROW
                        : mux_log_get_end(mux_log_model_get_log(table->model));
    update_table(table);
}

static void on_jump_to_newest_clicked(MuxLogTable *table)
{
    gtk_widget_grab_focus(GTK_WIDGET(table->list));
    mux_log_list_jump_to_newest(table->list);
}

static void on_activated(MuxLogTable *table)
{
    const guint cursor = mux_log_model_get_cursor(table->model);
    if (table->is_strip)
        gtk_widget_activate_action(GTK_WIDGET(table), "win.show-bus", NULL);
    else if (cursor != MUX_LOG_NO_LINE)
        mux_log_model_set_line_expanded(table->model, cursor,
                                        !mux_log_model_get_line(table->model, cursor).is_open);
}

static void on_context_menu(MuxLogTable *table, const GdkRectangle *where)
{
    static const char *const items[][3] = {
        { "_Copy", "log.copy", "<Control>c" },
        { "Copy as Sc_ript", "log.copy-script", "<Control><Shift>c" },
        { "_Export…", "log.export-selected", "" },
        { "Send _Again", "log.send-again", "<Control>Return" },
        { "_Save the State at This Row…", "log.save-state", "" },
    };
    if (mux_log_model_get_cursor(table->model) == MUX_LOG_NO_LINE)
        return;
    if (!table->menu) {
        g_autoptr(GMenu) menu = g_menu_new();
        for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
            g_autoptr(GMenuItem) item = g_menu_item_new(items[i][0], items[i][1]);
            g_menu_item_set_attribute(item, "accel", "s", items[i][2]);
            g_menu_append_item(menu, item);
        }
        table->menu = gtk_popover_menu_new_from_model(G_MENU_MODEL(menu));
        gtk_popover_set_has_arrow(GTK_POPOVER(table->menu), FALSE);
        gtk_widget_set_halign(table->menu, GTK_ALIGN_START);
        gtk_widget_set_parent(table->menu, table->overlay);
        /* Give the focus back to the list when the menu closes. GTK would move it to the widget
         * after the table. */
        g_signal_connect_object(table->menu, "closed", G_CALLBACK(gtk_widget_grab_focus),
                                table->list, G_CONNECT_SWAPPED);
    }
    gtk_popover_set_pointing_to(GTK_POPOVER(table->menu), where);
    gtk_popover_popup(GTK_POPOVER(table->menu));
}

static void on_range_changed(GtkAdjustment *range, GtkWidget *scrollbar)
{
    /* The opacity is set on the scrollbar's child, because the scrolled window controls the opacity
     * of the scrollbar itself. */
    gtk_widget_set_opacity(gtk_widget_get_first_child(scrollbar),
                           gtk_adjustment_get_upper(range) > gtk_adjustment_get_page_size(range));
}

/* Gives the scrolled window a minimum height of a whole number of lines. Without that, it could
 * shrink to nothing, or show half a line. */
static void set_min_height_from_child(GtkScrolledWindow *scroller)
{
    int height;
    gtk_widget_measure(gtk_scrolled_window_get_child(scroller), GTK_ORIENTATION_VERTICAL, -1, NULL,
                       &height, NULL, NULL);
    gtk_widget_set_size_request(GTK_WIDGET(scroller), -1, height);
}

static void dispose(GObject *object)
{
    g_clear_pointer(&MUX_LOG_TABLE(object)->menu, gtk_widget_unparent);
    G_OBJECT_CLASS(mux_log_table_parent_class)->dispose(object);
}

static void mux_log_table_class_init(MuxLogTableClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "logtable");
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, "log.unselect",
                                        NULL);
}

static void mux_log_table_init(MuxLogTable *table)
{
    table->unseen = MUX_LOG_NO_ROW;
    table->overlay = gtk_overlay_new();
    table->empty = g_object_new(GTK_TYPE_LABEL, "can-target", FALSE, NULL);
    gtk_widget_add_css_class(table->empty, "dim-label");
    table->newer = g_object_new(GTK_TYPE_BUTTON, "label", "Show New Rows", "halign", GTK_ALIGN_END,
                                "valign", GTK_ALIGN_END, NULL);
    gtk_widget_add_css_class(table->newer, "log-newer");
    gtk_widget_add_css_class(table->newer, "suggested-action");
    g_signal_connect_swapped(table->newer, "clicked", G_CALLBACK(on_jump_to_newest_clicked), table);
    gtk_overlay_add_overlay(GTK_OVERLAY(table->overlay), table->empty);
    gtk_overlay_add_overlay(GTK_OVERLAY(table->overlay), table->newer);
    gtk_widget_add_css_class(GTK_WIDGET(table), "view");
    adw_bin_set_child(ADW_BIN(table), table->overlay);
}

MuxLogTable *mux_log_table_new(MuxLogModel *model, bool is_strip)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), NULL);
    MuxLogTable *table = g_object_new(MUX_TYPE_LOG_TABLE, NULL);
    table->model = model;
    table->is_strip = is_strip;
    table->list = mux_log_list_new(model, !is_strip);
    mux_widget_set_accessible_name(GTK_WIDGET(table->list),
                                   is_strip ? "Last rows of the log" : "Log");
    /* Always show the scrollbar. If it appeared only when needed, the list would be resized in the
     * middle of its own layout. */
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                     "vscrollbar-policy", is_strip ? GTK_POLICY_EXTERNAL : GTK_POLICY_ALWAYS,
                     "focusable", FALSE, "child", table->list, NULL);
    g_signal_connect_object(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)),
                            "changed", G_CALLBACK(on_range_changed),
                            gtk_scrolled_window_get_vscrollbar(GTK_SCROLLED_WINDOW(scroller)), 0);
    g_signal_connect(scroller, "notify::root", G_CALLBACK(set_min_height_from_child), NULL);
    gtk_overlay_set_child(GTK_OVERLAY(table->overlay), scroller);
    mux_widget_set_class(GTK_WIDGET(table), "strip", is_strip);

    g_signal_connect_swapped(table->list, "following-changed", G_CALLBACK(on_following_changed),
                             table);
    g_signal_connect_swapped(table->list, "activated", G_CALLBACK(on_activated), table);
    g_signal_connect_swapped(table->list, "context-menu", G_CALLBACK(on_context_menu), table);
    g_signal_connect_object(model, "changed", G_CALLBACK(update_table), table, G_CONNECT_SWAPPED);
    on_following_changed(table);
    return table;
}

MuxLogList *mux_log_table_get_list(MuxLogTable *table)
{
    g_return_val_if_fail(MUX_IS_LOG_TABLE(table), NULL);
    return table->list;
}
