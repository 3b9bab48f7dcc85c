/* The window's actions that judge a unit: pass or fail, and the comparison of two recordings. */
#pragma once

#include "model/models.h"

#include <adwaita.h>

void mux_check_actions_add(GtkApplicationWindow *window, MuxModels *models);
