/* The window's GTK actions for the board: its file, its pins and its sequences. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

void mux_board_actions_add(GtkApplicationWindow *window, MuxModels *models);
/* Opens the board file at `path`, and closes any preview or recording. */
void mux_board_actions_open(GtkApplicationWindow *window, const char *path);
/* Returns a menu of the recent boards, which stays up to date. The window owns it. */
GMenuModel *mux_board_actions_get_recent(GtkApplicationWindow *window);
