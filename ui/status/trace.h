/* A plot of one reading over time: its last minute on the bench, or all of it in a file. Each
 * column of pixels spans its lowest and highest sample, so a spike of one sample stays visible. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

#define MUX_TYPE_TRACE (mux_trace_get_type())
G_DECLARE_FINAL_TYPE(MuxTrace, mux_trace, MUX, TRACE, GtkWidget)

/* Returns a widget that plots one reading over time. With `has_scale`, it also shows the highest
 * and the lowest value of its axis. Its parent sets its size. */
GtkWidget *mux_reading_plot_widget_new(MuxReadings *readings, const MuxPath *path,
                                       const MuxField *field, bool has_scale);
