/* The devices, each under the bus switch that leads to it. Choosing a row selects the device. */
#pragma once

#include "model/shown-devices.h"

#include <adwaita.h>

#define MUX_TYPE_DEVICE_TREE (mux_device_tree_get_type())
G_DECLARE_FINAL_TYPE(MuxDeviceTree, mux_device_tree, MUX, DEVICE_TREE, AdwBin)

/* `devices` must outlive it. Its rows stay in place while the user is using anything in `sidebar`,
 * which it is part of. */
GtkWidget *mux_device_tree_new(MuxShownDevices *devices, GtkWidget *sidebar);
