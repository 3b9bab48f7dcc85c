/* The main window. It places the views, and gives each the models that it shows. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

#define MUX_TYPE_WINDOW (mux_window_get_type())
G_DECLARE_FINAL_TYPE(MuxWindow, mux_window, MUX, WINDOW, AdwApplicationWindow)

/* `models` must outlive it. `file`, unless NULL, is opened as soon as the bench is known. */
GtkWindow *mux_window_new(GtkApplication *application, MuxModels *models, const char *file);
