#include "log/log-chart-area.h"

#include "base/sort.h"
#include "log/log-chart.h"

/* A click up to this many pixels left of an event's line still selects that event. */
#define NEAR_PX 3

int mux_chart_area_get_min_height(const MuxChartArea *area)
{
    g_return_val_if_fail(area, 0);
    if (!area->readings->len)
        return mux_cursors_count(&area->cursors) ? MUX_CURSORS_PX : 0;
    return MUX_CURSORS_PX + MUX_EVENTS_PX + mux_charts_get_min_height(area->readings);
}

static int get_events_y(const MuxPlot *plot)
{
    return mux_plot_get_bottom_y(plot) + MUX_CURSORS_PX;
}

static GArray *place_charts(const MuxChartArea *area, const MuxPlot *plot, int height)
{
    return mux_charts_place(area->readings, get_events_y(plot) + MUX_EVENTS_PX, height);
}

static void draw_events(MuxChartArea *area, const MuxPen *pen, const GArray *charts)
{
    g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(int64_t));
    for (guint i = 0; i < charts->len; i++)
        mux_chart_find_limit_crossings(&g_array_index(charts, MuxChart, i), pen->plot, pen->width,
                                       crossings);
    g_array_sort(crossings, mux_compare_int64);
    mux_events_update(area->events);
    mux_events_draw(area->events, pen, crossings, get_events_y(pen->plot));
}

void mux_chart_area_draw(MuxChartArea *area, const MuxPen *pen)
{
    g_return_if_fail(area && pen);
    if (!mux_chart_area_get_min_height(area))
        return;
    g_autoptr(GArray) charts = place_charts(area, pen->plot, pen->height);
    /* The cursors' lines are drawn first, so that the texts are drawn over them. */
    mux_cursors_draw_lines(&area->cursors, pen);
    mux_cursors_draw_times(&area->cursors, pen, mux_plot_get_bottom_y(pen->plot));
    if (charts->len)
        draw_events(area, pen, charts);
    for (guint i = 0; i < charts->len; i++)
        mux_chart_draw(&g_array_index(charts, MuxChart, i), pen, &area->cursors);
}

char *mux_chart_area_describe_for_screen_reader(const MuxChartArea *area, MuxLog *log)
{
    g_return_val_if_fail(area, NULL);
    GString *text = g_string_new(NULL);
    const bool has_cursor = mux_cursors_count(&area->cursors) > 0;
    if (has_cursor) {
        g_autofree char *times = mux_cursors_describe_times(&area->cursors, log);
        g_string_append_printf(text, "\nCursors %s", times);
    }
    for (guint i = 0; i < area->readings->len; i++) {
        const MuxShownReading *reading = area->readings->pdata[i];
        g_autofree char *values = mux_cursors_describe_reading(&area->cursors, reading);
        g_string_append_printf(text, "\n%s %s", reading->title, has_cursor ? values : "is plotted");
    }
    return g_string_free(text, FALSE);
}

const MuxTrackItem *mux_chart_area_find_event(MuxChartArea *area, const MuxPlot *plot, double x,
                                              double y)
{
    g_return_val_if_fail(area && plot, NULL);
    const int top = get_events_y(plot);
    if (!area->readings->len || x < 0 || y < top || y >= top + MUX_EVENTS_PX)
        return NULL;
    mux_events_update(area->events);
    return mux_events_find(area->events, mux_plot_to_time(plot, x + NEAR_PX));
}

int64_t mux_chart_area_find_time(const MuxChartArea *area, const MuxPlot *plot, int width,
                                 int height, double x, double y)
{
    g_return_val_if_fail(area && plot, 0);
    g_autoptr(GArray) charts = place_charts(area, plot, height);
    for (guint i = 0; i < charts->len; i++) {
        const MuxChart *chart = &g_array_index(charts, MuxChart, i);
        if (y >= chart->y && y < chart->y + chart->height)
            return mux_chart_snap_to_sample(chart, plot, width, x, y);
    }
    return mux_plot_to_time(plot, x);
}
