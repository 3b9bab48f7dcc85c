/* The user's state in a tree of widgets: the focus, the scroll positions, the texts of search boxes
 * and the ticks of check boxes. It is restored when the tree is built again. */
#pragma once

#include <gtk/gtk.h>

typedef struct MuxViewState MuxViewState;

/* Saves the state of `top` and of all widgets inside it. Free the result. */
MuxViewState *mux_view_state_save(GtkWidget *top);
/* Restores the state of each widget under `top`. A widget gets the state that was saved for the
 * same type at the same place in the tree. */
void mux_view_state_restore(const MuxViewState *state, GtkWidget *top);
void mux_view_state_free(MuxViewState *state);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxViewState, mux_view_state_free)
