#include "log/log-timeline.h"

#include "common/paint.h"
#include "common/widgets.h"
#include "formats/input/options.h"
#include "log/log-chart-area.h"
#include "log/log-lanes.h"

#include <math.h>

#define LEAST_SPAN_NS 500
#define LEAST_NOTE_SPAN_NS 1000000
#define WHEEL_ZOOM 1.4
#define CLICK_PX 4
/* A drag that starts within this many pixels of a cursor moves that cursor. */
#define GRIP_PX 7
#define NO_CURSOR (-1)
/* New rows are drawn at most this often, because each new row may change the scale of the whole
 * timeline. */
#define REDRAW_MS 100

struct _MuxLogTimeline { /* NOLINT(bugprone-reserved-identifier) */
    GtkWidget parent;
    MuxLogModel *model;
    MuxPlot plot;
    MuxChartArea area;
    int64_t span_ns; /* the duration that the widget's width shows; 0 means the whole log */
    GtkWidget *buttons, *cursors_button;
    int height;
    guint redraw_timer;
    int64_t drag_left_ns;
    int dragged_cursor; /* the cursor that is being dragged; NO_CURSOR if the drag moves the view */
    bool dragged, selecting;
};

G_DEFINE_FINAL_TYPE(MuxLogTimeline, mux_log_timeline, GTK_TYPE_WIDGET)

static int get_plot_width(MuxLogTimeline *timeline)
{
    return MAX(1, gtk_widget_get_width(GTK_WIDGET(timeline)) - MUX_PLOT_NAMES_PX);
}

/* Returns the duration of the whole log, with a small margin at each end. It sets `from_ns` to the
 * start of that time range. */
static int64_t get_whole_time_range(MuxLogTimeline *timeline, int64_t *from_ns)
{
    const MuxPlot *plot = &timeline->plot;
    const uint64_t first = mux_log_get_first(plot->log), end = mux_log_get_end(plot->log);
    *from_ns = first < end ? mux_log_get_info(plot->log, first).start_ns : 0;
    int64_t to_ns = first < end ? mux_plot_get_row_end(plot, end - 1) : 0;
    if (plot->edges && plot->edges->len) {
        *from_ns = MIN(*from_ns, g_array_index(plot->edges, MuxMeasuredEdge, 0).time_ns);
        to_ns = MAX(to_ns, plot->edges_end_ns);
    }
    const int64_t length = to_ns > *from_ns ? to_ns - *from_ns : LEAST_NOTE_SPAN_NS;
    *from_ns -= length / 50;
    return MAX(LEAST_SPAN_NS, length + length / 25);
}

/* Keeps the view within the log, and brings the plot's scale up to date. */
static void clamp_view_and_update_scale(MuxLogTimeline *timeline)
{
    int64_t from_ns;
    const int64_t whole_ns = get_whole_time_range(timeline, &from_ns);
    if (timeline->span_ns >= whole_ns)
        timeline->span_ns = 0;
    const int64_t span_ns = timeline->span_ns ? timeline->span_ns : whole_ns;
    timeline->plot.left_ns = CLAMP(timeline->plot.left_ns, from_ns, from_ns + whole_ns - span_ns);
    timeline->plot.ns_per_px = (double)span_ns / get_plot_width(timeline);
    timeline->plot.hides_signals =
        !timeline->plot.edges &&
        !mux_plot_can_show_bits(&timeline->plot, timeline->plot.left_ns + span_ns);
}

