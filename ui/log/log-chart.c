#include "log/log-chart.h"

#include "common/hint.h"
#include "log/log-scale.h"
#include "log/readings.h"

#include <math.h>
#include <string.h>

#define HEADING_PX 22
#define LEAST_PLOT_PX 44
#define MAX_PLOT_PX 280
#define MARGIN_PX 8
#define LABEL_PX 14
#define STATE_PX 22
#define LEAST_STATE_NAME_PX 44
#define SNAP_PX 6
/* Each sample gets a dot if the samples are at least this many pixels apart. */
#define DOTS_FROM_PX 8
#define DASH_PX 5
/* A pause between two samples is drawn as a faint line if it is this many times the mean sample
 * interval, and also at least LEAST_PAUSE_NS. */
#define PAUSE_FACTOR 4
#define LEAST_PAUSE_NS 1500000000

static bool is_measured_value(const MuxShownReading *reading)
{
    return mux_field_is_measured(reading->field);
}

static int get_least_height(const MuxShownReading *reading)
{
    return is_measured_value(reading) ? HEADING_PX + LEAST_PLOT_PX + MARGIN_PX : STATE_PX;
}

int mux_charts_get_min_height(const GPtrArray *readings)
{
    g_return_val_if_fail(readings, 0);
    int height = 0;
    for (guint i = 0; i < readings->len; i++)
        height += get_least_height(readings->pdata[i]);
    return height;
}

GArray *mux_charts_place(const GPtrArray *readings, int top, int bottom)
{
    g_return_val_if_fail(readings, NULL);
    int n_amounts = 0;
    for (guint i = 0; i < readings->len; i++)
        n_amounts += is_measured_value(readings->pdata[i]);
    const int share_px = (bottom - top - mux_charts_get_min_height(readings)) / MAX(1, n_amounts);
    const int spare_px = CLAMP(share_px, 0, MAX_PLOT_PX - LEAST_PLOT_PX);
    GArray *charts = g_array_new(FALSE, FALSE, sizeof(MuxChart));
    for (guint i = 0; i < readings->len; i++) {
        const MuxShownReading *reading = readings->pdata[i];
        const MuxChart chart = {
            .reading = reading,
            .y = top,
            .height = get_least_height(reading) + (is_measured_value(reading) ? spare_px : 0),
        };
        g_array_append_val(charts, chart);
        top += chart.height;
    }
    return charts;
}

static bool has_value_outside_limit(const MuxLimit *limit, const MuxSeriesSpan *span)
{
    return mux_readings_is_outside_limit(limit, span->lowest) ||
           mux_readings_is_outside_limit(limit, span->highest);
}

/* Returns an array with a summary of the samples for each pixel column. Free the result. */
static MuxSeriesSpan *summarize_samples_per_pixel(const MuxChart *chart, const MuxPlot *plot,
                                                  int width)
{
    MuxSeriesSpan *columns = g_new0(MuxSeriesSpan, width);
    mux_series_summarize_per_column(chart->reading->series, plot->left_ns,
                                    mux_plot_to_time(plot, width), (size_t)width, columns);
    return columns;
}

/* Sets `sample` to the last sample to the left of the view. Returns false if there is none. */
static bool find_sample_before_view(const MuxChart *chart, const MuxPlot *plot,
                                    MuxSeriesPoint *sample)
{
    const size_t next = mux_series_find(chart->reading->series, plot->left_ns);
    if (next)
        *sample = mux_series_get(chart->reading->series, next - 1);
    return next > 0;
}

/* Returns the time of the first sample in `column` that is outside the limits. The caller must know
 * that there is such a sample. */
static int64_t find_first_sample_outside_limit(const MuxShownReading *reading,
                                               const MuxSeriesSpan *column)
{
    int64_t low_ns = column->first.time_ns, high_ns = column->last.time_ns;
    size_t low = mux_series_find(reading->series, low_ns), high = low + column->count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const int64_t middle_ns = mux_series_get(reading->series, middle).time_ns;
        const MuxSeriesSpan span =
            mux_series_summarize_time_range(reading->series, low_ns, middle_ns + 1);
        if (has_value_outside_limit(reading->limit, &span)) {
            high = middle;
            high_ns = middle_ns;
        } else {
            low = middle + 1;
        }
    }
    return high_ns;
}

