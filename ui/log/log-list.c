#include "log/log-list.h"

#include "log/log-paint.h"
#include "log/log-row.h"

#include <math.h>

#define ROW_PADDING_PX 5
#define SPARE_LINES 16

struct _MuxLogList { /* NOLINT(bugprone-reserved-identifier) */
    GtkWidget parent;
    MuxLogModel *model;
    GtkAdjustment *across, *down;
    MuxLogColumns columns;
    int row_px;                          /* 0 until the font has been measured */
    guint n_lines, lines_wanted, growth; /* its children, and the idle that adds to them */

    /* The place and the selection are rows, since positions shift as the model fills and drops. */
    uint64_t top, anchor, cursor;
    int top_hidden_px; /* negative while the notice above the first row is in view */
    bool at_end, paused, was_following;
    bool reveal_cursor, placing;
};

enum { PROP_ACROSS = 1, PROP_DOWN, PROP_ACROSS_POLICY, PROP_DOWN_POLICY };

static guint selection_signal, following_signal, menu_signal;

G_DEFINE_FINAL_TYPE_WITH_CODE(MuxLogList, mux_log_list, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static guint count_rows(MuxLogList *list)
{
    return list->model ? g_list_model_get_n_items(G_LIST_MODEL(list->model)) : 0;
}

bool mux_log_list_is_following(MuxLogList *list)
{
    return list->at_end && !list->paused && list->cursor == MUX_LOG_NO_ROW;
}

/* Placing the rows moves the scrollbar. Unless the scrolled window is allocated along with them,
 * GTK 4.8 loses that request and every later one, and the list goes blank. */
static void queue_placing(MuxLogList *list)
{
    GtkWidget *parent = gtk_widget_get_parent(GTK_WIDGET(list));
    gtk_widget_queue_allocate(GTK_WIDGET(list));
    if (parent)
        gtk_widget_queue_allocate(parent);
}

static void refresh(MuxLogList *list)
{
    queue_placing(list);
    if (list->was_following == mux_log_list_is_following(list))
        return;
    list->was_following = !list->was_following;
    g_signal_emit(list, following_signal, 0);
}

static void select_rows(MuxLogList *list, uint64_t anchor, uint64_t cursor)
{
    list->reveal_cursor = cursor != MUX_LOG_NO_ROW;
    const bool changed = anchor != list->anchor || cursor != list->cursor;
    list->anchor = anchor;
    list->cursor = cursor;
    refresh(list);
    if (!changed)
        return;
    /* The focus stays on the list, so it is the list that tells a screen reader of the row. */
    const MuxEntry *entry = mux_log_peek(mux_log_model_get_log(list->model), cursor);
    g_autofree char *text = entry ? mux_log_row_describe(entry) : g_strdup("");
    gtk_accessible_update_property(GTK_ACCESSIBLE(list), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text,
                                   -1);
    g_signal_emit(list, selection_signal, 0);
}

static void move_cursor(MuxLogList *list, guint position, bool extend)
{
    const uint64_t row = mux_log_model_get_row(list->model, position);
    const bool has_both = row != MUX_LOG_NO_ROW && list->anchor != MUX_LOG_NO_ROW;
    select_rows(list, extend && has_both ? list->anchor : row, row);
}

static bool is_selected(MuxLogList *list, uint64_t row)
{
    return list->cursor != MUX_LOG_NO_ROW && row >= MIN(list->anchor, list->cursor) &&
           row <= MAX(list->anchor, list->cursor);
}

static void measure_font(MuxLogList *list)
{
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(GTK_WIDGET(list), true);
    pango_layout_set_text(layout, "0", 1);
    pango_layout_get_pixel_size(layout, &list->columns.char_px, &list->row_px);
    list->row_px += ROW_PADDING_PX;
}

/* Offsets are in pixels from the first row. Once rows have left, a line above it says so. */
static int get_least_offset(MuxLogList *list)
{
    const bool has_notice =
        count_rows(list) && mux_log_get_dropped(mux_log_model_get_log(list->model));
    return has_notice ? -list->row_px : 0;
}

static double get_offset(MuxLogList *list)
{
    if (list->top < mux_log_get_first(mux_log_model_get_log(list->model)))
        return get_least_offset(list);
    return (double)mux_log_model_find(list->model, list->top) * list->row_px + list->top_hidden_px;
}

static void set_offset(MuxLogList *list, double offset)
{
    const guint position = (guint)(MAX(0, offset) / list->row_px);
    list->top = mux_log_model_get_row(list->model, position);
    list->top_hidden_px = (int)(offset - (double)position * list->row_px);
}

static double choose_offset(MuxLogList *list, int height)
{
    const double least = get_least_offset(list);
    const double last = MAX(least, (double)count_rows(list) * list->row_px - height);
    double offset = mux_log_list_is_following(list) ? last : get_offset(list);
    if (list->reveal_cursor) {
        const double cursor = (double)mux_log_model_find(list->model, list->cursor) * list->row_px;
        offset = MAX(MIN(offset, cursor > 0 ? cursor : least), cursor + list->row_px - height);
        list->reveal_cursor = false;
    }
    offset = CLAMP(offset, least, last);
    if (count_rows(list))
        set_offset(list, offset);
    return offset;
}

/* Never while it is being allocated: GTK would then leave the pane undrawn. */
static gboolean add_lines(gpointer data)
{
    MuxLogList *list = data;
    list->growth = 0;
    for (; list->n_lines < list->lines_wanted + SPARE_LINES; list->n_lines++)
        gtk_widget_set_parent(mux_log_row_new(), GTK_WIDGET(list));
    return G_SOURCE_REMOVE;
}

/* Its nth child shows the nth line in view, so that they are read in order. */
static void fill_lines(MuxLogList *list, int64_t position, int64_t end)
{
    MuxLog *log = mux_log_model_get_log(list->model);
    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(list)); child;
         child = gtk_widget_get_next_sibling(child), position++) {
        MuxLogRow *line = MUX_LOG_ROW(child);
        const uint64_t row = mux_log_model_get_row(list->model, (guint)position);
        if (position >= end) {
            mux_log_row_hide(line);
            continue;
        }
        if (position < 0)
            mux_log_row_show_dropped(line, mux_log_get_dropped(log));
        else
            mux_log_row_show(line, log, row,
                             mux_log_model_get_row(list->model, (guint)position - 1));
        mux_log_row_set_selected(line, is_selected(list, row));
        mux_log_row_widen(line, &list->columns);
    }
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    if (!list->model || !list->down)
        return;
    if (!list->row_px)
        measure_font(list);
    list->lines_wanted = (guint)(height / list->row_px) + 2;
    if (list->lines_wanted > list->n_lines && !list->growth)
        list->growth = g_idle_add_full(G_PRIORITY_HIGH_IDLE, add_lines, list, NULL);

    const double offset = choose_offset(list, height), least = get_least_offset(list);
    list->placing = true;
    gtk_adjustment_configure(list->down, offset, least,
                             MAX(least + height, (double)count_rows(list) * list->row_px),
                             list->row_px, height * 0.9, height);
    list->placing = false;

    const int64_t first = (int64_t)floor(offset / list->row_px);
    fill_lines(list, first, MIN(count_rows(list), (int64_t)ceil((offset + height) / list->row_px)));
    GtkAllocation place = { 0, (int)(first * list->row_px - (int64_t)offset), width, list->row_px };
    for (GtkWidget *child = gtk_widget_get_first_child(widget);
         child && gtk_widget_get_child_visible(child);
         child = gtk_widget_get_next_sibling(child), place.y += list->row_px) {
        mux_log_row_set_columns(MUX_LOG_ROW(child), &list->columns);
        gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, -1, NULL, NULL, NULL, NULL);
        gtk_widget_size_allocate(child, &place, -1);
    }
}

