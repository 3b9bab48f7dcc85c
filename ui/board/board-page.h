/* The board's page of the Routes view: its picture, and the matrix of its inputs and outputs. It
 * builds them when it is first seen. */
#pragma once

#include "model/board-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_BOARD_PAGE (mux_board_page_get_type())
G_DECLARE_FINAL_TYPE(MuxBoardPage, mux_board_page, MUX, BOARD_PAGE, GtkBox)

/* Returns the page. Activating a chip in the picture selects it in `devices`. The page takes over
 * the widget `tools`, which may be NULL, and puts it at the end of its heading. */
MuxBoardPage *mux_board_page_new(MuxBoardModel *model, MuxShownDevices *devices, GtkWidget *tools);
void mux_board_page_focus_matrix(MuxBoardPage *self);