void mux_chart_find_limit_crossings(const MuxChart *chart, const MuxPlot *plot, int width,
                                    GArray *crossings)
{
    g_return_if_fail(chart && plot && crossings);
    const MuxShownReading *reading = chart->reading;
    if (!reading->limit)
        return;
    g_autofree MuxSeriesSpan *columns = summarize_samples_per_pixel(chart, plot, width);
    MuxSeriesPoint earlier;
    bool was_inside = find_sample_before_view(chart, plot, &earlier) &&
                      !mux_readings_is_outside_limit(reading->limit, earlier.number);
    for (int x = 0; x < width; x++) {
        const MuxSeriesSpan *column = &columns[x];
        if (!column->count)
            continue;
        const bool starts_inside =
            was_inside || !mux_readings_is_outside_limit(reading->limit, column->first.number);
        if (starts_inside && has_value_outside_limit(reading->limit, column)) {
            const int64_t time_ns = find_first_sample_outside_limit(reading, column);
            g_array_append_val(crossings, time_ns);
        }
        was_inside = !mux_readings_is_outside_limit(reading->limit, column->last.number);
    }
}

/* Returns a vertical scale that fits the samples in view, the last sample before them, and the
 * board's limits. */
static MuxScale fit_scale_to_visible_samples(const MuxChart *chart, const MuxPlot *plot, int width)
{
    const MuxShownReading *reading = chart->reading;
    MuxSeriesPoint earlier;
    const int64_t from_ns =
        find_sample_before_view(chart, plot, &earlier) ? earlier.time_ns : plot->left_ns;
    const MuxSeriesSpan span =
        mux_series_summarize_time_range(reading->series, from_ns, mux_plot_to_time(plot, width));
    const double numbers[] = { span.count ? span.lowest : NAN, span.count ? span.highest : NAN,
                               reading->limit ? reading->limit->min : NAN,
                               reading->limit ? reading->limit->max : NAN };
    return mux_scale_fit_to_numbers(numbers, G_N_ELEMENTS(numbers), chart->y + HEADING_PX + 2,
                                    chart->y + chart->height - MARGIN_PX);
}

int64_t mux_chart_snap_to_sample(const MuxChart *chart, const MuxPlot *plot, int width, double x,
                                 double y)
{
    g_return_val_if_fail(chart && plot, 0);
    const MuxSeries *series = chart->reading->series;
    const MuxScale scale = fit_scale_to_visible_samples(chart, plot, width);
    const size_t end = mux_series_find(series, mux_plot_to_time(plot, x + SNAP_PX));
    int64_t best_ns = mux_plot_to_time(plot, x);
    double nearest = INFINITY;
    for (size_t i = mux_series_find(series, mux_plot_to_time(plot, x - SNAP_PX)); i < end; i++) {
        const MuxSeriesPoint sample = mux_series_get(series, i);
        const double dy =
            is_measured_value(chart->reading) ? mux_scale_to_y(&scale, sample.number) - y : 0;
        const double distance = hypot(mux_plot_to_x(plot, sample.time_ns) - x, dy);
        if (distance < nearest) {
            nearest = distance;
            best_ns = sample.time_ns;
        }
    }
    return best_ns;
}

/* Temporary data for drawing the chart of a measured value. */
typedef struct {
    const MuxShownReading *reading;
    const MuxPen *pen;
    MuxScale scale;
    /* the y positions of the upper and the lower limit; far outside the plot if there is no
     * limit */
    int max_y, min_y;
} Trace;

/* Formats a number on the scale, without trailing zeros: "9.5 V", and not "9.500 V". Free the
 * result. */