static void css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(mux_log_list_parent_class)->css_changed(widget, change);
    /* A fading focus ring comes here in mid-frame too, when it is too late to allocate. */
    MuxLogList *list = MUX_LOG_LIST(widget);
    const int row_px = list->row_px, char_px = list->columns.char_px;
    measure_font(list);
    if (list->row_px != row_px || list->columns.char_px != char_px)
        queue_placing(list);
}

static void on_scrolled(MuxLogList *list, GtkAdjustment *down)
{
    if (list->placing || !list->row_px || !list->model)
        return;
    const double offset = gtk_adjustment_get_value(down);
    set_offset(list, offset);
    list->at_end = offset + gtk_adjustment_get_page_size(down) > gtk_adjustment_get_upper(down) - 1;
    refresh(list);
}

static void on_progress(MuxLogList *list)
{
    MuxLog *log = mux_log_model_get_log(list->model);
    list->at_end |= mux_log_get_first(log) == mux_log_get_end(log);
    if (list->cursor < mux_log_get_first(log))
        mux_log_list_unselect(list);
    refresh(list);
}

static void on_pressed(MuxLogList *list, int presses, double x, double y, GtkGesture *gesture)
{
    if (!list->model || !list->row_px)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(list));
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(gesture));
    const double offset = gtk_adjustment_get_value(list->down) + y;
    const guint position = offset < 0 ? G_MAXUINT : (guint)(offset / list->row_px);
    const bool wants_menu = gdk_event_triggers_context_menu(event);
    if (!wants_menu || !is_selected(list, mux_log_model_get_row(list->model, position)))
        move_cursor(list, position, gdk_event_get_modifier_state(event) & GDK_SHIFT_MASK);
    if (wants_menu)
        g_signal_emit(list, menu_signal, 0, &(GdkRectangle){ (int)x, (int)y, 1, 1 });
}

