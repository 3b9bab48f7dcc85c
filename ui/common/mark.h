/* A mark: the small symbol that shows how a value is known. Each mark has its own shape, so the
 * user need not rely on colour. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_MARK_SIZE 14

#define MUX_TYPE_MARK_ICON (mux_mark_icon_get_type())
G_DECLARE_FINAL_TYPE(MuxMarkIcon, mux_mark_icon, MUX, MARK_ICON, GtkWidget)

/* Draws the mark in a square of `size` pixels, centred at `x`, `y`. The marks for pending and
 * failed writes have their own colours; the others are drawn in `color`. */
void mux_mark_paint(GtkWidget *widget, GtkSnapshot *snapshot, MuxMark mark, const GdkRGBA *color,
                    float x, float y, float size);

/* Returns an icon widget that can show a mark. It keeps its size while it shows none. */
GtkWidget *mux_mark_icon_new(void);
void mux_mark_icon_set(MuxMarkIcon *icon, MuxMark mark, bool shown);
