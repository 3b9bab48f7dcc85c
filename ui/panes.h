/* The body of the window. It places these children, which it must be given in this order:
 *
 *     | sidebar | pages      | right pane |
 *     |         | log strip               |      and a card that floats in the lower right corner
 *
 * The sidebar's width depends only on the window's, so nothing in it can move the pages. A right
 * pane that has only a folded heading takes no column: it sits at the end of the log strip.
 *
 * It also keeps what the user has folded, but leaves it to the window to hide the children. A
 * narrow window has its own choice for the sidebar, which is folded at first.
 *
 * Signal: "changed", when what mux_panes_wants_*() or mux_panes_is_narrow() returns may differ. */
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
