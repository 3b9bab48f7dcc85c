/* Draws a stretch of a log against time: a ruler, a lane for each device, then SCL and SDA. Its
 * cost depends on its width, and not on the number of rows. */
#pragma once

#include "log/log-pen.h"

void mux_lanes_draw(const MuxPen *pen);
