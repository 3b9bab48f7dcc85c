/* Asks the user for confirmation before the window closes. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

/* Asks the user whether to close the window. Returns NULL, and asks nothing, if closing would lose
 * nothing. Otherwise it returns the dialog, which emits "response::agree" if the window may
 * close. */
AdwMessageDialog *mux_ask_user_if_quitting_loses_work(GtkWindow *window, MuxModels *models);
