/* Paints a drawing with cairo, at any scale. Lines are placed on whole pixels, so that they are
 * sharp. */
#pragma once

#include "board/drawing.h"

#include <pango/pangocairo.h>

/* A renderer caches the texts that it has laid out, because that work takes most of the time. */
typedef struct MuxRenderer MuxRenderer;

/* Creates a renderer. `families` lists the font names, separated by commas. Free the result. */
MuxRenderer *mux_renderer_new(const char *families);
void mux_renderer_free(MuxRenderer *renderer);
/* Paints `drawing` with its top left corner at 0, 0. Shapes outside cairo's clip area are skipped.
 * The cairo context must have one unit for each pixel. */
void mux_renderer_paint(MuxRenderer *renderer, cairo_t *cairo, const MuxDrawing *drawing,
                        double scale, bool is_dark);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxRenderer, mux_renderer_free)
