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
    /* Makes the route, and turns on all that it needs. If it is NULL, a click does that. */
    void (*unblock)(MuxCell *cell);
};

/* Returns whether the cell now looks different. */
bool mux_cell_set_look(MuxCell *cell, const MuxCrosspointLook *look);
/* Returns `name`, with the cell's state in brackets unless it is just not made. Free it. */
char *mux_cell_make_title(MuxCell *cell, const char *name);
/* Makes the route, and turns on all that it needs to reach the output. */
void mux_cell_unblock(MuxCell *cell);
