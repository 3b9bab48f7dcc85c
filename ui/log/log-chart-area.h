/* The part of the timeline below the lanes: the cursors' times, the events, and a chart of each
 * pinned reading. With no reading and no cursor it takes no room. */
#pragma once

#include "log/log-cursors.h"
#include "log/log-events.h"

typedef struct {
    GPtrArray *readings; /* of MuxShownReading, which it does not own */
    MuxEvents *events;
    MuxCursors cursors;
} MuxChartArea;

/* The least height that it needs. */
int mux_chart_area_get_min_height(const MuxChartArea *area);
void mux_chart_area_draw(MuxChartArea *area, const MuxPen *pen);
/* The cursors' times and values, for a screen reader. Free the result. */
char *mux_chart_area_describe_for_screen_reader(const MuxChartArea *area, MuxLog *log);

/* In the functions below, x counts from the right edge of the names, and `width` excludes the
 * names. */

/* Returns the event that the point (x, y) refers to, or NULL. That is the nearest event to the left
 * of x, if y is in the row of event names. The result is valid until the next redraw. */
const MuxTrackItem *mux_chart_area_find_event(MuxChartArea *area, const MuxPlot *plot, double x,
                                              double y);
/* Returns the time at which to put a cursor for a click at `x`, `y`. If the click is in a chart and
 * near a sample, it returns that sample's time. */
int64_t mux_chart_area_find_time(const MuxChartArea *area, const MuxPlot *plot, int width,
                                 int height, double x, double y);
