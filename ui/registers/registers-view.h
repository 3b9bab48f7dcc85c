/* The Registers view. It shows all registers of one device, and lets the user search, compare, read
 * and edit them. */
#pragma once

#include "common/device-view.h"

/* Creates the Registers view, which is a MuxDeviceView. `device_menu` may be NULL. */
GtkWidget *mux_registers_view_new(GMenuModel *device_menu);
void mux_registers_view_focus_search(MuxDeviceView *view);
/* Returns the content of the Registers view for one model. */
GtkWidget *mux_registers_page_new(MuxDeviceModel *model, GMenuModel *device_menu);
