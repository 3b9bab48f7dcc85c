/* The form for a pin in the board file. */
#pragma once

#include "model/board-editor.h"

#include <gtk/gtk.h>

/* `pin` is one of `board`, or NULL to add a pin. */
void mux_edit_pin_show(GtkWidget *parent, MuxBoardEditor *editor, MuxBoard *board,
                       const MuxBoardPin *pin);
