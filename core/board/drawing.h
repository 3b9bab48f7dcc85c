/* A board's picture as a list of shapes, ordered from back to front. The window, the PNG export and
 * the SVG export all draw this same list. These functions do no I/O. */
#pragma once

#include "board/layout.h"
#include "board/trace.h"

/* The meaning of a colour in the picture. */
typedef enum {
    MUX_INK_NONE,
    MUX_INK_PAPER,
    MUX_INK_TEXT,
    MUX_INK_DIM_TEXT,
    MUX_INK_CHIP,
    MUX_INK_HEADER,
    MUX_INK_OUTLINE,
    MUX_INK_FAINT,
    MUX_INK_WIRE,
    MUX_INK_LIVE,
    MUX_INK_LIVE_BAND,
    MUX_INK_FADED_LIVE,
    MUX_INK_WARNING,
    MUX_INK_WARNING_BAND,
    MUX_N_INKS,
} MuxInk;

typedef enum { MUX_SHAPE_BOX, MUX_SHAPE_LINE, MUX_SHAPE_TEXT } MuxShapeKind;
typedef enum { MUX_ALIGN_START, MUX_ALIGN_END } MuxAlign;

/* One piece of a line: a straight piece, or a cubic Bézier curve. */
typedef struct {
    MuxPoint to;
    bool is_curve;
    MuxPoint controls[2];
} MuxStroke;

typedef struct {
    MuxShapeKind kind;
    MuxInk fill, outline; /* the colours; a text uses only `fill` */
    int thickness;        /* the width of the outline */
    int dash, space; /* the lengths of a dash and of a gap in the outline; 0 for a solid outline */

    /* For a box, its top left corner. For a text, the start or the end of its baseline. */
    MuxPoint at;
    /* the size of a box; for a text, `width` is the greatest width that it may have */
    int width, height, radius;

    /* For a line: its pieces, as an array of MuxStroke. The first item only gives the start point.
     * If the line has a fill colour, it is closed. */
    GArray *strokes;

    char *text;
    MuxFont font;
    MuxAlign align;
} MuxShape;

typedef struct {
    MuxPoint origin; /* the top left corner, in the layout's pixels */
    int width, height;
    GArray *shapes; /* of MuxShape */
    char *title;    /* the board's name */
    /* sentences that describe the live routes, and the chips that are off or in reset */
    char *description;
} MuxDrawing;

/* A preview of a route that has not been made. */
typedef struct {
    const MuxSignalPath *path; /* or NULL */
    /* the outputs (a list of const MuxBoardOutput) whose signal the route would also change; or
     * NULL */
    const GPtrArray *disturbed;
} MuxPointing;

/* Draws the board. `matched` has the devices' states, and comes from
 * mux_board_copy_devices_with_states. Free the result. */
MuxDrawing *mux_drawing_new(const MuxLayout *layout, const GPtrArray *matched,
                            MuxPointing pointing);
/* Draws the board for a report, with a title, a legend and margins. Free the result. */
MuxDrawing *mux_drawing_new_for_report(MuxBoard *board, const GPtrArray *matched);
/* Frees the drawing. `drawing` may be NULL. */
void mux_drawing_free(MuxDrawing *drawing);

/* Returns 0xRRGGBB. */
uint32_t mux_ink_get_color(MuxInk ink, bool is_dark);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxDrawing, mux_drawing_free)
