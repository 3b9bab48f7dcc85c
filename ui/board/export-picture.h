/* Saving the board's picture to a file. */
#pragma once

#include "model/board-model.h"

#include <gtk/gtk.h>

/* Adds the GTK action "export-picture", which saves the board's picture as it is shown. The
 * action's target is "svg" or "png". `model` and `messages` must live as long as the window. */
void mux_export_picture_add_action(GtkApplicationWindow *window, MuxBoardModel *model,
                                   MuxMessages *messages);
