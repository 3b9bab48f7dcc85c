/* Saving the board's picture to a file. */
#pragma once

#include "model/board-model.h"

#include <gtk/gtk.h>

/* Adds the action "export-picture", whose target is "svg" or "png". It saves the board as it is
 * shown. `model` and `messages` must outlive the window. */
void mux_export_picture_add_action(GtkApplicationWindow *window, MuxBoardModel *model,
                                   MuxMessages *messages);
