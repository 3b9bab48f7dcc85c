/* The tree of devices in the sidebar. Each device is under the bus switch that leads to it.
 * Clicking a row selects that device. */
#pragma once

#include "model/shown-devices.h"

#include <adwaita.h>

#define MUX_TYPE_DEVICE_TREE (mux_device_tree_get_type())
G_DECLARE_FINAL_TYPE(MuxDeviceTree, mux_device_tree, MUX, DEVICE_TREE, AdwBin)

/* Creates the tree, which is a part of the widget `sidebar`. The rows do not move while the user is
 * using anything in that sidebar. `devices` must live as long as the tree. */
GtkWidget *mux_device_tree_new(MuxShownDevices *devices, GtkWidget *sidebar);
