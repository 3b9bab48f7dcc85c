/* A button in the board's matrix. It stands for one route: an output, and an input or "none". If a
 * click would disturb another output, it asks the user first. */
#pragma once

#include "matrix/cell.h"
#include "model/board-model.h"

#define MUX_TYPE_ROUTE_CELL (mux_route_cell_get_type())
G_DECLARE_FINAL_TYPE(MuxRouteCell, mux_route_cell, MUX, ROUTE_CELL, MuxCell)

/* Returns a cell for `route`, which belongs to the model's board. The cell stores only the names of
 * the output and the input, so it stays valid when the board is reloaded. */
GtkWidget *mux_route_cell_new(MuxBoardModel *model, MuxBoardRoute route);
/* Sets `route` to the cell's route on the model's current board. Returns false if that board no
 * longer has the route. */
bool mux_route_cell_get_route(MuxRouteCell *self, MuxBoardRoute *route);
/* Returns "monitor from Blu-ray (read back)". Free it. */
char *mux_route_cell_make_title(MuxRouteCell *self);
/* Returns the cell's route in command-line form, such as "monitor=bluray". The cell owns the
 * text. */
const char *mux_route_cell_get_text(MuxRouteCell *self);
