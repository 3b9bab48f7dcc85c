/* The sign for how a value is known. Each has a shape of its own, so none depends on colour. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_MARK_SIZE 14

#define MUX_TYPE_MARK_ICON (mux_mark_icon_get_type())
G_DECLARE_FINAL_TYPE(MuxMarkIcon, mux_mark_icon, MUX, MARK_ICON, GtkWidget)

/* Draws it in a square of `size`, with its centre at `x`, `y`. A pending or failed mark has its own
 * colour; the others take `color`. */
void mux_mark_paint(GtkWidget *widget, GtkSnapshot *snapshot, MuxMark mark, const GdkRGBA *color,
                    float x, float y, float size);

/* Returns an icon for a mark. It keeps its space while it shows nothing. */
GtkWidget *mux_mark_icon_new(void);
void mux_mark_icon_set(MuxMarkIcon *icon, MuxMark mark, bool shown);
