/* The timeline: a drawing of the log along a time axis. It zooms from the whole log down to one
 * bit. It shows every row, and ignores the model's filter. A click selects a row in the model. When
 * a row is selected elsewhere, the timeline zooms to it. */
#pragma once

#include "model/log-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_LOG_TIMELINE (mux_log_timeline_get_type())
G_DECLARE_FINAL_TYPE(MuxLogTimeline, mux_log_timeline, MUX, LOG_TIMELINE, GtkWidget)

/* Returns a new timeline widget. Buttons and keys control it through these GTK actions.
 * "timeline.zoom" takes a zoom factor, and "timeline.pan" a fraction of the width.
 * "timeline.take-cursor" takes a cursor's number, 1 or 2. "timeline.step-cursor" takes the least
 * distance to move, in pixels. All those parameters are doubles. "timeline.fit" and
 * "timeline.clear-cursors" take none. */
MuxLogTimeline *mux_log_timeline_new(MuxLogModel *model);
/* As mux_log_view_set_edges. */
void mux_log_timeline_set_edges(MuxLogTimeline *timeline, GArray *edges, int64_t end_ns);
/* Zooms so that the time from `from_ns` to `to_ns` fills most of the timeline's width. */
void mux_log_timeline_show(MuxLogTimeline *timeline, int64_t from_ns, int64_t to_ns);
/* Plots `readings` (a list of MuxShownReading) below the lanes. Each must stay valid until the next
 * call. */
void mux_log_timeline_set_readings(MuxLogTimeline *timeline, const GPtrArray *readings);
/* Schedules a redraw. Call it when the readings have new samples. */
void mux_log_timeline_redraw_soon(MuxLogTimeline *timeline);
