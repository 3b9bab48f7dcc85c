/* The base class of a button in a matrix. It draws one crosspoint of a chip or of a board. For
 * screen readers, its description has its command-line form and its state, such as "tv_video=enc #
 * read back, off". */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_CELL (mux_cell_get_type())
G_DECLARE_DERIVABLE_TYPE(MuxCell, mux_cell, MUX, CELL, GtkButton)

struct _MuxCellClass {
    GtkButtonClass parent;
    /* Returns the cell's command-line form, such as "tv_video=enc". Free it. */
    char *(*format)(MuxCell *cell);
    /* Makes the route, and also removes its blockers. If this is NULL, a normal click is used
     * instead. */
    void (*unblock)(MuxCell *cell);
};

/* Sets what the cell shows. Returns whether it now looks different. */
bool mux_cell_set_appearance_and_test_changed(MuxCell *cell,
                                              const MuxCrosspointAppearance *appearance);
/* Returns `name`, followed by the cell's state in brackets. If the crosspoint is simply off, the
 * brackets are left out. Free it. */
char *mux_cell_make_title(MuxCell *cell, const char *name);
/* Makes the route, and also removes any blockers, so that the signal reaches the output. */
void mux_cell_make_route_and_unblock(MuxCell *cell);
