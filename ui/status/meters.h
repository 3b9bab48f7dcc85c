/* The large cards with readings, on the page of a chip that only measures, such as a current
 * monitor. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

/* Creates the cards for the device of `model`. Returns NULL if the chip has routes, or has no
 * measurements. */
GtkWidget *mux_meters_new(MuxReadings *readings, MuxDeviceModel *model);
