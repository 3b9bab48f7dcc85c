/* The status signals whose positions are known. One that has just changed stands out, and keeps the
 * time of the change. Each can be pinned as a reading. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

#define MUX_TYPE_SIGNALS (mux_signals_get_type())
G_DECLARE_FINAL_TYPE(MuxSignals, mux_signals, MUX, SIGNALS, GtkBox)

GtkWidget *mux_status_signal_list_new(MuxDeviceModel *model, MuxReadings *readings);
