#include "log/log-list.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "log/log-row.h"

#include <math.h>

#define ROW_PADDING_PX 6
#define LEAST_LINES 3
#define LEAST_MEANING_CHARS 38

struct _MuxLogList { /* NOLINT(bugprone-reserved-identifier) */
    MuxScrollable parent;
    MuxLogModel *model;
    const void *log;     /* used only to detect that the model has switched to another log */
    GtkAdjustment *down; /* the vertical adjustment; the parent class owns it */
    MuxLogRow *headings; /* or NULL */
    /* A pool of row widgets that are reused. Line number n uses the widget n modulo the pool's
     * size, so a line keeps its widget while it scrolls. */
    GPtrArray *rows;
    guint rows_wanted, growth;
    /* the greatest column widths so far; columns never shrink, so that they do not jump while
     * scrolling */
    MuxLogColumns widest;
    int row_px, char_px;
    GdkRGBA ink;

    /* the key of the top visible line; unlike a position, it stays valid when lines are added or
     * dropped */
    uint64_t top;
    int top_hidden_px;
    bool is_live, at_end, was_following, reveal_cursor;
};

static guint following_signal, activated_signal, menu_signal;

G_DEFINE_FINAL_TYPE(MuxLogList, mux_log_list, MUX_TYPE_SCROLLABLE)

static guint count_lines(MuxLogList *list)
{
    return mux_log_model_count_lines(list->model);
}

static int get_headings_height(MuxLogList *list)
{
    return list->headings ? list->row_px + 2 : 0;
}

bool mux_log_list_is_scrolling_with_newest_row(MuxLogList *list)
{
    g_return_val_if_fail(MUX_IS_LOG_LIST(list), false);
    return list->is_live && list->at_end &&
           mux_log_model_get_cursor(list->model) == MUX_LOG_NO_LINE;
}

/* Asks GTK to lay out the list again, and its scrolled window too. The second part avoids a bug in
 * GTK 4.8. Laying out the rows moves the scrollbar. If the scrolled window is not being laid out at
 * that time, GTK ignores all later layout requests, and the list goes blank. */
static void queue_layout(MuxLogList *list)
{
    GtkWidget *parent = gtk_widget_get_parent(GTK_WIDGET(list));
    gtk_widget_queue_allocate(GTK_WIDGET(list));
    if (parent)
        gtk_widget_queue_allocate(parent);
    if (list->was_following == mux_log_list_is_scrolling_with_newest_row(list))
        return;
    list->was_following = !list->was_following;
    g_signal_emit(list, following_signal, 0);
}

static void hide_all_rows(MuxLogList *list)
{
    for (guint i = 0; i < list->rows->len; i++)
        mux_log_row_hide(list->rows->pdata[i]);
    if (list->headings)
        mux_log_row_hide(list->headings);
    list->widest = (MuxLogColumns){ 0 };
}

/* Reads the font and the colors from the theme. Returns whether they have changed. */
static bool update_font_and_colors(MuxLogList *list)
{
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(GTK_WIDGET(list), true);
    const GdkRGBA ink = mux_paint_get_text_color(GTK_WIDGET(list), 1);
    const int old_px = list->char_px;
    pango_layout_set_text(layout, "0", 1);
    pango_layout_get_pixel_size(layout, &list->char_px, &list->row_px);
    list->row_px += ROW_PADDING_PX;
    const bool changed = list->char_px != old_px || !gdk_rgba_equal(&ink, &list->ink);
    list->ink = ink;
    return changed;
}

static void set_offset(MuxLogList *list, double offset)
{
    const guint position = (guint)(offset / list->row_px);
    if (position >= count_lines(list))
        return;
    list->top = mux_log_model_get_line(list->model, position).key;
    list->top_hidden_px = (int)(offset - (double)position * list->row_px);
}

