/* A widget that shows wrapping markup in a table's cell. It is used instead of GtkLabel for speed.
 * A wrapping GtkLabel lays out its text about twenty times to choose a width. This widget simply
 * uses the width that it is given. */
#pragma once

#include <gtk/gtk.h>

#define MUX_TYPE_CELL_TEXT (mux_cell_text_get_type())
G_DECLARE_FINAL_TYPE(MuxCellText, mux_cell_text, MUX, CELL_TEXT, GtkWidget)

GtkWidget *mux_cell_text_new(void);
void mux_cell_text_set_markup(MuxCellText *cell, const char *markup);
