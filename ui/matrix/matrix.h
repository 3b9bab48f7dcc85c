/* Blocks of crosspoints as one grid, with any settings below it: those of a chip, or of a board.
 * The grid grows to fill the view; if it is too large, it scrolls under its headings. Put it in a
 * GtkScrolledWindow. */
#pragma once

#include "common/scrollable.h"
#include "matrix/inputs.h"

#define MUX_TYPE_MATRIX (mux_matrix_get_type())
G_DECLARE_FINAL_TYPE(MuxMatrix, mux_matrix, MUX, MATRIX, MuxScrollable)

/* Returns an empty matrix, which takes `settings` unless that is NULL. Fill it before it is shown.
 */
MuxMatrix *mux_matrix_new(GtkWidget *settings);
/* Adds a row, and takes its widgets: a MuxCell or NULL for each column of its block, and `end`.
 * Returns the label that shows `name`. */
GtkWidget *mux_matrix_add_row(MuxMatrix *matrix, const char *name, GtkWidget *const *cells,
                              size_t n_cells, GtkWidget *end);
/* Makes a block of the rows that were added since the last one. It takes `inputs`. */
void mux_matrix_group_rows_under_headings(MuxMatrix *matrix, const char *title, MuxInputs *inputs);
/* Sets the height that the matrix asks for. If this is not called, the matrix uses the height that
 * it is given. */
void mux_matrix_set_natural_height(MuxMatrix *matrix, int height);
/* Asks for columns that are wide enough for a gain beside each crosspoint. */
void mux_matrix_make_room_for_gains(MuxMatrix *matrix);

/* Scrolls to the settings; or back to the top, if it is there already. */
void mux_matrix_toggle_scroll_to_settings(MuxMatrix *matrix);
/* Whether the matrix is scrolled down to the settings, as far as it can go. */
bool mux_matrix_is_scrolled_to_settings(MuxMatrix *matrix);