static double update_scroll_offset(MuxLogList *list, int height)
{
    const double last = MAX(0, (double)count_lines(list) * list->row_px - height);
    const guint cursor = mux_log_model_get_cursor(list->model);
    double offset =
        (double)mux_log_model_find_line_position(list->model, list->top) * list->row_px +
        list->top_hidden_px;
    if (mux_log_list_is_scrolling_with_newest_row(list))
        offset = last;
    if (list->reveal_cursor && cursor != MUX_LOG_NO_LINE) {
        const double y = (double)cursor * list->row_px;
        offset = MAX(MIN(offset, y), y + list->row_px - height);
    }
    list->reveal_cursor = false;
    list->at_end |= last == 0;
    offset = CLAMP(offset, 0, last);
    set_offset(list, offset);
    return offset;
}

/* Adds row widgets. Never call this during an allocation, because GTK would then not draw the
 * list. */
static gboolean add_rows(void *data)
{
    MuxLogList *list = data;
    list->growth = 0;
    while (list->rows->len < list->rows_wanted) {
        MuxLogRow *row = mux_log_row_new(false);
        gtk_widget_insert_before(GTK_WIDGET(row), GTK_WIDGET(list), GTK_WIDGET(list->headings));
        g_ptr_array_add(list->rows, row);
    }
    queue_layout(list);
    return G_SOURCE_REMOVE;
}

/* Returns the column widths for a list of this width. The column Meaning gets all the remaining
 * width. If that is too little, other columns are hidden in this order: the author, the result, the
 * gap and the bytes. */
static MuxLogColumns fit_columns_to_width(MuxLogList *list, int width)
{
    static const struct {
        int least, most;
    } chars[MUX_N_COLUMNS] = { { 9, 24 }, { 9, 12 }, { 11, 22 }, { 23, 33 },
                               { 0, 0 },  { 9, 12 }, { 7, 18 } };
    static const struct {
        MuxLogColumn column;
        int least_meaning_chars;
    } optional[] = { { .column = MUX_COLUMN_AUTHOR, .least_meaning_chars = LEAST_MEANING_CHARS },
                     { .column = MUX_COLUMN_RESULT, .least_meaning_chars = LEAST_MEANING_CHARS },
                     { .column = MUX_COLUMN_GAP, .least_meaning_chars = 24 },
                     { .column = MUX_COLUMN_BYTES, .least_meaning_chars = 20 } };
    MuxLogColumns columns = { .spacing = 2 * list->char_px };
    int left = width - MUX_LOG_GUTTER_PX - columns.spacing;
    for (MuxLogColumn i = 0; i < MUX_N_COLUMNS; i++) {
        const int text_px = list->widest.widths[i];
        if (i == MUX_COLUMN_MEANING || (!text_px && i > MUX_COLUMN_MEANING))
            continue;
        columns.widths[i] =
            CLAMP(text_px, chars[i].least * list->char_px, chars[i].most * list->char_px);
        if (i == MUX_COLUMN_BYTES)
            columns.widths[i] = MIN(columns.widths[i], width * 3 / 10);
        left -= columns.widths[i] + columns.spacing;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(optional); i++) {
        int *column = &columns.widths[optional[i].column];
        if (*column && left < optional[i].least_meaning_chars * list->char_px) {
            left += *column + columns.spacing;
            *column = 0;
        }
    }
    columns.widths[MUX_COLUMN_MEANING] = MAX(left, list->char_px);
    return columns;
}

