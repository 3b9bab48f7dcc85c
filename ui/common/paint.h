/* For the widgets that draw themselves, in the theme's fonts and colours. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_PAINT_DIM 0.7F

/* Returns the colour of the widget's text, with its opacity multiplied by the given factor. */
GdkRGBA mux_paint_get_text_color(GtkWidget *widget, float opacity);
/* One of libadwaita's named colours, with each channel from 0 to 1. */
GdkRGBA mux_paint_get_color(GtkWidget *widget, const char *name);

void mux_paint_fill(GtkSnapshot *snapshot, const GdkRGBA *color, int x, int y, int width,
                    int height);

/* Returns a layout for one line, which ends in an ellipsis if it is too wide. Unref it. */
PangoLayout *mux_paint_new_layout(GtkWidget *widget, bool monospace);
/* Gives the layout this text, and returns its width in pixels. */
int mux_paint_set_text_and_get_width(PangoLayout *layout, const char *text);
/* The baseline that centres the layout's text between `top` and `bottom`. */
int mux_paint_center_baseline(PangoLayout *layout, int top, int bottom);
void mux_paint_text(GtkSnapshot *snapshot, PangoLayout *layout, int x, int baseline,
                    const GdkRGBA *color);
/* Scales a length that must hold text. It is unchanged at the usual font size, and grows with a
 * larger font. */
int mux_paint_scale_for_font(GtkWidget *widget, int pixels);
