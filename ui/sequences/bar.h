/* A button that runs each of the open board's sequences, and one that previews it. They activate
 * "win.run-sequence" and "win.preview-sequence". It is hidden while the board has no sequence. */
#pragma once

#include "model/connection.h"

#include <gtk/gtk.h>

/* `connection` must outlive the result. */
GtkWidget *mux_sequence_bar_new(MuxConnection *connection);
