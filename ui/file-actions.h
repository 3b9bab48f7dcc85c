/* The window's GTK actions that open a file, and that save a state or a log to a file or the
 * clipboard. */
#pragma once

#include "log/log-view.h"
#include "model/models.h"

void mux_file_actions_add(GtkApplicationWindow *window, MuxModels *models, MuxLogView *log);
/* Opens a file. A recording is shown, and a script or a preset is previewed. For a chip
 * description, the chip is added to the bench. Nothing is sent. */
void mux_file_actions_open(GtkApplicationWindow *window, const char *path);
