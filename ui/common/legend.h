/* Every mark with its name. Where room is short, the plainest marks lose their names first. */
#pragma once

#include <adwaita.h>

GtkWidget *mux_legend_new(void);