/* Zooms by `factor`. The time under the position `x` stays in place. */
static void zoom(MuxLogTimeline *timeline, double factor, double x)
{
    MuxPlot *plot = &timeline->plot;
    const double width = get_plot_width(timeline), share = CLAMP(x / width, 0, 1);
    clamp_view_and_update_scale(timeline);
    const double old_ns = plot->ns_per_px * width;
    timeline->span_ns = (int64_t)CLAMP(old_ns / factor, LEAST_SPAN_NS, (double)(G_MAXINT64 / 2));
    plot->left_ns += (int64_t)((old_ns - (double)timeline->span_ns) * share);
    gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

static void pan(MuxLogTimeline *timeline, double pixels)
{
    clamp_view_and_update_scale(timeline);
    timeline->plot.left_ns += (int64_t)(pixels * timeline->plot.ns_per_px);
    gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

void mux_log_timeline_show(MuxLogTimeline *timeline, int64_t from_ns, int64_t to_ns)
{
    g_return_if_fail(MUX_IS_LOG_TIMELINE(timeline) && from_ns <= to_ns);
    const int64_t length = MAX(LEAST_SPAN_NS, to_ns - from_ns);
    timeline->plot.left_ns = from_ns - length / 10;
    timeline->span_ns = length + length / 5;
    gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

static void queue_resize_if_height_changed(MuxLogTimeline *timeline)
{
    const int height =
        mux_plot_get_height(&timeline->plot) + mux_chart_area_get_min_height(&timeline->area);
    if (height != timeline->height)
        gtk_widget_queue_resize(GTK_WIDGET(timeline));
    timeline->height = height;
}

static void update_description(MuxLogTimeline *timeline)
{
    g_autofree char *area =
        mux_chart_area_describe_for_screen_reader(&timeline->area, timeline->plot.log);
    g_autofree char *text = g_strconcat(
        timeline->plot.edges ? "Measured edges" : "Edges reconstructed from the bytes", area, NULL);
    mux_widget_set_accessible_description(GTK_WIDGET(timeline), text);
}

static void on_cursors_changed(MuxLogTimeline *timeline)
{
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(timeline->cursors_button),
                                 mux_cursors_count(&timeline->area.cursors) > 0);
    update_description(timeline);
    queue_resize_if_height_changed(timeline);
    gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

/* Puts the cursor `index` at the point `x`, `y`, in the widget's coordinates. */
static void place_cursor(MuxLogTimeline *timeline, int index, double x, double y)
{
    const int width = get_plot_width(timeline);
    clamp_view_and_update_scale(timeline);
    const int64_t time_ns = mux_chart_area_find_time(&timeline->area, &timeline->plot, width,
                                                     gtk_widget_get_height(GTK_WIDGET(timeline)),
                                                     CLAMP(x - MUX_PLOT_NAMES_PX, 0, width - 1), y);
    mux_cursors_place(&timeline->area.cursors, index, time_ns);
    on_cursors_changed(timeline);
}

/* Makes the cursor `index` the active one. If that cursor is not in view, it is moved to a third of
 * the view's width. */
static void activate_cursor(MuxLogTimeline *timeline, int index)
{
    MuxCursors *cursors = &timeline->area.cursors;
    const int width = get_plot_width(timeline);
    clamp_view_and_update_scale(timeline);
    const double x = mux_plot_to_x(&timeline->plot, cursors->time_ns[index]);
    const bool is_in_view = cursors->is_placed[index] && x >= 0 && x < width;
    mux_cursors_place(cursors, index,
                      is_in_view ? cursors->time_ns[index]
                                 : mux_plot_to_time(&timeline->plot, width * (index + 1) / 3.0));
}

/* Moves the active cursor by `pixels`. The view scrolls if needed to keep the cursor visible. */
static void move_cursor_by_pixels(MuxLogTimeline *timeline, double pixels)
{
    MuxCursors *cursors = &timeline->area.cursors;
    const int width = get_plot_width(timeline);
    activate_cursor(timeline, cursors->active);
    const int64_t least_ns = (int64_t)ceil(fabs(pixels) * timeline->plot.ns_per_px);
    mux_cursors_move_to_next_sample(cursors, timeline->area.readings,
                                    pixels < 0 ? -least_ns : least_ns);
    const double x = mux_plot_to_x(&timeline->plot, cursors->time_ns[cursors->active]);
    if (x < 0 || x >= width)
        pan(timeline, x - width / 2.0);
    int64_t from_ns;
    const int64_t whole_ns = get_whole_time_range(timeline, &from_ns);
    cursors->time_ns[cursors->active] =
        CLAMP(cursors->time_ns[cursors->active], from_ns, from_ns + whole_ns - ABS(least_ns));
}

static void on_cursor_action(GtkWidget *widget, const char *name, GVariant *amount)
{
    MuxLogTimeline *timeline = MUX_LOG_TIMELINE(widget);
    if (g_str_equal(name, "timeline.take-cursor"))
        activate_cursor(timeline, g_variant_get_double(amount) > 1 ? 1 : 0);
    else if (g_str_equal(name, "timeline.step-cursor"))
        move_cursor_by_pixels(timeline, g_variant_get_double(amount));
    else
        timeline->area.cursors = (MuxCursors){ 0 };
    on_cursors_changed(timeline);
}

static void on_cursors_toggled(MuxLogTimeline *timeline, GtkToggleButton *button)
{
    const bool is_wanted = gtk_toggle_button_get_active(button);
    if (is_wanted == (mux_cursors_count(&timeline->area.cursors) > 0))
        return;
    timeline->area.cursors = (MuxCursors){ 0 };
    if (is_wanted) {
        for (int i = 0; i < MUX_N_CURSORS; i++)
            activate_cursor(timeline, i);
    }
    on_cursors_changed(timeline);
}

/* Returns the cursor that a drag starting at `x` would move, or NO_CURSOR. */
static int find_cursor_to_drag(MuxLogTimeline *timeline, double x)
{
    const MuxCursors *cursors = &timeline->area.cursors;
    const double plot_x = x - MUX_PLOT_NAMES_PX;
    if (plot_x < 0 || !mux_cursors_count(cursors))
        return NO_CURSOR;
    const int index = mux_cursors_find_nearest(cursors, mux_plot_to_time(&timeline->plot, plot_x));
    const double distance = fabs(mux_plot_to_x(&timeline->plot, cursors->time_ns[index]) - plot_x);
    return distance <= GRIP_PX ? index : NO_CURSOR;
}

static void on_zoom_or_pan_action(GtkWidget *widget, const char *name, GVariant *amount)
{
    MuxLogTimeline *timeline = MUX_LOG_TIMELINE(widget);
    const int width = get_plot_width(timeline);
    if (g_str_equal(name, "timeline.zoom"))
        zoom(timeline, g_variant_get_double(amount), width / 2.0);
    else if (g_str_equal(name, "timeline.pan"))
        pan(timeline, g_variant_get_double(amount) * width);
    else
        timeline->span_ns = 0;
    gtk_widget_queue_draw(widget);
}

/* Handles the mouse wheel, which zooms. Over the column of names, it scrolls the lanes instead. */
static gboolean on_scroll(MuxLogTimeline *timeline, double dx, double dy,
                          GtkEventControllerScroll *scroll)
{
    if (timeline->plot.pointer_x < MUX_PLOT_NAMES_PX)
        return FALSE;
    const bool by_notches = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL;
    const double notches = (fabs(dx) > fabs(dy) ? dx : dy) / (by_notches ? 1 : 30);
    if (fabs(dx) > fabs(dy) ||
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll)) & GDK_SHIFT_MASK)
        pan(timeline, notches * 80);
    else
        zoom(timeline, pow(WHEEL_ZOOM, -notches), timeline->plot.pointer_x - MUX_PLOT_NAMES_PX);
    return TRUE;
}

static void on_motion(MuxLogTimeline *timeline, double x, double y)
{
    timeline->plot.pointer_x = x;
    timeline->plot.pointer_y = y;
    const bool can_grip = find_cursor_to_drag(timeline, x) != NO_CURSOR;
    if (can_grip != (gtk_widget_get_cursor(GTK_WIDGET(timeline)) != NULL))
        gtk_widget_set_cursor_from_name(GTK_WIDGET(timeline), can_grip ? "col-resize" : NULL);
    if (timeline->plot.edges)
        gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

static void on_leave(MuxLogTimeline *timeline)
{
    on_motion(timeline, 0, 0);
}

static void on_drag_begin(MuxLogTimeline *timeline, double x)
{
    clamp_view_and_update_scale(timeline);
    timeline->drag_left_ns = timeline->plot.left_ns;
    timeline->dragged_cursor = find_cursor_to_drag(timeline, x);
    timeline->dragged = false;
}

static void on_drag_update(MuxLogTimeline *timeline, double dx, double dy, GtkGestureDrag *drag)
{
    double x, y;
    timeline->dragged |= fabs(dx) >= CLICK_PX;
    if (!timeline->dragged || !gtk_gesture_drag_get_start_point(drag, &x, &y))
        return;
    if (timeline->dragged_cursor != NO_CURSOR) {
        place_cursor(timeline, timeline->dragged_cursor, x + dx, y + dy);
        return;
    }
    timeline->plot.left_ns = timeline->drag_left_ns;
    pan(timeline, -dx);
}

/* Chooses which cursor a click places: a cursor that is not placed yet, or else the nearer one. */
static int choose_cursor_for_click(MuxLogTimeline *timeline, double x)
{
    const MuxCursors *cursors = &timeline->area.cursors;
    if (mux_cursors_count(cursors) < MUX_N_CURSORS)
        return cursors->is_placed[0] ? 1 : 0;
    return mux_cursors_find_nearest(cursors,
                                    mux_plot_to_time(&timeline->plot, x - MUX_PLOT_NAMES_PX));
}

static void on_drag_end(MuxLogTimeline *timeline, double dx, double dy, GtkGestureDrag *drag)
{
    const MuxPlot *plot = &timeline->plot;
    double x, y;
    if (!gtk_gesture_drag_get_start_point(drag, &x, &y) || x < MUX_PLOT_NAMES_PX)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(timeline));
    if (timeline->dragged)
        return;
    clamp_view_and_update_scale(timeline);
    const MuxTrackItem *event =
        mux_chart_area_find_event(&timeline->area, plot, x - MUX_PLOT_NAMES_PX, y);
    const bool is_in_lanes = y >= MUX_PLOT_RULER_PX && y < mux_plot_get_bottom_y(plot);
    if (!event && !is_in_lanes) {
        place_cursor(timeline, choose_cursor_for_click(timeline, x), x, y);
        return;
    }
    timeline->selecting = true;
    mux_log_model_select_row(timeline->model, event ? event->row : mux_plot_find_row(plot, x, y),
                             !event);
    timeline->selecting = false;
}

/* Shows an event's full name as a tooltip, because the drawn name may be shortened or missing. */
static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    MuxLogTimeline *timeline = MUX_LOG_TIMELINE(widget);
    const MuxTrackItem *event =
        mux_chart_area_find_event(&timeline->area, &timeline->plot, x - MUX_PLOT_NAMES_PX, y);
    if (!event)
        return FALSE;
    g_autofree char *name = mux_events_describe(timeline->area.events, event);
    gtk_tooltip_set_text(tooltip, name);
    return TRUE;
}

