/* The body of the window. Add its children in this order: the sidebar, the pages, the right pane,
 * the log strip, and a card that floats in the lower right corner.
 *
 *     | sidebar | pages      | right pane |
 *     |         | log strip               |
 *
 * The sidebar's width depends only on the window's width, so its content never moves the pages. If
 * the right pane shows only a folded heading, it moves to the end of the log strip.
 *
 * This widget also remembers which panes the user has folded; the window then hides those children.
 * It remembers the sidebar separately for a narrow window, where it starts folded.
 *
 * The signal "changed" is emitted when the result of mux_panes_should_show_sidebar,
 * mux_panes_should_show_right_pane or mux_panes_is_narrow may have changed. */
#pragma once

#include "model/preferences.h"

#include <gtk/gtk.h>
#include <stdbool.h>

#define MUX_TYPE_PANES (mux_panes_get_type())
G_DECLARE_FINAL_TYPE(MuxPanes, mux_panes, MUX, PANES, GtkWidget)

/* Restores which panes were folded last time. It also adds the GTK actions "sidebar" and
 * "status-pane" to the window. Call it once, after the window's default size is set. */
void mux_panes_restore(MuxPanes *self, GtkApplicationWindow *window, MuxPreferences *preferences);
bool mux_panes_is_narrow(MuxPanes *self);
bool mux_panes_should_show_sidebar(MuxPanes *self);
bool mux_panes_should_show_right_pane(MuxPanes *self);
void mux_panes_open_sidebar(MuxPanes *self);
