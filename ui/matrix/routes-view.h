/* The Routes view: the matrix, the settings and the live bytes of one device. */
#pragma once

#include "common/device-view.h"
#include "model/readings.h"

/* Returns the Routes view, which is a MuxDeviceView. `device_menu` may be NULL. For a chip with no
 * routes and no settings, the view shows its registers instead. */
GtkWidget *mux_routes_view_new(GMenuModel *device_menu, MuxReadings *readings);
void mux_routes_view_focus_matrix(MuxDeviceView *view);
void mux_routes_view_focus_bytes(MuxDeviceView *view);
