/* A switch for each input pin of the simulated board. It is hidden while there are none. */
#pragma once

#include "model/sim-controls.h"

#include <gtk/gtk.h>

/* `controls` must outlive the result. */
GtkWidget *mux_sim_pin_panel_new(MuxSimControls *controls);
