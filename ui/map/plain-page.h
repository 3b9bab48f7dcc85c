/* The page for a chip with no description. It shows the registers as a hex map, and the bits of the
 * selected register. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

GtkWidget *mux_plain_page_new(MuxDeviceModel *model, GMenuModel *device_menu);