static void place_row(MuxLogRow *row, const MuxLogColumns *columns, GtkAllocation place)
{
    mux_log_row_set_columns(row, columns);
    gtk_widget_measure(GTK_WIDGET(row), GTK_ORIENTATION_VERTICAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(GTK_WIDGET(row), &place, -1);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    if (!list->down)
        return;
    if (update_font_and_colors(list))
        hide_all_rows(list);
    height = MAX(1, height - get_headings_height(list));
    list->rows_wanted = (guint)(height / list->row_px) + 2;
    if (list->rows_wanted > list->rows->len && !list->growth)
        list->growth = g_idle_add_full(G_PRIORITY_HIGH_IDLE, add_rows, list, NULL);

    const double offset = update_scroll_offset(list, height);
    g_signal_handlers_block_matched(list->down, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, list);
    gtk_adjustment_configure(list->down, offset, 0,
                             MAX(height, (double)count_lines(list) * list->row_px), list->row_px,
                             height * 0.9, height);
    g_signal_handlers_unblock_matched(list->down, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, list);

    const guint first = (guint)(offset / list->row_px), n_rows = list->rows->len;
    const guint end = MIN(count_lines(list), (guint)ceil((offset + height) / list->row_px));
    guint selected;
    const guint n_selected = mux_log_model_get_selection(list->model, &selected);
    for (guint position = first; position < first + n_rows; position++) {
        MuxLogRow *row = list->rows->pdata[position % n_rows];
        if (position >= end) {
            mux_log_row_hide(row);
            continue;
        }
        mux_log_row_show(row, list->model, position);
        mux_log_row_set_selected(row, position >= selected && position < selected + n_selected);
        mux_log_row_widen_columns_to_fit(row, &list->widest);
        /* The keyboard's focus is on the list, and never on a row. So put the selected row's text
         * in the list's description, where a screen reader finds it. */
        if (position == mux_log_model_get_cursor(list->model))
            mux_widget_set_accessible_description(widget, mux_log_row_get_accessible_name(row));
    }
    const MuxLogColumns columns = fit_columns_to_width(list, width);
    for (guint position = first; position < MIN(end, first + n_rows); position++) {
        const int y = (int)((double)position * list->row_px - floor(offset));
        place_row(list->rows->pdata[position % n_rows], &columns,
                  (GtkAllocation){ .x = 0,
                                   .y = get_headings_height(list) + y,
                                   .width = width,
                                   .height = list->row_px });
    }
    if (list->headings) {
        mux_log_row_show_headings(list->headings);
        place_row(
            list->headings, &columns,
            (GtkAllocation){ .x = 0, .y = 0, .width = width, .height = get_headings_height(list) });
    }
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    if (update_font_and_colors(list))
        hide_all_rows(list);
    *natural = orientation == GTK_ORIENTATION_VERTICAL ? LEAST_LINES * list->row_px : 0;
}

static void on_scrolled(MuxLogList *list, GtkAdjustment *down)
{
    if (!list->row_px)
        return;
    const double offset = gtk_adjustment_get_value(down);
    set_offset(list, offset);
    list->at_end = offset + gtk_adjustment_get_page_size(down) > gtk_adjustment_get_upper(down) - 1;
    queue_layout(list);
}

static void on_model_changed(MuxLogList *list)
{
    if (list->log != mux_log_model_get_log(list->model) || !count_lines(list)) {
        list->log = mux_log_model_get_log(list->model);
        list->at_end = true;
        list->top = 0;
        list->top_hidden_px = 0;
        hide_all_rows(list);
    }
    queue_layout(list);
}

static void on_selection_changed(MuxLogList *list)
{
    list->reveal_cursor = true;
    queue_layout(list);
}

static void expand_or_collapse_line(MuxLogList *list, guint position)
{
    if (position >= count_lines(list))
        return;
    /* Stop following the newest line. Otherwise the list would scroll when the group's rows appear,
     * and the line that the user clicked would move away from the pointer. */
    list->at_end = false;
    mux_log_model_set_line_expanded(list->model, position,
                                    !mux_log_model_get_line(list->model, position).is_open);
}

static void on_pressed(MuxLogList *list, int presses, double x, double y, GtkGesture *gesture)
{
    if (!list->row_px || y < get_headings_height(list))
        return;
    gtk_widget_grab_focus(GTK_WIDGET(list));
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(gesture));
    const guint position =
        (guint)((gtk_adjustment_get_value(list->down) + y - get_headings_height(list)) /
                list->row_px);
    const bool wants_menu = gdk_event_triggers_context_menu(event);
    guint first;
    const guint count = mux_log_model_get_selection(list->model, &first);
    if (!wants_menu && x < MUX_LOG_GUTTER_PX && position < count_lines(list) &&
        mux_log_model_get_line(list->model, position).count > 1) {
        expand_or_collapse_line(list, position);
        return;
    }
    if (!wants_menu || position < first || position >= first + count)
        mux_log_model_select(list->model, position,
                             gdk_event_get_modifier_state(event) & GDK_SHIFT_MASK);
    if (wants_menu)
        g_signal_emit(list, menu_signal, 0,
                      &(GdkRectangle){ .x = (int)x, .y = (int)y, .width = 1, .height = 1 });
    else if (presses == 2)
        g_signal_emit(list, activated_signal, 0);
}

