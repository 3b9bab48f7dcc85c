/* The main window. It places the views, and gives each the models that it shows. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

#define MUX_TYPE_WINDOW (mux_window_get_type())
G_DECLARE_FINAL_TYPE(MuxWindow, mux_window, MUX, WINDOW, AdwApplicationWindow)

/* Creates the main window. `models` must live as long as the window. If `file` is not NULL, it is
 * opened as soon as the bench's devices are known. */
GtkWindow *mux_window_new(GtkApplication *application, MuxModels *models, const char *file);
