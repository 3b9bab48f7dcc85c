/* The Pins section of the right-hand panel: the open board's pins, or else the adapter's spare
 * pins, which are folded away at first. */
#pragma once

#include "model/pin-poller.h"
#include "model/sim-controls.h"

#include <gtk/gtk.h>

/* Returns the whole right-hand panel: `status`, which it takes, with the pins below it. The models
 * must outlive the result. */
GtkWidget *mux_pin_panel_new(GtkWidget *status, MuxConnection *connection, MuxPinPoller *poller,
                             MuxSimControls *simulator);
/* Shows or hides the pins. They are shown at first. Hide them while the window shows something that
 * is not live, such as a file. */
void mux_pin_panel_show_pins(GtkWidget *panel, bool shown);
