#include "status/trace.h"

#include "common/paint.h"
#include "common/widgets.h"

#include <math.h>

#define SECOND_NS INT64_C(1000000000)
#define LIVE_SPAN_NS (60 * SECOND_NS)
#define MIN_LIVE_SPAN_NS (10 * SECOND_NS)
/* The plot's line has a break where two samples are this many times the normal interval apart, and
 * at least one second. */
#define GAP_STEPS 4
/* The scale covers at least this fraction of the reading's value, so that noise looks small. */
#define MIN_RANGE_SHARE 0.05
#define PADDING 2

struct _MuxTrace {
    GtkWidget parent;
    MuxReadings *readings;
    MuxPath path;
    const MuxField *field;
    bool has_scale;
};

G_DEFINE_FINAL_TYPE(MuxTrace, mux_trace, GTK_TYPE_WIDGET)

/* The reading to plot, its time range and value range, and the plot's area in pixels. */
typedef struct {
    const MuxShownReading *reading;
    int64_t from_ns, to_ns;
    double low, high; /* the values at the bottom and at the top of the plot */
    int top, width, height;
} Plot;

static void choose_time_range(Plot *plot, bool is_live)
{
    const MuxSeries *series = plot->reading->series;
    plot->to_ns = mux_series_get(series, mux_series_count(series) - 1).time_ns + 1;
    const int64_t whole_ns = plot->to_ns - mux_series_get(series, 0).time_ns;
    plot->from_ns =
        plot->to_ns - (is_live ? CLAMP(whole_ns, MIN_LIVE_SPAN_NS, LIVE_SPAN_NS) : whole_ns);
}

static void choose_scale(Plot *plot)
{
    const MuxSeriesSpan all =
        mux_series_summarize_time_range(plot->reading->series, plot->from_ns, plot->to_ns);
    const double size = MAX(fabs(all.lowest), fabs(all.highest));
    const double range = MAX(all.highest - all.lowest, size > 0 ? size * MIN_RANGE_SHARE : 1);
    const double middle = (all.lowest + all.highest) / 2;
    plot->low = MIN(all.lowest, middle - range / 2);
    plot->high = MAX(all.highest, middle + range / 2);
}

static int find_y(const Plot *plot, double number)
{
    const double share = (plot->high - number) / (plot->high - plot->low);
    return plot->top + PADDING + (int)lround(share * (plot->height - 2 * PADDING - 1));
}

static void add_line(cairo_t *cairo, const Plot *plot)
{
    g_autofree MuxSeriesSpan *columns = g_new(MuxSeriesSpan, plot->width);
    mux_series_summarize_per_column(plot->reading->series, plot->from_ns, plot->to_ns,
                                    (size_t)plot->width, columns);
    int n_filled = 0;
    for (int x = 0; x < plot->width; x++)
        n_filled += columns[x].count > 0;
    const int64_t usual_step_ns = (plot->to_ns - plot->from_ns) / MAX(n_filled, 1);
    const int64_t gap_ns = MAX(GAP_STEPS * usual_step_ns, SECOND_NS);
    const MuxSeriesSpan *previous = NULL;
    for (int x = 0; x < plot->width; x++) {
        const MuxSeriesSpan *column = &columns[x];
        if (!column->count)
            continue;
        if (!previous || column->first.time_ns - previous->last.time_ns > gap_ns)
            cairo_new_sub_path(cairo);
        const double numbers[] = { column->first.number, column->lowest, column->highest,
                                   column->last.number };
        for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
            cairo_line_to(cairo, x + 0.5, find_y(plot, numbers[i]) + 0.5);
        previous = column;
    }
}

static void draw_limit_line(GtkSnapshot *snapshot, const Plot *plot, double bound,
                            const GdkRGBA *color)
{
    if (bound < plot->low || bound > plot->high)
        return;
    for (int x = 0; x < plot->width; x += 6)
        mux_paint_fill(snapshot, color, x, find_y(plot, bound), MIN(3, plot->width - x), 1);
}

