/* The dialog that lists every mistake in the board file, and follows the file as it is corrected.
 */
#pragma once

#include "model/board-file.h"

#include <gtk/gtk.h>

void mux_board_mistakes_show(GtkWidget *parent, MuxBoardFile *file);