static gboolean on_move_key(GtkWidget *widget, GVariant *arguments, void *data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    const int64_t count = count_lines(list);
    if (!count || !list->row_px)
        return FALSE;
    int lines, pages;
    gboolean extend;
    g_variant_get(arguments, "(iib)", &lines, &pages, &extend);
    const double height = gtk_adjustment_get_page_size(list->down);
    const guint cursor = mux_log_model_get_cursor(list->model);
    int64_t position = lines + pages * MAX(1, (int)height / list->row_px - 1);
    if (cursor != MUX_LOG_NO_LINE)
        position += cursor;
    /* with no selection, the first arrow key selects the last visible line */
    else if (ABS(lines) <= 1)
        position = (int64_t)(gtk_adjustment_get_value(list->down) + height - 1) / list->row_px;
    mux_log_model_select(list->model, (guint)CLAMP(position, 0, count - 1), extend);
    return TRUE;
}

/* Handles the keys that open and close a group. If the selected row is inside a group, the closing
 * key closes that group. */
static gboolean on_expand_or_collapse_key(GtkWidget *widget, GVariant *arguments, void *data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    const bool open = g_variant_get_boolean(arguments);
    guint position = mux_log_model_get_cursor(list->model);
    if (position == MUX_LOG_NO_LINE)
        return FALSE;
    while (!open && mux_log_model_get_line(list->model, position).is_child)
        position--;
    mux_log_model_set_line_expanded(list->model, position, open);
    return TRUE;
}

static gboolean on_select_all(GtkWidget *widget, GVariant *arguments, void *data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    mux_log_model_select(list->model, 0, false);
    mux_log_model_select(list->model, count_lines(list) - 1, true);
    return TRUE;
}

static gboolean on_menu_key(GtkWidget *widget, GVariant *arguments, void *data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    const double y = (double)mux_log_model_get_cursor(list->model) * list->row_px -
                     gtk_adjustment_get_value(list->down) + get_headings_height(list);
    const int lowest = MAX(0, gtk_widget_get_height(widget) - list->row_px);
    g_signal_emit(list, menu_signal, 0,
                  &(GdkRectangle){ .x = gtk_widget_get_width(widget) / 3,
                                   .y = (int)CLAMP(y, 0, lowest),
                                   .width = 1,
                                   .height = 1 });
    return TRUE;
}

static void on_adjustment_set(MuxLogList *list)
{
    GtkAdjustment *down =
        mux_scrollable_get_adjustment(MUX_SCROLLABLE(list), GTK_ORIENTATION_VERTICAL);
    if (down == list->down)
        return;
    list->down = down;
    g_signal_connect_object(list->down, "value-changed", G_CALLBACK(on_scrolled), list,
                            G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    MuxLogList *list = MUX_LOG_LIST(object);
    g_clear_handle_id(&list->growth, g_source_remove);
    g_clear_pointer(&list->rows, g_ptr_array_unref);
    g_clear_object(&list->model);
    G_OBJECT_CLASS(mux_log_list_parent_class)->dispose(object);
}

static void add_key_bindings(GtkWidgetClass *klass)
{
    static const struct {
        guint key, keypad;
        int lines, pages;
    } moves[] = {
        { GDK_KEY_Up, GDK_KEY_KP_Up, -1, 0 },
        { GDK_KEY_Down, GDK_KEY_KP_Down, 1, 0 },
        { GDK_KEY_Page_Up, GDK_KEY_KP_Page_Up, 0, -1 },
        { GDK_KEY_Page_Down, GDK_KEY_KP_Page_Down, 0, 1 },
        { GDK_KEY_Home, GDK_KEY_KP_Home, -G_MAXINT, 0 },
        { GDK_KEY_End, GDK_KEY_KP_End, G_MAXINT, 0 },
    };
    static const GdkModifierType modifiers[] = { 0, GDK_SHIFT_MASK, GDK_CONTROL_MASK };
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++)
        for (size_t k = 0; k < 2 * G_N_ELEMENTS(modifiers); k++)
            gtk_widget_class_add_binding(klass, k % 2 ? moves[i].keypad : moves[i].key,
                                         modifiers[k / 2], on_move_key, "(iib)", moves[i].lines,
                                         moves[i].pages, modifiers[k / 2] == GDK_SHIFT_MASK);
    gtk_widget_class_add_binding(klass, GDK_KEY_Right, 0, on_expand_or_collapse_key, "b", TRUE);
    gtk_widget_class_add_binding(klass, GDK_KEY_Left, 0, on_expand_or_collapse_key, "b", FALSE);
    gtk_widget_class_add_binding_signal(klass, GDK_KEY_Return, 0, "activated", NULL);
    gtk_widget_class_add_binding(klass, GDK_KEY_a, GDK_CONTROL_MASK, on_select_all, NULL);
    gtk_widget_class_add_binding(klass, GDK_KEY_Menu, 0, on_menu_key, NULL);
    gtk_widget_class_add_binding(klass, GDK_KEY_F10, GDK_SHIFT_MASK, on_menu_key, NULL);
    gtk_widget_class_add_binding_action(klass, GDK_KEY_c, GDK_CONTROL_MASK, "log.copy", NULL);
    gtk_widget_class_add_binding_action(klass, GDK_KEY_c, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                        "log.copy-script", NULL);
    gtk_widget_class_add_binding_action(klass, GDK_KEY_Return, GDK_CONTROL_MASK, "log.send-again",
                                        NULL);
}

