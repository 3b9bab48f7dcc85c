/* Shows a drawing at a given scale, inside a GtkScrolledWindow. A drawing that is smaller than the
 * window is centred. The user can drag a larger drawing to scroll it. */
#pragma once

#include "board/drawing.h"
#include "common/scrollable.h"

#define MUX_CANVAS_MARGIN 10 /* the margin around the drawing, in the widget's pixels */

#define MUX_TYPE_CANVAS (mux_canvas_get_type())
G_DECLARE_FINAL_TYPE(MuxCanvas, mux_canvas, MUX, CANVAS, MuxScrollable)

MuxCanvas *mux_canvas_new(void);
/* Takes `drawing`. */
void mux_canvas_set_drawing(MuxCanvas *self, MuxDrawing *drawing);
void mux_canvas_set_scale(MuxCanvas *self, double scale);
/* Converts a position in the widget to a point in the drawing. */
MuxPoint mux_canvas_find_point(MuxCanvas *self, double x, double y);
/* Scrolls so that this point of the drawing is visible. It does nothing if the point is in view
 * already. */
void mux_canvas_scroll_to_point(MuxCanvas *self, MuxPoint point);
