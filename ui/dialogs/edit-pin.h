/* The form for a pin in the board file. */
#pragma once

#include "model/board-editor.h"

#include <gtk/gtk.h>

/* Shows the form for `pin`, which must be one of the pins of `board`. If `pin` is NULL, the form
 * adds a new pin. */
void mux_edit_pin_show(GtkWidget *parent, MuxBoardEditor *editor, MuxBoard *board,
                       const MuxBoardPin *pin);
