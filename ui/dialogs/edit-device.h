/* The form for a device in the board file: its name, its place on the bus and its parameters. */
#pragma once

#include "model/board-editor.h"

#include <gtk/gtk.h>

/* Shows the form for `device`, which must be one of the devices of `board`. */
void mux_edit_device_show(GtkWidget *parent, MuxBoardEditor *editor, MuxBoard *board,
                          const MuxDevice *device);