static char *format_round_number(const MuxField *field, double number)
{
    g_autofree char *text = mux_readings_format(field, number);
    const size_t end = strcspn(text, " ");
    size_t kept = end;
    if (memchr(text, '.', end)) {
        while (text[kept - 1] == '0')
            kept--;
        kept -= text[kept - 1] == '.';
    }
    return g_strdup_printf("%.*s%s", (int)kept, text, text + end);
}

/* Draws a label of the scale at height `y`, right-aligned in the column of names. */
static void draw_scale_label(const MuxPen *pen, const char *text, int y, const GdkRGBA *color)
{
    const int from = MAX(-7 - mux_pen_measure_text_width(pen, text), 4 - MUX_PLOT_NAMES_PX);
    mux_pen_draw_text(pen, text, from, 0, y - LABEL_PX / 2, LABEL_PX, color);
}

static void draw_limit(const Trace *trace, const char *name, double number, int y)
{
    const MuxPen *pen = trace->pen;
    if (!isfinite(number))
        return;
    g_autofree char *amount = format_round_number(trace->reading->field, number);
    g_autofree char *text = g_strconcat(name, " ", amount, NULL);
    const bool are_close = trace->min_y - trace->max_y < LABEL_PX;
    const int aside_px = !are_close ? 0 : y == trace->max_y ? -LABEL_PX / 2 : LABEL_PX / 2;
    draw_scale_label(pen, text, y + aside_px, &pen->ink);
    for (int x = 0; x < pen->width; x += 2 * DASH_PX)
        mux_pen_fill(pen, pen->red, 0.7F, x, x + DASH_PX, y, 1);
}

static void draw_scale(const Trace *trace)
{
    const MuxPen *pen = trace->pen;
    const MuxScale *scale = &trace->scale;
    for (int i = 0; i < scale->n_ticks; i++) {
        const double number = mux_scale_get_tick(scale, i);
        const int y = mux_scale_to_y(scale, number);
        if (ABS(y - trace->max_y) < LABEL_PX || ABS(y - trace->min_y) < LABEL_PX)
            continue;
        g_autofree char *text = format_round_number(trace->reading->field, number);
        mux_pen_fill(pen, pen->faint, 0.7F, 0, pen->width, y, 1);
        draw_scale_label(pen, text, y, &pen->dim);
    }
    if (!trace->reading->limit)
        return;
    draw_limit(trace, "limit", trace->reading->limit->max, trace->max_y);
    draw_limit(trace, "limit", trace->reading->limit->min, trace->min_y);
}

/* Fills a rectangle of the chart between two values. If a part of it is outside a limit, that part
 * is drawn red and wider, and the area back to the limit is tinted. */
static void draw_bar_between_values(const Trace *trace, int from, int to, double lowest,
                                    double highest, float opacity)
{
    const MuxPen *pen = trace->pen;
    const MuxLimit *limit = trace->reading->limit;
    const int top = mux_scale_to_y(&trace->scale, highest);
    const int bottom = mux_scale_to_y(&trace->scale, lowest);
    const int red_to = MAX(to, from + 2);
    mux_pen_fill(pen, pen->trace, opacity, from, to, top, bottom - top + 2);
    if (limit && highest > limit->max) {
        mux_pen_fill(pen, pen->red, 0.18F * opacity, from, to, top, trace->max_y - top);
        mux_pen_fill(pen, pen->red, opacity, from, red_to, top,
                     MIN(bottom, trace->max_y) - top + 2);
    }
    if (limit && lowest < limit->min) {
        const int red_top = MAX(top, trace->min_y);
        mux_pen_fill(pen, pen->red, 0.18F * opacity, from, to, trace->min_y, bottom - trace->min_y);
        mux_pen_fill(pen, pen->red, opacity, from, red_to, red_top, bottom - red_top + 2);
    }
}

static int64_t get_min_gap_that_counts_as_pause(const MuxSeries *series)
{
    const size_t count = mux_series_count(series);
    if (count < 2)
        return LEAST_PAUSE_NS;
    const int64_t all_ns =
        mux_series_get(series, count - 1).time_ns - mux_series_get(series, 0).time_ns;
    return MAX(LEAST_PAUSE_NS, all_ns / (int64_t)(count - 1) * PAUSE_FACTOR);
}

