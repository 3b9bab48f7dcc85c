/* The Routes view: the matrix, the settings and the live bytes of one device. */
#pragma once

#include "common/device-view.h"
#include "model/readings.h"

/* A MuxDeviceView. `device_menu` may be NULL. A chip that has nothing to route or to set is shown
 * as its registers. */
GtkWidget *mux_routes_view_new(GMenuModel *device_menu, MuxReadings *readings);
void mux_routes_view_focus_matrix(MuxDeviceView *view);
void mux_routes_view_focus_bytes(MuxDeviceView *view);
