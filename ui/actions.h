/* The GTK actions of the main window: what each one does, and when it is enabled. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

void mux_actions_add(GtkApplicationWindow *window, MuxModels *models);
/* Opens the dialog that adds a device. If `path` is not NULL, the dialog starts with that path. */
void mux_actions_show_add_device(GtkWidget *window, MuxModels *models, const MuxPath *path);
/* Enables or disables each GTK action, and sets its state, to match the models. */
void mux_actions_update(GtkApplicationWindow *window, MuxModels *models);
