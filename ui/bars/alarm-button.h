/* The button in the header bar that shows the alarms of all devices. It is hidden while there are
 * none. */
#pragma once

#include "model/alarms.h"

#include <adwaita.h>

#define MUX_TYPE_ALARM_BUTTON (mux_alarm_button_get_type())
G_DECLARE_FINAL_TYPE(MuxAlarmButton, mux_alarm_button, MUX, ALARM_BUTTON, AdwBin)

/* Creates the button. `alarms` must live as long as the button. */
GtkWidget *mux_alarm_button_new(MuxAlarms *alarms);
