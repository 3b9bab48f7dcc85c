/* A bar with two buttons for each sequence of the open board: one runs it, and one previews it.
 * They activate the GTK actions "win.run-sequence" and "win.preview-sequence". The bar is hidden if
 * the board has no sequence. */
#pragma once

#include "model/connection.h"

#include <gtk/gtk.h>

/* Creates the bar. `connection` must live as long as the bar. */
GtkWidget *mux_sequence_bar_new(MuxConnection *connection);
