/* The inputs of a simulated chip: for example which cables are plugged in, the video formats, and
 * the temperature. It is hidden while there are none. */
#pragma once

#include "model/device-model.h"
#include "model/sim-controls.h"

#include <gtk/gtk.h>

#define MUX_TYPE_SIM_INPUTS (mux_sim_inputs_get_type())
G_DECLARE_FINAL_TYPE(MuxSimInputs, mux_sim_inputs, MUX, SIM_INPUTS, GtkBox)

GtkWidget *mux_sim_inputs_new(MuxDeviceModel *model, MuxSimControls *controls);
