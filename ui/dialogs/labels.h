/* The dialog in which the user names a device, its inputs and its outputs. */
#pragma once

#include "model/board-editor.h"

#include <adwaita.h>

void mux_labels_show(GtkWidget *parent, MuxBoardEditor *editor, MuxDevice *device);
