/* A plot of one reading over time. It shows the last minute on a live bench, or the whole of a
 * file. Each pixel column covers its lowest and its highest sample, so even a spike of one sample
 * is visible. */
#pragma once

#include "model/readings.h"

#include <gtk/gtk.h>

#define MUX_TYPE_TRACE (mux_trace_get_type())
G_DECLARE_FINAL_TYPE(MuxTrace, mux_trace, MUX, TRACE, GtkWidget)

/* Returns a widget that plots one reading over time. With `has_scale`, it also shows the highest
 * and the lowest value of its axis. Its parent sets its size. */
GtkWidget *mux_reading_plot_widget_new(MuxReadings *readings, const MuxPath *path,
                                       const MuxField *field, bool has_scale);
