/* The button that pins a status field. A pinned field stays in view as a reading, whichever device
 * is selected. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

#define MUX_TYPE_KEEP_BUTTON (mux_keep_button_get_type())
G_DECLARE_FINAL_TYPE(MuxKeepButton, mux_keep_button, MUX, KEEP_BUTTON, GtkToggleButton)

/* Creates the button for `field`. `title` is the field's name for screen readers. The button keeps
 * a reference to `device`. */
GtkWidget *mux_pin_reading_button_new(MuxReadings *readings, MuxDevice *device,
                                      const MuxField *field, const char *title);
