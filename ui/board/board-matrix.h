/* The matrix of a board: its inputs and "None" along the top, and its outputs down the side. */
#pragma once

#include "model/board-model.h"

#include <gtk/gtk.h>

/* Returns a text that is the same for any two boards that the same matrix serves. Free it. */
char *mux_board_matrix_make_key(const MuxBoard *board);
/* Returns a MuxMatrix for the model's board. It calls `on_pointed(data, cell)` when the pointer or
 * the focus enters or leaves a MuxRouteCell. */
GtkWidget *mux_board_matrix_new(MuxBoardModel *model, GCallback on_pointed, void *data);
/* Brings it up to date. The model's board must have the key of the one that it was made for. */
void mux_board_matrix_update(GtkWidget *matrix, MuxBoardModel *model);
