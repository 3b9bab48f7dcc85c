/* A grid of crosspoints for a chip or a board, in one or more blocks, with any settings below it.
 * The grid grows to fill the view. If it is too large, it scrolls while its headings stay in view.
 * Put it in a GtkScrolledWindow. */
#pragma once

#include "common/scrollable.h"
#include "matrix/inputs.h"

#define MUX_TYPE_MATRIX (mux_matrix_get_type())
G_DECLARE_FINAL_TYPE(MuxMatrix, mux_matrix, MUX, MATRIX, MuxScrollable)

/* Returns an empty matrix. The widget `settings` becomes its child, unless it is NULL. Add the rows
 * before the matrix is shown. */
MuxMatrix *mux_matrix_new(GtkWidget *settings);
/* Adds a row. `cells` has a MuxCell or NULL for each column, and `end` is the widget at the row's
 * right end. The matrix becomes their parent. Returns the label that shows `name`. */
GtkWidget *mux_matrix_add_row(MuxMatrix *matrix, const char *name, GtkWidget *const *cells,
                              size_t n_cells, GtkWidget *end);
/* Ends a block. The block has all rows that were added since the previous block. The matrix becomes
 * the parent of `inputs`, the column headings. */
void mux_matrix_group_rows_under_headings(MuxMatrix *matrix, const char *title, MuxInputs *inputs);
/* Sets the height that the matrix asks for. If this is not called, the matrix uses the height that
 * it is given. */
void mux_matrix_set_natural_height(MuxMatrix *matrix, int height);
/* Asks for columns that are wide enough for a gain beside each crosspoint. */
void mux_matrix_make_room_for_gains(MuxMatrix *matrix);

/* Scrolls down to the settings. If the matrix is already there, it scrolls back to the top. */
void mux_matrix_toggle_scroll_to_settings(MuxMatrix *matrix);
/* Whether the matrix is scrolled down to the settings, as far as it can go. */
bool mux_matrix_is_scrolled_to_settings(MuxMatrix *matrix);
