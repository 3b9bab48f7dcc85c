/* The dialog that shows a script in field names, and runs it when the user asks. */
#pragma once

#include "model/sender.h"

#include <adwaita.h>

/* Fails if the file cannot be read. */
bool mux_script_dialog_show(GtkWidget *parent, MuxConnection *connection, MuxSender *sender,
                            const char *path, GError **error);