static void draw_dot(const Trace *trace, int x, double number)
{
    const MuxPen *pen = trace->pen;
    const bool is_outside = mux_readings_is_outside_limit(trace->reading->limit, number);
    mux_pen_fill(pen, is_outside ? pen->red : pen->trace, 1, x - 1, x + 3,
                 mux_scale_to_y(&trace->scale, number) - 1, 4);
}

/* Draws the samples as steps: each value is held until the next sample. With a sloping line, a
 * value would seem to change before the write that caused it. */
static void draw_samples(const Trace *trace, const MuxChart *chart, const MuxSeriesSpan *columns)
{
    const MuxPen *pen = trace->pen;
    const MuxSeries *series = trace->reading->series;
    const int64_t pause_ns = get_min_gap_that_counts_as_pause(series);
    MuxSeriesPoint held;
    bool is_held = find_sample_before_view(chart, pen->plot, &held);
    int held_x = -DOTS_FROM_PX;
    for (int x = 0; x < pen->width; x++) {
        const MuxSeriesSpan *column = &columns[x];
        if (!column->count)
            continue;
        const bool is_after_pause = is_held && column->first.time_ns - held.time_ns > pause_ns;
        if (is_held && x > held_x + 1)
            draw_bar_between_values(trace, held_x + 1, x, held.number, held.number,
                                    is_after_pause ? 0.2F : 1);
        const double joined = is_held && !is_after_pause ? held.number : column->first.number;
        draw_bar_between_values(trace, x, x + 1, MIN(joined, column->lowest),
                                MAX(joined, column->highest), 1);
        if (column->count == 1 && (!is_held || x - held_x >= DOTS_FROM_PX))
            draw_dot(trace, x, column->lowest);
        held = column->last;
        held_x = x;
        is_held = true;
    }
    const size_t next = mux_series_find(series, mux_plot_to_time(pen->plot, pen->width));
    if (is_held && next < mux_series_count(series))
        draw_bar_between_values(
            trace, held_x + 1, pen->width, held.number, held.number,
            mux_series_get(series, next).time_ns - held.time_ns > pause_ns ? 0.2F : 1);
}

/* Returns the text that is shown beside the chart's title: the values at the cursors. With no
 * cursor, it is the lowest and the highest value in view. Free the result. */
static char *describe_reading(const MuxShownReading *reading, const MuxPen *pen,
                              const MuxCursors *cursors)
{
    if (!mux_series_count(reading->series))
        return g_strdup("no samples");
    if (mux_cursors_count(cursors))
        return mux_cursors_describe_reading(cursors, reading);
    const MuxSeriesSpan span = mux_series_summarize_time_range(
        reading->series, pen->plot->left_ns, mux_plot_to_time(pen->plot, pen->width));
    if (!span.count)
        return g_strdup("no sample in view");
    g_autofree char *lowest = mux_readings_format(reading->field, span.lowest);
    g_autofree char *highest = mux_readings_format(reading->field, span.highest);
    return g_strdup_printf("min %s     max %s", lowest, highest);
}

/* Draws `text` on a filled background, so that the lines of events do not cross it. */
static void draw_text_on_background(const MuxPen *pen, const char *text, int from, int y,
                                    const GdkRGBA *color)
{
    mux_pen_fill(pen, pen->paper, 1, from - 3, from + mux_pen_measure_text_width(pen, text) + 3,
                 y + 3, HEADING_PX - 5);
    mux_pen_draw_text(pen, text, from, pen->width, y, HEADING_PX, color);
}

