/* The dialog that verifies the unit on the bench. It shows pass or fail, and lists each check. */
#pragma once

#include "model/connection.h"

#include <adwaita.h>

/* Shows the dialog, and starts the checks at once. They use the preset in the file `path`. If
 * `path` is NULL, they use the preset `previewed`. If that is NULL too, they use no preset. */
void mux_verify_show(GtkWidget *parent, MuxConnection *connection, const char *path,
                     const MuxPreset *previewed);
