/* The base class of a widget that scrolls its own children inside a GtkScrolledWindow. A subclass
 * configures the adjustments in its size_allocate. That function runs again whenever the user
 * scrolls. */
#pragma once

#include <gtk/gtk.h>

#define MUX_TYPE_SCROLLABLE (mux_scrollable_get_type())
G_DECLARE_DERIVABLE_TYPE(MuxScrollable, mux_scrollable, MUX, SCROLLABLE, GtkWidget)

struct _MuxScrollableClass {
    GtkWidgetClass parent;
};

/* Returns the horizontal or the vertical adjustment. The widget owns it. */
GtkAdjustment *mux_scrollable_get_adjustment(MuxScrollable *self, GtkOrientation orientation);
/* Configures the adjustment for content of `total` pixels, of which `page` pixels are visible.
 * Returns the current scroll position. */
int mux_scrollable_configure(MuxScrollable *self, GtkOrientation orientation, int total, int page);