static void draw_numeric_chart(const MuxChart *chart, const MuxPen *pen,
                               const MuxSeriesSpan *columns, const MuxCursors *cursors)
{
    const MuxShownReading *reading = chart->reading;
    const MuxLimit *limit = reading->limit;
    const MuxScale scale = fit_scale_to_visible_samples(chart, pen->plot, pen->width);
    const Trace trace = { .reading = reading,
                          .pen = pen,
                          .scale = scale,
                          .max_y = mux_scale_to_y(&scale, limit ? limit->max : INFINITY),
                          .min_y = mux_scale_to_y(&scale, limit ? limit->min : -INFINITY) };
    draw_scale(&trace);
    mux_pen_clip(pen);
    draw_samples(&trace, chart, columns);
    gtk_snapshot_pop(pen->snapshot);

    const int title_x = 10 - MUX_PLOT_NAMES_PX;
    g_autofree char *title =
        mux_hint_add_star_if_uncertain(reading->title, reading->field->certainty);
    draw_text_on_background(pen, title, title_x, chart->y, &pen->ink);
    g_autofree char *text = describe_reading(reading, pen, cursors);
    draw_text_on_background(pen, text,
                            MAX(6, title_x + mux_pen_measure_text_width(pen, title) + 16), chart->y,
                            mux_cursors_count(cursors) ? &pen->ink : &pen->dim);
}

static void draw_state(const MuxChart *chart, const MuxPen *pen, double code, int from, int to)
{
    const bool is_wrong = mux_readings_is_outside_limit(chart->reading->limit, code);
    const GdkRGBA *color = is_wrong ? &pen->red : &pen->dim;
    mux_pen_fill(pen, *color, is_wrong ? 0.25F : 0.08F, from, to, chart->y + 3, STATE_PX - 5);
    if (to - from < LEAST_STATE_NAME_PX)
        return;
    g_autofree char *name = mux_readings_format(chart->reading->field, code);
    mux_pen_draw_text(pen, name, MAX(0, from) + 5, to - 4, chart->y, STATE_PX, color);
}

static void draw_states(const MuxChart *chart, const MuxPen *pen, const MuxSeriesSpan *columns)
{
    const MuxShownReading *reading = chart->reading;
    MuxSeriesPoint held = { 0 };
    bool is_held = find_sample_before_view(chart, pen->plot, &held);
    int from = 0, last_x = 0;
    for (int x = 0; x < pen->width; x++) {
        const MuxSeriesSpan *column = &columns[x];
        if (!column->count)
            continue;
        last_x = x;
        if (is_held && column->lowest == held.number && column->highest == held.number)
            continue;
        if (is_held)
            draw_state(chart, pen, held.number, from, x);
        const bool has_wrong = has_value_outside_limit(reading->limit, column);
        mux_pen_fill(pen, has_wrong ? pen->red : pen->ink, 0.8F, x, x + (has_wrong ? 2 : 1),
                     chart->y + 3, STATE_PX - 5);
        held = column->last;
        is_held = true;
        from = x;
    }
    const bool goes_on = mux_series_find(reading->series, mux_plot_to_time(pen->plot, pen->width)) <
                         mux_series_count(reading->series);
    if (is_held)
        draw_state(chart, pen, held.number, from, goes_on ? pen->width : last_x + 1);
}

void mux_chart_draw(const MuxChart *chart, const MuxPen *pen, const MuxCursors *cursors)
{
    g_return_if_fail(chart && pen && cursors);
    g_autofree MuxSeriesSpan *columns = summarize_samples_per_pixel(chart, pen->plot, pen->width);
    mux_pen_fill(pen, pen->faint, 1, -MUX_PLOT_NAMES_PX, pen->width, chart->y, 1);
    if (is_measured_value(chart->reading)) {
        draw_numeric_chart(chart, pen, columns, cursors);
        return;
    }
    g_autofree char *title =
        mux_hint_add_star_if_uncertain(chart->reading->title, chart->reading->field->certainty);
    mux_pen_draw_text(pen, title, 10 - MUX_PLOT_NAMES_PX, -4, chart->y, STATE_PX, &pen->ink);
    draw_states(chart, pen, columns);
    if (!mux_cursors_count(cursors))
        return;
    g_autofree char *text = mux_cursors_describe_reading(cursors, chart->reading);
    draw_text_on_background(pen, text, pen->width - 8 - mux_pen_measure_text_width(pen, text),
                            chart->y, &pen->ink);
}
