/* The drawing context that all parts of the timeline share during one frame. Its x coordinates
 * start at the right edge of the column of lane names. */
#pragma once

#include "log/log-plot.h"

typedef struct {
    const MuxPlot *plot;
    GtkSnapshot *snapshot;
    int width, height; /* the size of the drawing area, without the column of lane names */
    PangoLayout *mono, *plain;
    GdkRGBA ink, dim, faint, red, accent, trace, warning, paper;
} MuxPen;

/* Starts drawing, and returns the pen to draw with. Clear the pen to end the drawing. */
MuxPen mux_pen_begin(const MuxPlot *plot, GtkWidget *widget, GtkSnapshot *snapshot);
void mux_pen_clear(MuxPen *pen);
/* Clips the drawing to the area right of the lane names. Call gtk_snapshot_pop to end that. */
void mux_pen_clip(const MuxPen *pen);

/* Converts a time to an x position. For a time outside the view, the result is just outside the
 * view. */
int mux_pen_to_pixel(const MuxPen *pen, int64_t time_ns);
void mux_pen_fill(const MuxPen *pen, GdkRGBA color, float opacity, int from, int to, int y,
                  int height);
/* Draws monospaced text, centred between `from` and `to`, if it fits. Returns whether it does. */
bool mux_pen_draw_centered_text(const MuxPen *pen, const char *text, int from, int to, int y,
                                int height, const GdkRGBA *color);
/* Draws text that starts at `from`, and is cut at `to`. Returns the x at which it ends. */
int mux_pen_draw_text(const MuxPen *pen, const char *text, int from, int to, int y, int height,
                      const GdkRGBA *color);
/* Returns the width that mux_pen_draw_text needs to draw all of `text`. */
int mux_pen_measure_text_width(const MuxPen *pen, const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxPen, mux_pen_clear)
