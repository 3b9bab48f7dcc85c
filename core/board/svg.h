/* Writes a drawing as an SVG file, with a white background. Its texts stay editable text. */
#pragma once

#include "board/drawing.h"

/* The fonts that the SVG asks for, in order of preference. */
#define MUX_SVG_FONTS "Arial, Helvetica, Liberation Sans, sans-serif"

/* Returns the file's text. Free the result. */
char *mux_drawing_format_svg(const MuxDrawing *drawing);
