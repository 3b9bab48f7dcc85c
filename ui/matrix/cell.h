/* The base of a button in a matrix: it draws a crosspoint, of a chip or of a board. Its accessible
 * description is its command-line form, and then how it is known: "tv_video=enc # read back, off".
 */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_CELL (mux_cell_get_type())
G_DECLARE_DERIVABLE_TYPE(MuxCell, mux_cell, MUX, CELL, GtkButton)

struct _MuxCellClass {
    GtkButtonClass parent;
    /* Returns its command-line form. Free it. */
    char *(*format)(MuxCell *cell);
    /* Makes the route, and turns on all that it needs. If this is NULL, a normal click is used
     * instead. */
    void (*unblock)(MuxCell *cell);
};

/* Returns whether the cell now looks different. */
bool mux_cell_set_appearance_and_test_changed(MuxCell *cell,
                                              const MuxCrosspointAppearance *appearance);
/* Returns `name`, followed by the cell's state in brackets. A plain open crosspoint gets no
 * brackets. Free it. */
char *mux_cell_make_title(MuxCell *cell, const char *name);
/* Makes the route, and turns on all that it needs to reach the output. */
void mux_cell_make_route_and_unblock(MuxCell *cell);
