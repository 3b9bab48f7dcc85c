/* The large readings on the page of a chip that only measures. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

/* Returns NULL if the chip has routes, or measures nothing. */
GtkWidget *mux_meters_new(MuxReadings *readings, MuxDeviceModel *model);
