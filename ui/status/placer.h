/* The raw status bytes, and the steps that find a signal's position in them: pick the signal,
 * change it on the board, and confirm the bits that changed. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_PLACER (mux_placer_get_type())
G_DECLARE_FINAL_TYPE(MuxPlacer, mux_placer, MUX, PLACER, GtkBox)

/* Returns NULL if the position of every signal is documented. */
GtkWidget *mux_bit_position_finder_new(MuxDeviceModel *model);
