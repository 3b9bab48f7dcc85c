/* Saves and restores what the user has done in a tree of widgets: the focus, the scroll positions,
 * the search texts and the check boxes. It is used when the widgets are built again. */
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
