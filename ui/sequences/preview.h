/* The dialog that previews a sequence. It shows what each step would do, from a dry run, and has a
 * button to run the sequence. */
#pragma once

#include "model/connection.h"

#include <gtk/gtk.h>

/* Shows the dialog for the open board's sequence `name`. Its Run button activates the GTK action
 * "win.run-sequence". */
void mux_sequence_preview_show(GtkWidget *parent, MuxConnection *connection, const char *name);
