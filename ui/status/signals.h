/* The list of a chip's status signals whose bit positions are known. A signal that has just changed
 * is highlighted, and shows the time of the change. The user can pin each signal as a reading. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

#define MUX_TYPE_SIGNALS (mux_signals_get_type())
G_DECLARE_FINAL_TYPE(MuxSignals, mux_signals, MUX, SIGNALS, GtkBox)

GtkWidget *mux_status_signal_list_new(MuxDeviceModel *model, MuxReadings *readings);
