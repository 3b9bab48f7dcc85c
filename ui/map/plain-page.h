/* The page of a chip with no description: its registers as a map, and the selected one's bits. */
#pragma once

#include "model/device-model.h"

#include <gtk/gtk.h>

GtkWidget *mux_plain_page_new(MuxDeviceModel *model, GMenuModel *device_menu);