static gboolean on_move_key(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    const int64_t count = count_rows(list);
    if (!count || !list->row_px)
        return FALSE;
    int rows, pages;
    gboolean extend;
    g_variant_get(arguments, "(iib)", &rows, &pages, &extend);
    const int page = MAX(1, gtk_widget_get_height(widget) / list->row_px - 1);
    int64_t position = rows + pages * page;
    if (list->cursor != MUX_LOG_NO_ROW)
        position += mux_log_model_find(list->model, list->cursor);
    else if (ABS(rows) <= 1) /* the first step lands on the last row in view */
        position = (int64_t)(get_offset(list) + gtk_widget_get_height(widget) - 1) / list->row_px;
    move_cursor(list, (guint)CLAMP(position, 0, count - 1), extend);
    return TRUE;
}

static gboolean on_select_all(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    if (count_rows(list))
        select_rows(list, mux_log_model_get_row(list->model, 0),
                    mux_log_model_get_row(list->model, count_rows(list) - 1));
    return TRUE;
}

static gboolean on_menu_key(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    MuxLogList *list = MUX_LOG_LIST(widget);
    if (!count_rows(list))
        return FALSE;
    const double y =
        (double)mux_log_model_find(list->model, list->cursor) * list->row_px - get_offset(list);
    const int lowest = MAX(0, gtk_widget_get_height(widget) - list->row_px);
    g_signal_emit(
        list, menu_signal, 0,
        &(GdkRectangle){ gtk_widget_get_width(widget) / 3, (int)CLAMP(y, 0, lowest), 1, 1 });
    return TRUE;
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    MuxLogList *list = MUX_LOG_LIST(object);
    if (id == PROP_ACROSS)
        g_set_object(&list->across, g_value_get_object(value));
    if (id != PROP_DOWN)
        return;
    if (list->down)
        g_signal_handlers_disconnect_by_data(list->down, list);
    g_set_object(&list->down, g_value_get_object(value));
    if (list->down)
        g_signal_connect_object(list->down, "value-changed", G_CALLBACK(on_scrolled), list,
                                G_CONNECT_SWAPPED);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    MuxLogList *list = MUX_LOG_LIST(object);
    if (id == PROP_ACROSS || id == PROP_DOWN)
        g_value_set_object(value, id == PROP_DOWN ? list->down : list->across);
    else
        g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void dispose(GObject *object)
{
    MuxLogList *list = MUX_LOG_LIST(object);
    g_clear_handle_id(&list->growth, g_source_remove);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(list)));)
        gtk_widget_unparent(child);
    g_clear_object(&list->model);
    g_clear_object(&list->across);
    g_clear_object(&list->down);
    G_OBJECT_CLASS(mux_log_list_parent_class)->dispose(object);
}

