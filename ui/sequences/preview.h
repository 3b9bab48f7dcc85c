/* The dialog that shows what each step of a sequence would do, from a dry run, and can run it. */
#pragma once

#include "model/connection.h"

#include <gtk/gtk.h>

/* `name` is a sequence of the open board. The dialog's Run activates "win.run-sequence". */
void mux_sequence_preview_show(GtkWidget *parent, MuxConnection *connection, const char *name);
