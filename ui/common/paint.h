/* Helpers for the widgets that draw their own content. They use the theme's fonts and colours. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_PAINT_DIM 0.7F

/* Returns the colour of the widget's text, with its opacity multiplied by the given factor. */
GdkRGBA mux_paint_get_text_color(GtkWidget *widget, float opacity);
/* Returns the libadwaita colour called `name`. Each of its channels is between 0 and 1. */
GdkRGBA mux_paint_get_color(GtkWidget *widget, const char *name);

void mux_paint_fill(GtkSnapshot *snapshot, const GdkRGBA *color, int x, int y, int width,
                    int height);

/* Returns a Pango layout for one line of text. A text that is too wide ends in an ellipsis. Unref
 * it. */
PangoLayout *mux_paint_new_layout(GtkWidget *widget, bool monospace);
/* Gives the layout this text, and returns its width in pixels. */
int mux_paint_set_text_and_get_width(PangoLayout *layout, const char *text);
/* Returns the y of the baseline at which the layout's text is centred between `top` and
 * `bottom`. */
int mux_paint_center_baseline(PangoLayout *layout, int top, int bottom);
void mux_paint_text(GtkSnapshot *snapshot, PangoLayout *layout, int x, int baseline,
                    const GdkRGBA *color);
/* Scales a length in pixels by the user's font size, so that text still fits. At the usual font
 * size, the length is unchanged. */
int mux_paint_scale_for_font(GtkWidget *widget, int pixels);