static void on_selection_changed(MuxLogTimeline *timeline)
{
    MuxPlot *plot = &timeline->plot;
    guint position;
    const guint count = mux_log_model_get_selection(timeline->model, &position);
    plot->selected_from_ns = plot->selected_to_ns = 0;
    if (count) {
        const MuxLogLine first = mux_log_model_get_line(timeline->model, position);
        const MuxLogLine last = mux_log_model_get_line(timeline->model, position + count - 1);
        const uint64_t end =
            MAX(first.first, last.flags & MUX_ROW_REPEATED ? last.first : last.last);
        plot->selected_from_ns = mux_log_get_info(plot->log, first.first).start_ns;
        plot->selected_to_ns = MAX(plot->selected_from_ns + 1, mux_plot_get_row_end(plot, end));
    }
    /* A marker has no duration, so the view shows the rows around it. */
    const int64_t around_ns = plot->selected_to_ns - plot->selected_from_ns > 1 ? 0 : 500000000;
    if (count && !timeline->selecting)
        mux_log_timeline_show(timeline, plot->selected_from_ns - around_ns,
                              plot->selected_to_ns + around_ns);
    else if (!timeline->selecting)
        timeline->span_ns = 0;
    gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

static gboolean redraw(void *timeline)
{
    MUX_LOG_TIMELINE(timeline)->redraw_timer = 0;
    gtk_widget_queue_draw(timeline);
    return G_SOURCE_REMOVE;
}

static void on_log_changed(MuxLogTimeline *timeline)
{
    GtkWidget *widget = GTK_WIDGET(timeline);
    queue_resize_if_height_changed(timeline);
    if (!timeline->redraw_timer && gtk_widget_get_mapped(widget))
        timeline->redraw_timer = g_timeout_add(REDRAW_MS, redraw, timeline);
}

static void on_model_changed(MuxLogTimeline *timeline)
{
    MuxLog *log = mux_log_model_get_log(timeline->model);
    if (log == timeline->plot.log)
        return;
    if (timeline->plot.log)
        g_signal_handlers_disconnect_by_data(timeline->plot.log, timeline);
    g_clear_pointer(&timeline->area.events, mux_events_free);
    g_set_object(&timeline->plot.log, log);
    timeline->area.events = mux_events_new(log);
    timeline->area.cursors = (MuxCursors){ 0 };
    g_signal_connect_object(log, "changed", G_CALLBACK(on_log_changed), timeline,
                            G_CONNECT_SWAPPED);
    timeline->span_ns = 0;
    on_cursors_changed(timeline);
}

static void draw_timeline(MuxLogTimeline *timeline, GtkSnapshot *snapshot)
{
    g_auto(MuxPen) pen = mux_pen_begin(&timeline->plot, GTK_WIDGET(timeline), snapshot);
    mux_lanes_draw(&pen);
    mux_chart_area_draw(&timeline->area, &pen);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    MuxLogTimeline *timeline = MUX_LOG_TIMELINE(widget);
    clamp_view_and_update_scale(timeline);
    draw_timeline(timeline, snapshot);
    gtk_widget_snapshot_child(widget, timeline->buttons, snapshot);

    /* Draw a thin bar, like a scrollbar, that shows which part of the whole log is in view. */
    int64_t from_ns;
    const double scale =
        get_plot_width(timeline) / (double)get_whole_time_range(timeline, &from_ns);
    const GdkRGBA color = mux_paint_get_text_color(widget, 0.4F);
    if (timeline->span_ns)
        mux_paint_fill(snapshot, &color,
                       MUX_PLOT_NAMES_PX - 4 +
                           (int)((double)(timeline->plot.left_ns - from_ns) * scale),
                       0, 8 + (int)((double)timeline->span_ns * scale), 3);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = *natural = orientation == GTK_ORIENTATION_VERTICAL ? MUX_LOG_TIMELINE(widget)->height
                                                                  : 2 * MUX_PLOT_NAMES_PX;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    GtkWidget *buttons = MUX_LOG_TIMELINE(widget)->buttons;
    GtkRequisition size;
    gtk_widget_get_preferred_size(buttons, NULL, &size);
    gtk_widget_size_allocate(
        buttons, &(GtkAllocation){ .x = 4, .y = 1, .width = size.width, .height = size.height },
        -1);
}

static void dispose(GObject *object)
{
    MuxLogTimeline *timeline = MUX_LOG_TIMELINE(object);
    g_clear_handle_id(&timeline->redraw_timer, g_source_remove);
    g_clear_pointer(&timeline->buttons, gtk_widget_unparent);
    g_clear_pointer(&timeline->plot.edges, g_array_unref);
    g_clear_pointer(&timeline->area.readings, g_ptr_array_unref);
    g_clear_pointer(&timeline->area.events, mux_events_free);
    g_clear_object(&timeline->plot.log);
    g_clear_object(&timeline->model);
    G_OBJECT_CLASS(mux_log_timeline_parent_class)->dispose(object);
}

static void mux_log_timeline_class_init(MuxLogTimelineClass *klass)
{
    static const struct {
        guint key;
        GdkModifierType modifiers;
        const char *action;
        double amount;
    } keys[] = {
        { GDK_KEY_plus, 0, "timeline.zoom", 2 },
        { GDK_KEY_equal, 0, "timeline.zoom", 2 },
        { GDK_KEY_KP_Add, 0, "timeline.zoom", 2 },
        { GDK_KEY_minus, 0, "timeline.zoom", 0.5 },
        { GDK_KEY_KP_Subtract, 0, "timeline.zoom", 0.5 },
        { GDK_KEY_Left, 0, "timeline.pan", -0.2 },
        { GDK_KEY_Right, 0, "timeline.pan", 0.2 },
        { GDK_KEY_1, 0, "timeline.take-cursor", 1 },
        { GDK_KEY_2, 0, "timeline.take-cursor", 2 },
        { GDK_KEY_Left, GDK_SHIFT_MASK, "timeline.step-cursor", -1 },
        { GDK_KEY_Right, GDK_SHIFT_MASK, "timeline.step-cursor", 1 },
        { GDK_KEY_Left, GDK_CONTROL_MASK, "timeline.step-cursor", -40 },
        { GDK_KEY_Right, GDK_CONTROL_MASK, "timeline.step-cursor", 40 },
    };
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->dispose = dispose;
    widget_class->snapshot = snapshot;
    widget_class->query_tooltip = query_tooltip;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    gtk_widget_class_set_css_name(widget_class, "logtimeline");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    gtk_widget_class_install_action(widget_class, "timeline.zoom", "d", on_zoom_or_pan_action);
    gtk_widget_class_install_action(widget_class, "timeline.pan", "d", on_zoom_or_pan_action);
    gtk_widget_class_install_action(widget_class, "timeline.fit", NULL, on_zoom_or_pan_action);
    gtk_widget_class_install_action(widget_class, "timeline.take-cursor", "d", on_cursor_action);
    gtk_widget_class_install_action(widget_class, "timeline.step-cursor", "d", on_cursor_action);
    gtk_widget_class_install_action(widget_class, "timeline.clear-cursors", NULL, on_cursor_action);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Delete, 0, "timeline.clear-cursors",
                                        NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        gtk_widget_class_add_binding_action(widget_class, keys[i].key, keys[i].modifiers,
                                            keys[i].action, "d", keys[i].amount);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_0, 0, "timeline.fit", NULL);
}

