/* The board's page in the Routes view. It has the board's picture, and the matrix of its inputs and
 * outputs. Both are built when the page is first shown. */
#pragma once

#include "model/board-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_BOARD_PAGE (mux_board_page_get_type())
G_DECLARE_FINAL_TYPE(MuxBoardPage, mux_board_page, MUX, BOARD_PAGE, GtkBox)

/* Returns a new board page. A click on a chip in its picture selects that chip in `devices`.
 * `tools` is a widget to show at the end of the page's heading, or NULL; the page takes ownership
 * of it. */
MuxBoardPage *mux_board_page_new(MuxBoardModel *model, MuxShownDevices *devices, GtkWidget *tools);
void mux_board_page_focus_matrix(MuxBoardPage *self);
