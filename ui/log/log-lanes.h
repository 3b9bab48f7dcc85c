/* Draws a time range of a log: a ruler, a lane for each device, and the SCL and SDA waveforms. The
 * drawing time depends on the width in pixels, and not on the number of rows. */
#pragma once

#include "log/log-pen.h"

void mux_lanes_draw(const MuxPen *pen);
