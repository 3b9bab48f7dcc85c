/* The position of each part of a board in its picture. Signals run from left to right, on
 * horizontal and vertical wires. Chips with no wire stand in rows below. Lengths are in pixels,
 * from the top left. The layout depends only on the board, and not on the chips' state or on
 * installed fonts. */
#pragma once

#include "board/board.h"

#define MUX_LAYOUT_PITCH 22  /* the vertical distance from one port to the next */
#define MUX_LAYOUT_HEADER 38 /* the height of a chip's title and subtitle */
#define MUX_LAYOUT_PADDING 9 /* the space between a box's edge and its text */
#define MUX_LAYOUT_TIP 7     /* the length of a connector's pointed end */
/* the longest text that can be shown beside a chip's title */
#define MUX_WORD_IN_RESET "in reset"
/* the longest fixed word that can be drawn after an output */
#define MUX_WORD_DISTURBED "disturbed"

typedef enum { MUX_FONT_SMALL, MUX_FONT_PLAIN, MUX_FONT_BOLD, MUX_FONT_TITLE, MUX_N_FONTS } MuxFont;

typedef struct {
    int x, y;
} MuxPoint;

typedef enum {
    MUX_BOX_INPUT,
    MUX_BOX_OUTPUT,
    MUX_BOX_CHIP,
    MUX_BOX_QUIET_CHIP, /* a chip that has no wire in the picture */
} MuxBoxKind;

typedef struct {
    MuxBoxKind kind;
    int x, y, width, height;
    char *title;
    char *subtitle; /* the chip's subtitle; NULL for a connector */
    /* What the box shows. Exactly one of the next three members is set. */
    const MuxBoardInput *input;
    const MuxBoardOutput *output;
    const MuxBoardDevice *device;
    GPtrArray *ports; /* of MuxBoxPort */
    /* For a chip: the widths of its input labels and of its output labels. The paths inside the
     * chip are drawn between the two. */
    int inputs_width, outputs_width;
} MuxBox;

/* A port: the point where a wire meets a box. A chip's box has ports only for its inputs and
 * outputs that have a wire. */
typedef struct {
    const MuxBox *box;
    bool is_source; /* true for an output port, which is on the right edge of its box */
    MuxPoint at;
    /* For a port of a chip: its label, and the input or the output that it stands for. */
    char *label;
    const MuxInput *input;
    const MuxField *route;
} MuxBoxPort;

/* A wire. Wires that start at the same port overlap in their first part. */
typedef struct {
    const MuxBoxPort *from, *to;
    GArray *points; /* a list of MuxPoint: the two ends and each corner */
} MuxWire;

typedef struct {
    MuxBoard *board;
    int width, height;
    GPtrArray *boxes; /* a list of MuxBox: the chips in the board's order, then the connectors */
    GPtrArray *wires; /* of MuxWire */
    GArray *dots;     /* a list of MuxPoint: the points at which a wire branches */
    int note_width; /* the width that is kept free after each output, for the name of its signal */
} MuxLayout;

/* Computes the layout of `board`, and keeps a reference to the board. Free the result. */
MuxLayout *mux_layout_new(MuxBoard *board);
/* Frees the layout. `layout` may be NULL. */
void mux_layout_free(MuxLayout *layout);
/* Returns the box at this point, or NULL. */
const MuxBox *mux_layout_find_box(const MuxLayout *layout, MuxPoint point);
/* Returns the port of a chip's output, or NULL if no wire leaves it. */
const MuxBoxPort *mux_layout_find_port(const MuxLayout *layout, MuxChipOutput output);

/* The font's size in pixels. */
int mux_font_get_size(MuxFont font);
bool mux_font_is_bold(MuxFont font);
/* Returns a width that is enough for `text` in any common sans-serif font. */
int mux_font_measure_text_width(MuxFont font, const char *text);
/* Returns `text` on one line, cut with an ellipsis if it is wider than `width`. Free the result. */
char *mux_font_shorten_text_to_width(MuxFont font, const char *text, int width);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxLayout, mux_layout_free)
