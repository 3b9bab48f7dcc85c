/* The dialog that compares a capture's times with the limits of its mode and of its chips. */
#pragma once

#include "formats/input/timing-report.h"

#include <adwaita.h>

/* The user wants to see this moment. */
typedef void (*MuxTimeFunc)(void *data, int64_t time_ns);

void mux_timing_show(GtkWidget *parent, const MuxTiming *timing, MuxTimeFunc show_time, void *data);
