/* Draws the chart of one reading under the timeline: its title, its scale, the board's limits and
 * the samples. A field with named values is drawn as a strip of its states instead. Each pixel
 * column shows the lowest and the highest of its samples. So a short spike stays visible, and
 * drawing is quick for any number of samples. */
#pragma once

#include "log/log-cursors.h"
#include "model/readings.h"

/* Where a reading is drawn. */
typedef struct {
    const MuxShownReading *reading;
    int y, height;
} MuxChart;

/* The height that all of `readings` (of MuxShownReading) need. */
int mux_charts_get_min_height(const GPtrArray *readings);
/* Returns a MuxChart for each of `readings`, which share the room from `top` to `bottom`. Unref the
 * result. */
GArray *mux_charts_place(const GPtrArray *readings, int top, int bottom);

/* Appends to `crossings` (of int64_t) the times in view at which the reading left its limits, at
 * most one for each of `width` pixels. */
void mux_chart_find_limit_crossings(const MuxChart *chart, const MuxPlot *plot, int width,
                                    GArray *crossings);
/* The time of the sample that is drawn nearest to a point, if one is within a few pixels of `x`.
 * Otherwise the time at `x`. */
int64_t mux_chart_snap_to_sample(const MuxChart *chart, const MuxPlot *plot, int width, double x,
                                 double y);
void mux_chart_draw(const MuxChart *chart, const MuxPen *pen, const MuxCursors *cursors);
