/* Functions that add basic shapes to a drawing. This header is private to its folder. */
#pragma once

#include "board/drawing.h"

/* The line style of a signal's path. A style that is later in this list is drawn on top. */
typedef enum {
    LINE_BLOCKED,
    LINE_ASSUMED,
    LINE_SENT,
    LINE_READ,
    N_LINE_STYLES,
} LineStyle;

/* The colour of a signal's path. A colour that is later in this list is drawn on top. */
typedef enum {
    HIGHLIGHT_FADED, /* a live path, while the user points at another path */
    HIGHLIGHT_LIVE,
    HIGHLIGHT_DISTURBED,
    HIGHLIGHT_POINTED,
    N_HIGHLIGHTS,
} Highlight;

/* Returns an empty drawing. Free it. */
MuxDrawing *mux_drawing_new_empty(void);
/* Adds the shape, and takes ownership of its `strokes` and `text`. */
void mux_drawing_add(MuxDrawing *drawing, MuxShape shape);
/* Copies `text`. */
void mux_drawing_add_text(MuxDrawing *drawing, MuxPoint at, MuxAlign align, MuxFont font,
                          MuxInk ink, const char *text);
void mux_drawing_add_dot(MuxDrawing *drawing, MuxPoint centre, int radius, MuxInk ink);
/* Draws a cross at the point where a signal is blocked. */
void mux_drawing_add_cross(MuxDrawing *drawing, MuxPoint centre);
/* A signal's path is drawn as a wide band with a thin line on top. Add the bands of all paths
 * first, and then their lines. Both functions keep a reference to `strokes` (a list of
 * MuxStroke). */
void mux_drawing_add_path_band(MuxDrawing *drawing, GArray *strokes, LineStyle style,
                               Highlight highlight);
void mux_drawing_add_path_line(MuxDrawing *drawing, GArray *strokes, LineStyle style,
                               Highlight highlight);
MuxInk mux_highlight_get_color_role(Highlight highlight);

/* Returns a line (a list of MuxStroke) through `points`. Unref it. */
GArray *mux_strokes_new(const MuxPoint *points, size_t n_points);
/* Continues a line through more points. */
void mux_strokes_extend(GArray *strokes, const MuxPoint *points, size_t n_points);
