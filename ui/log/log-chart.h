/* Draws the chart of one reading under the timeline: its title, its scale, the board's limits and
 * the samples. A field with named values is drawn as a strip of its states instead. Each pixel
 * column shows the lowest and the highest of its samples. So a short spike stays visible, and
 * drawing is quick for any number of samples. */
#pragma once

#include "log/log-cursors.h"
#include "model/readings.h"

/* One chart: a reading, and the area in which it is drawn. */
typedef struct {
    const MuxShownReading *reading;
    int y, height;
} MuxChart;

/* Returns the minimum height for the charts of all `readings` (a list of MuxShownReading). */
int mux_charts_get_min_height(const GPtrArray *readings);
/* Returns a MuxChart for each of `readings`. The charts share the space from `top` to `bottom`.
 * Unref the result. */
GArray *mux_charts_place(const GPtrArray *readings, int top, int bottom);

/* Finds the visible times at which the reading went outside its limits, and appends them to
 * `crossings` (a list of int64_t). It appends at most one time for each pixel. */
void mux_chart_find_limit_crossings(const MuxChart *chart, const MuxPlot *plot, int width,
                                    GArray *crossings);
/* Returns the time of the sample nearest to the point `x`, `y`, if a sample is within a few pixels.
 * Otherwise it returns the time at `x`. */
int64_t mux_chart_snap_to_sample(const MuxChart *chart, const MuxPlot *plot, int width, double x,
                                 double y);
void mux_chart_draw(const MuxChart *chart, const MuxPen *pen, const MuxCursors *cursors);
