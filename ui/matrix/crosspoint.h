/* One crosspoint of a chip, as a button. */
#pragma once

#include "matrix/cell.h"
#include "matrix/output.h"

#include <gtk/gtk.h>

#define MUX_TYPE_CROSSPOINT_BUTTON (mux_crosspoint_button_get_type())
G_DECLARE_FINAL_TYPE(MuxCrosspointButton, mux_crosspoint_button, MUX, CROSSPOINT_BUTTON, MuxCell)

GtkWidget *mux_crosspoint_button_new(MuxDeviceModel *model, const MuxCrosspoint *crosspoint);
/* Updates the button from the device's state. `output` is the output widget of the same row, and
 * must have been updated first. */
void mux_crosspoint_button_update(MuxCrosspointButton *button, MuxOutput *output);
