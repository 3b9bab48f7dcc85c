/* One crosspoint of the board, as a button: an output, and an input or "none". A click that would
 * disturb another output asks first. */
#pragma once

#include "matrix/cell.h"
#include "model/board-model.h"

#define MUX_TYPE_ROUTE_CELL (mux_route_cell_get_type())
G_DECLARE_FINAL_TYPE(MuxRouteCell, mux_route_cell, MUX, ROUTE_CELL, MuxCell)

/* Returns a cell for `route`, which belongs to the model's board. The cell keeps only the route's
 * names, so it can outlive that board. */
GtkWidget *mux_route_cell_new(MuxBoardModel *model, MuxBoardRoute route);
/* Finds its route on the board that the model has now. Returns false if that board lacks it. */
bool mux_route_cell_get_route(MuxRouteCell *self, MuxBoardRoute *route);
/* Returns "monitor from Blu-ray (read back)". Free it. */
char *mux_route_cell_make_title(MuxRouteCell *self);
/* Returns the cell's command-line form: "monitor=bluray". The cell owns the text. */
const char *mux_route_cell_get_text(MuxRouteCell *self);
