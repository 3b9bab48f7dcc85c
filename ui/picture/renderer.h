/* Paints a drawing with cairo, at any scale, with its lines on whole pixels. */
#pragma once

#include "board/drawing.h"

#include <pango/pangocairo.h>

/* A renderer caches the texts that it has laid out, because that work takes most of the time. */
typedef struct MuxRenderer MuxRenderer;

/* `families` names the fonts, with commas between. Free the result. */
MuxRenderer *mux_renderer_new(const char *families);
void mux_renderer_free(MuxRenderer *renderer);
/* Paints the part of `drawing` that is within cairo's clip, with its top left corner at 0, 0. One
 * of cairo's units must be one pixel. */
void mux_renderer_paint(MuxRenderer *renderer, cairo_t *cairo, const MuxDrawing *drawing,
                        double scale, bool is_dark);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxRenderer, mux_renderer_free)