static void add_button(MuxLogTimeline *timeline, const char *icon, const char *name,
                       const char *action)
{
    GtkWidget *button = mux_icon_button_new(icon, name);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
    gtk_box_append(GTK_BOX(timeline->buttons), button);
}

static void mux_log_timeline_init(MuxLogTimeline *timeline)
{
    GtkWidget *widget = GTK_WIDGET(timeline);
    timeline->area.readings = g_ptr_array_new();
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_widget_set_focusable(widget, TRUE);
    mux_widget_set_accessible_name(widget, "Timeline");
    timeline->buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_parent(timeline->buttons, widget);
    add_button(timeline, "zoom-out-symbolic", "Zoom Out", "timeline.zoom(0.25)");
    add_button(timeline, "zoom-in-symbolic", "Zoom In", "timeline.zoom(4.0)");
    add_button(timeline, "zoom-fit-best-symbolic", "Show the Whole Log", "timeline.fit");
    timeline->cursors_button =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", "Cursors", "has-frame", FALSE,
                     "focus-on-click", FALSE, "tooltip-text", "Measure between two moments", NULL);
    g_signal_connect_swapped(timeline->cursors_button, "toggled", G_CALLBACK(on_cursors_toggled),
                             timeline);
    gtk_box_append(GTK_BOX(timeline->buttons), timeline->cursors_button);

    GtkEventController *scroll =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), timeline);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), timeline);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), timeline);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), timeline);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), timeline);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), timeline);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), timeline);
    gtk_widget_add_controller(widget, scroll);
    gtk_widget_add_controller(widget, motion);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));
}

