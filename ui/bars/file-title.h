/* The name of the open file, with a button that closes it. It takes the adapter's place in the
 * header bar, and is hidden while no file is open. */
#pragma once

#include "model/open-file.h"

#include <gtk/gtk.h>

/* `file` must outlive it. Its button uses the action "win.close-file". */
GtkWidget *mux_file_title_new(MuxOpenFile *file);
