/* Keeps a child as wide as the view, and in it, while a wider sibling scrolls sideways. */
#pragma once

#include <adwaita.h>

#define MUX_TYPE_PINNED (mux_pinned_get_type())
G_DECLARE_FINAL_TYPE(MuxPinned, mux_pinned, MUX, PINNED, AdwBin)

/* `inset` is how far the scrolled content's left edge is from this widget's. */
GtkWidget *mux_pinned_new(GtkWidget *child, GtkAdjustment *across, int inset);
