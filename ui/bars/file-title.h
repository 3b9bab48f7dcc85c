/* The name of the open file, with a button that closes it. It takes the adapter's place in the
 * header bar, and is hidden while no file is open. */
#pragma once

#include "model/open-file.h"

#include <gtk/gtk.h>

/* Creates the title. Its close button activates the GTK action "win.close-file". `file` must live
 * as long as the widget. */
GtkWidget *mux_file_title_new(MuxOpenFile *file);
