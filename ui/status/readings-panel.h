/* The pinned readings, which stay in view whichever device is shown. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

/* Returns a column of the pinned readings and then `below`, which it takes. The readings take no
 * room while none is pinned. */
GtkWidget *mux_readings_panel_new(MuxReadings *readings, GtkWidget *below);
