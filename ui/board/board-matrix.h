/* The matrix of a board: its inputs and "None" along the top, and its outputs down the side. */
#pragma once

#include "model/board-model.h"

#include <gtk/gtk.h>

/* Returns a text that identifies the matrix's layout. Two boards with the same text can use the
 * same matrix widget. Free it. */
char *mux_board_matrix_make_layout_cache_key(const MuxBoard *board);
/* Returns a MuxMatrix for the model's board. It calls `on_pointed(data, cell)` when the pointer or
 * the focus enters or leaves a MuxRouteCell. */
GtkWidget *mux_board_matrix_new(MuxBoardModel *model, GCallback on_pointed, void *data);
/* Updates the matrix from the model. The model's board must have the same layout key as the board
 * for which the matrix was created. */
void mux_board_matrix_update(GtkWidget *matrix, MuxBoardModel *model);
