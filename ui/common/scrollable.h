/* The base of a widget that scrolls its own children, inside a GtkScrolledWindow. A subclass
 * configures the adjustments in its size_allocate, which runs again when one of them moves. */
#pragma once

#include <gtk/gtk.h>

#define MUX_TYPE_SCROLLABLE (mux_scrollable_get_type())
G_DECLARE_DERIVABLE_TYPE(MuxScrollable, mux_scrollable, MUX, SCROLLABLE, GtkWidget)

struct _MuxScrollableClass {
    GtkWidgetClass parent;
};

/* Returns the horizontal or the vertical adjustment. The widget owns it. */
GtkAdjustment *mux_scrollable_get_adjustment(MuxScrollable *self, GtkOrientation orientation);
/* Configures the adjustment: `page` pixels of `total` are in view. Returns the position at which
 * the view starts. */
int mux_scrollable_configure(MuxScrollable *self, GtkOrientation orientation, int total, int page);