static void draw_plot(GtkWidget *widget, GtkSnapshot *snapshot, const Plot *plot)
{
    const MuxLimit *limit = plot->reading->limit;
    if (limit && !limit->value) {
        const GdkRGBA red = mux_paint_get_color(widget, "error_color");
        draw_limit_line(snapshot, plot, limit->min, &red);
        draw_limit_line(snapshot, plot, limit->max, &red);
    }
    const bool is_current = !plot->reading->is_stale && !isnan(plot->reading->latest);
    const GdkRGBA ink = is_current ? mux_paint_get_color(widget, "accent_color")
                                   : mux_paint_get_text_color(widget, 0.5F);
    const graphene_rect_t area =
        GRAPHENE_RECT_INIT(0, (float)plot->top, (float)plot->width, (float)plot->height);
    cairo_t *cairo = gtk_snapshot_append_cairo(snapshot, &area);
    add_line(cairo, plot);
    gdk_cairo_set_source_rgba(cairo, &ink);
    cairo_set_line_width(cairo, 1.3);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cairo);
    cairo_destroy(cairo);
}

/* Draws the highest value above the plot and the lowest value below it. It then shrinks `plot` to
 * the space between them. */
static void draw_scale(GtkWidget *widget, GtkSnapshot *snapshot, Plot *plot)
{
    const GdkRGBA dim = mux_paint_get_text_color(widget, 0.55F),
                  faint = mux_paint_get_text_color(widget, 0.12F);
    const int line = mux_paint_scale_for_font(widget, 18), bottom = plot->height - line;
    g_autoptr(PangoLayout) layout = mux_paint_new_layout(widget, false);
    g_autofree char *high = mux_readings_format(plot->reading->field, plot->high);
    g_autofree char *low = mux_readings_format(plot->reading->field, plot->low);
    g_autofree char *span = g_strdup_printf("%.3g s", (double)(plot->to_ns - plot->from_ns) / 1e9);
    mux_paint_set_text_and_get_width(layout, high);
    const int baseline = mux_paint_center_baseline(layout, 0, line);
    mux_paint_text(snapshot, layout, 0, baseline, &dim);
    mux_paint_set_text_and_get_width(layout, low);
    mux_paint_text(snapshot, layout, 0, bottom + baseline, &dim);
    const int span_width = mux_paint_set_text_and_get_width(layout, span);
    mux_paint_text(snapshot, layout, plot->width - span_width, bottom + baseline, &dim);
    plot->top = line;
    plot->height = bottom - line;
    mux_paint_fill(snapshot, &faint, 0, find_y(plot, plot->high), plot->width, 1);
    mux_paint_fill(snapshot, &faint, 0, find_y(plot, plot->low), plot->width, 1);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    const MuxTrace *self = MUX_TRACE(widget);
    Plot plot = { .reading = mux_readings_find(self->readings, &self->path, self->field),
                  .width = gtk_widget_get_width(widget),
                  .height = gtk_widget_get_height(widget) };
    if (!plot.reading || !mux_series_count(plot.reading->series) || plot.width <= 0)
        return;
    choose_time_range(&plot, mux_readings_are_live(self->readings));
    choose_scale(&plot);
    if (self->has_scale)
        draw_scale(widget, snapshot, &plot);
    draw_plot(widget, snapshot, &plot);
}

static void mux_trace_class_init(MuxTraceClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->snapshot = snapshot;
    gtk_widget_class_set_css_name(widget, "trace");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void mux_trace_init(MuxTrace *self)
{
    gtk_widget_set_hexpand(GTK_WIDGET(self), TRUE);
}

GtkWidget *mux_reading_plot_widget_new(MuxReadings *readings, const MuxPath *path,
                                       const MuxField *field, bool has_scale)
{
    g_return_val_if_fail(MUX_IS_READINGS(readings) && path && field, NULL);
    MuxTrace *self = g_object_new(MUX_TYPE_TRACE, NULL);
    self->readings = readings;
    self->path = *path;
    self->field = field;
    self->has_scale = has_scale;
    mux_widget_update_on_signal_while_shown(self, readings, "changed",
                                            G_CALLBACK(gtk_widget_queue_draw));
    return GTK_WIDGET(self);
}
