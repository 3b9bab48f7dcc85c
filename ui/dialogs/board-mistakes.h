/* The dialog that lists every mistake in the board file. The list is updated while the user
 * corrects the file. */
#pragma once

#include "model/board-file.h"

#include <gtk/gtk.h>

void mux_board_mistakes_show(GtkWidget *parent, MuxBoardFile *file);