MuxLogTimeline *mux_log_timeline_new(MuxLogModel *model)
{
    g_return_val_if_fail(MUX_IS_LOG_MODEL(model), NULL);
    MuxLogTimeline *timeline = g_object_new(MUX_TYPE_LOG_TIMELINE, NULL);
    timeline->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_model_changed), timeline,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "selection-changed", G_CALLBACK(on_selection_changed), timeline,
                            G_CONNECT_SWAPPED);
    on_model_changed(timeline);
    on_selection_changed(timeline);
    return timeline;
}

void mux_log_timeline_set_edges(MuxLogTimeline *timeline, GArray *edges, int64_t end_ns)
{
    g_return_if_fail(MUX_IS_LOG_TIMELINE(timeline));
    g_autoptr(GArray) old = timeline->plot.edges;
    timeline->plot.edges = edges ? g_array_ref(edges) : NULL;
    timeline->plot.edges_end_ns = end_ns;
    update_description(timeline);
    gtk_widget_queue_draw(GTK_WIDGET(timeline));
}

void mux_log_timeline_set_readings(MuxLogTimeline *timeline, const GPtrArray *readings)
{
    g_return_if_fail(MUX_IS_LOG_TIMELINE(timeline) && readings);
    g_ptr_array_set_size(timeline->area.readings, 0);
    for (guint i = 0; i < readings->len; i++)
        g_ptr_array_add(timeline->area.readings, readings->pdata[i]);
    timeline->plot.has_charts = readings->len > 0;
    on_cursors_changed(timeline);
}

void mux_log_timeline_redraw_soon(MuxLogTimeline *timeline)
{
    g_return_if_fail(MUX_IS_LOG_TIMELINE(timeline));
    on_log_changed(timeline);
}
