/* A panel with an on/off switch for each input pin of the simulated board. It is hidden if there
 * are no such pins. */
#pragma once

#include "model/sim-controls.h"

#include <gtk/gtk.h>

/* Creates the panel. `controls` must live as long as the panel. */
GtkWidget *mux_sim_pin_panel_new(MuxSimControls *controls);