static void add_keys(GtkWidgetClass *klass)
{
    static const struct {
        guint key, keypad;
        int rows, pages;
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
                                         modifiers[k / 2], on_move_key, "(iib)", moves[i].rows,
                                         moves[i].pages, modifiers[k / 2] == GDK_SHIFT_MASK);
    gtk_widget_class_add_binding(klass, GDK_KEY_a, GDK_CONTROL_MASK, on_select_all, NULL);
    gtk_widget_class_add_binding(klass, GDK_KEY_Menu, 0, on_menu_key, NULL);
    gtk_widget_class_add_binding(klass, GDK_KEY_F10, GDK_SHIFT_MASK, on_menu_key, NULL);
}

static void mux_log_list_class_init(MuxLogListClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    object_class->set_property = set_property;
    object_class->get_property = get_property;
    object_class->dispose = dispose;
    g_object_class_override_property(object_class, PROP_ACROSS, "hadjustment");
    g_object_class_override_property(object_class, PROP_DOWN, "vadjustment");
    g_object_class_override_property(object_class, PROP_ACROSS_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROP_DOWN_POLICY, "vscroll-policy");

    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    widget_class->size_allocate = size_allocate;
    widget_class->css_changed = css_changed;
    gtk_widget_class_set_css_name(widget_class, "loglist");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
    add_keys(widget_class);

    selection_signal = g_signal_new("selection-changed", MUX_TYPE_LOG_LIST, G_SIGNAL_RUN_LAST, 0,
                                    NULL, NULL, NULL, G_TYPE_NONE, 0);
    following_signal = g_signal_new("following-changed", MUX_TYPE_LOG_LIST, G_SIGNAL_RUN_LAST, 0,
                                    NULL, NULL, NULL, G_TYPE_NONE, 0);
    menu_signal = g_signal_new("context-menu", MUX_TYPE_LOG_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, GDK_TYPE_RECTANGLE);
}

static void mux_log_list_init(MuxLogList *list)
{
    list->anchor = list->cursor = MUX_LOG_NO_ROW;
    list->at_end = list->was_following = true;
    GtkWidget *widget = GTK_WIDGET(list);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), list);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    add_lines(list);
}

/* Columns only ever widen as rows go by, or they would jump about. */
static void reset_columns(MuxLogList *list)
{
    list->columns = (MuxLogColumns){ .char_px = list->columns.char_px };
}

void mux_log_list_set_model(MuxLogList *list, MuxLogModel *model)
{
    if (list->model)
        g_signal_handlers_disconnect_by_data(list->model, list);
    g_set_object(&list->model, model);
    g_signal_connect_object(model, "progress", G_CALLBACK(on_progress), list, G_CONNECT_SWAPPED);
    fill_lines(list, 0, 0);
    reset_columns(list);
    list->top = 0;
    mux_log_list_set_following(list, true);
}

void mux_log_list_set_filter(MuxLogList *list, const MuxLogFilter *filter)
{
    const uint64_t place = list->cursor != MUX_LOG_NO_ROW ? list->cursor : list->top;
    mux_log_model_set_filter(list->model, filter,
                             mux_log_list_is_following(list) ? MUX_LOG_NO_ROW : place);
    reset_columns(list);
    const uint64_t kept =
        mux_log_model_accepts(list->model, list->cursor) ? list->cursor : MUX_LOG_NO_ROW;
    select_rows(list, kept, kept);
}

void mux_log_list_set_following(MuxLogList *list, bool following)
{
    list->paused = !following;
    list->at_end |= following;
    if (following)
        mux_log_list_unselect(list);
    refresh(list);
}

uint64_t mux_log_list_get_selected(MuxLogList *list)
{
    return list->cursor;
}

guint mux_log_list_get_selection(MuxLogList *list, guint *first)
{
    *first = 0;
    if (list->cursor == MUX_LOG_NO_ROW)
        return 0;
    *first = mux_log_model_find(list->model, MIN(list->anchor, list->cursor));
    return mux_log_model_find(list->model, MAX(list->anchor, list->cursor) + 1) - *first;
}

void mux_log_list_unselect(MuxLogList *list)
{
    select_rows(list, MUX_LOG_NO_ROW, MUX_LOG_NO_ROW);
}
