/* A panel in which the user finds the bit position of a status signal. It shows the raw status
 * bytes. The user picks a signal, changes it on the board, and confirms the bits that changed. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

#define MUX_TYPE_PLACER (mux_placer_get_type())
G_DECLARE_FINAL_TYPE(MuxPlacer, mux_placer, MUX, PLACER, GtkBox)

/* Creates the panel. Returns NULL if the positions of all of the chip's signals are documented. */
GtkWidget *mux_bit_position_finder_new(MuxDeviceModel *model);