static void mux_log_list_class_init(MuxLogListClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = dispose;

    following_signal = g_signal_new("following-changed", MUX_TYPE_LOG_LIST, G_SIGNAL_RUN_LAST, 0,
                                    NULL, NULL, NULL, G_TYPE_NONE, 0);
    activated_signal =
        g_signal_new("activated", MUX_TYPE_LOG_LIST, G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, 0, NULL,
                     NULL, NULL, G_TYPE_NONE, 0);
    menu_signal = g_signal_new("context-menu", MUX_TYPE_LOG_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, GDK_TYPE_RECTANGLE);

    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    gtk_widget_class_set_css_name(widget_class, "loglist");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
    add_key_bindings(widget_class);
}

static void mux_log_list_init(MuxLogList *list)
{
    list->rows = g_ptr_array_new();
    list->is_live = list->at_end = list->was_following = true;
    GtkWidget *widget = GTK_WIDGET(list);
    gtk_widget_set_focusable(widget, TRUE);
    g_signal_connect(list, "notify::vadjustment", G_CALLBACK(on_adjustment_set), NULL);
    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), list);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
}

MuxLogList *mux_log_list_new(MuxLogModel *model, bool has_headings)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), NULL);
    MuxLogList *list = g_object_new(MUX_TYPE_LOG_LIST, NULL);
    list->model = g_object_ref(model);
    list->log = mux_log_model_get_log(model);
    list->reveal_cursor = true;
    if (has_headings) {
        list->headings = mux_log_row_new(true);
        gtk_widget_set_parent(GTK_WIDGET(list->headings), GTK_WIDGET(list));
    }
    /* The row widgets are made in advance, enough to fill a window of normal height. Otherwise the
     * first frame would be partly empty. */
    list->rows_wanted = has_headings ? 40 : LEAST_LINES + 2;
    add_rows(list);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_model_changed), list,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "selection-changed", G_CALLBACK(on_selection_changed), list,
                            G_CONNECT_SWAPPED);
    /* Fill the rows again when the theme changes, because the color of a NACK is written into each
     * row's markup. */
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(queue_layout), list, G_CONNECT_SWAPPED);
    return list;
}

void mux_log_list_set_shows_live_log(MuxLogList *list, bool is_live)
{
    g_return_if_fail(MUX_IS_LOG_LIST(list));
    list->is_live = is_live;
    queue_layout(list);
}

bool mux_log_list_shows_live_log(MuxLogList *list)
{
    g_return_val_if_fail(MUX_IS_LOG_LIST(list), false);
    return list->is_live;
}

void mux_log_list_jump_to_newest(MuxLogList *list)
{
    g_return_if_fail(MUX_IS_LOG_LIST(list));
    list->at_end = true;
    mux_log_model_select(list->model, MUX_LOG_NO_LINE, false);
    queue_layout(list);
}
