/* The status of one device, the rate at which it is polled, and on the simulator its inputs. */
#pragma once

#include "common/device-view.h"
#include "model/readings.h"
#include "model/sim-controls.h"

/* A MuxDeviceView, which takes no room for a chip that has no status. `poller` is a MuxPoller. */
GtkWidget *mux_status_panel_new(void *poller, MuxSimControls *controls, MuxReadings *readings);
