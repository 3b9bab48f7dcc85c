/* The pinned readings, which stay in view whichever device is shown. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

/* Returns a column with the pinned readings at the top, and the widget `below` under them. The
 * readings take no space while none is pinned. */
GtkWidget *mux_readings_panel_new(MuxReadings *readings, GtkWidget *below);
