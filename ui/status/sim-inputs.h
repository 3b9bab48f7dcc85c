/* The controls for the simulated inputs of a chip, such as which cables are plugged in, or the
 * temperature. The widget is hidden if the chip has none. */
#pragma once

#include "model/device-model.h"
#include "model/sim-controls.h"

#include <gtk/gtk.h>

#define MUX_TYPE_SIM_INPUTS (mux_sim_inputs_get_type())
G_DECLARE_FINAL_TYPE(MuxSimInputs, mux_sim_inputs, MUX, SIM_INPUTS, GtkBox)

GtkWidget *mux_sim_inputs_new(MuxDeviceModel *model, MuxSimControls *controls);
