/* The dialog that shows what a script would do, decoded into field names. It runs the script when
 * the user asks. */
#pragma once

#include "model/sender.h"

#include <adwaita.h>

/* Shows the dialog for the script file at `path`. Fails if the file cannot be read. */
bool mux_script_dialog_show(GtkWidget *parent, MuxConnection *connection, MuxSender *sender,
                            const char *path, GError **error);
