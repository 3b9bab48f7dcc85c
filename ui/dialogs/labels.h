/* The dialog for the user's own names of a device, its inputs and its outputs. */
#pragma once

#include "model/board-editor.h"

#include <adwaita.h>

void mux_labels_show(GtkWidget *parent, MuxBoardEditor *editor, MuxDevice *device);
