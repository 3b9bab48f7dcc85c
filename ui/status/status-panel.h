/* The status panel. It shows the status of one device and its polling rate. On the simulator, it
 * also shows the device's simulated inputs. */
#pragma once

#include "common/device-view.h"
#include "model/readings.h"
#include "model/sim-controls.h"

/* Creates the status panel, which is a MuxDeviceView. It takes no space if the chip has no status.
 * `poller` is a MuxPoller. */
GtkWidget *mux_status_panel_new(void *poller, MuxSimControls *controls, MuxReadings *readings);
