/* The dialog that compares a capture's timing with the limits of its I²C speed mode and of its
 * chips. */
#pragma once

#include "formats/input/timing-report.h"

#include <adwaita.h>

/* Called when the user clicks a time, to show that moment of the capture. */
typedef void (*MuxTimeFunc)(void *data, int64_t time_ns);

void mux_timing_show(GtkWidget *parent, const MuxTiming *timing, MuxTimeFunc show_time, void *data);
