/* The bus of an FTDI adapter. */
#pragma once

#include "bus/bus.h"
#include "ftdi/engine.h"

/* Takes `engine`. */
MuxBus *mux_controller_new(MuxEngine *engine);
