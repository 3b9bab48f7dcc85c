/* The pieces that a drawing is made of. Only this folder includes this. */
#pragma once

#include "board/drawing.h"

/* How a signal's path is drawn. Later ones are drawn over earlier ones. */
typedef enum {
    LINE_BLOCKED,
    LINE_ASSUMED,
    LINE_SENT,
    LINE_READ,
    N_LINE_STYLES,
} LineStyle;

/* The meaning of a path's colour. Later tones are drawn over earlier ones. */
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
/* Marks where a path is blocked. */
void mux_drawing_add_cross(MuxDrawing *drawing, MuxPoint centre);
/* A path has a wide band, and a line on it. Add the bands of all paths before their lines. Both
 * keep a reference to `strokes` (of MuxStroke). */
void mux_drawing_add_path_band(MuxDrawing *drawing, GArray *strokes, LineStyle style,
                               Highlight highlight);
void mux_drawing_add_path_line(MuxDrawing *drawing, GArray *strokes, LineStyle style,
                               Highlight highlight);
MuxInk mux_highlight_get_ink(Highlight highlight);

/* Returns a line (of MuxStroke) through `points`. Unref it. */
GArray *mux_strokes_new(const MuxPoint *points, size_t n_points);
/* Continues a line through more points. */
void mux_strokes_extend(GArray *strokes, const MuxPoint *points, size_t n_points);
