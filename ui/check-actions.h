/* The window's GTK actions that verify a unit, and that compare two recordings. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

void mux_check_actions_add(GtkApplicationWindow *window, MuxModels *models);
