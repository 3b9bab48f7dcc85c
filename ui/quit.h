/* The question before the window closes. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

/* Returns NULL if closing loses nothing. Otherwise it presents and returns a dialog, whose signal
 * "response::agree" tells that the window may close. */
AdwMessageDialog *mux_ask_user_if_quitting_loses_work(GtkWindow *window, MuxModels *models);
