/* The lower part of the timeline, below the lanes. It shows the cursors' times, the events, and a
 * chart of each pinned reading. It takes no space if there is no reading and no cursor. */
#pragma once

#include "log/log-cursors.h"
#include "log/log-events.h"

typedef struct {
    GPtrArray *readings; /* a list of MuxShownReading; the chart area does not own them */
    MuxEvents *events;
    MuxCursors cursors;
} MuxChartArea;

/* Returns the minimum height of the chart area. */
int mux_chart_area_get_min_height(const MuxChartArea *area);
void mux_chart_area_draw(MuxChartArea *area, const MuxPen *pen);
/* Returns a text with the cursors' times and values, for a screen reader. Free the result. */
char *mux_chart_area_describe_for_screen_reader(const MuxChartArea *area, MuxLog *log);

/* In the functions below, `x` and `width` are for the plot alone, without the column of names on
 * its left. */

/* Returns the event that the point (x, y) refers to, or NULL. That is the nearest event to the left
 * of x, if y is in the row of event names. The result is valid until the next redraw. */
const MuxTrackItem *mux_chart_area_find_event(MuxChartArea *area, const MuxPlot *plot, double x,
                                              double y);
/* Returns the time at which to put a cursor for a click at `x`, `y`. If the click is in a chart and
 * near a sample, it returns that sample's time. */
int64_t mux_chart_area_find_time(const MuxChartArea *area, const MuxPlot *plot, int width,
                                 int height, double x, double y);
