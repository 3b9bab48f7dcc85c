/* The Pins section of the right-hand panel. It shows the pins of the open board. With no board
 * file, it shows the adapter's spare pins, and is folded at first. */
#pragma once

#include "model/pin-poller.h"
#include "model/sim-controls.h"

#include <gtk/gtk.h>

/* Returns the whole right-hand panel, with the widget `status` at the top and the pins below it.
 * The models must live as long as the panel. */
GtkWidget *mux_pin_panel_new(GtkWidget *status, MuxConnection *connection, MuxPinPoller *poller,
                             MuxSimControls *simulator);
/* Shows or hides the pins. They are shown at first. Hide them while the window shows something that
 * is not live, such as a file. */
void mux_pin_panel_show_pins(GtkWidget *panel, bool shown);
