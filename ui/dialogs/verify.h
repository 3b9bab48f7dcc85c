/* The dialog that passes or fails the unit on the bench, and lists each check. */
#pragma once

#include "model/connection.h"

#include <adwaita.h>

/* Checks the unit at once, against the preset in the file `path`. With a NULL `path` it checks
 * against a copy of `previewed`, or against no preset if that is NULL too. */
void mux_verify_show(GtkWidget *parent, MuxConnection *connection, const char *path,
                     const MuxPreset *previewed);
