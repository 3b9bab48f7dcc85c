/* The bus of an FTDI adapter. */
#pragma once

#include "ftdi/engine.h"
#include "i2c/bus.h"

/* Takes `engine`. */
MuxBus *mux_controller_new(MuxEngine *engine);
/* Returns the engine of `bus`, which is from mux_controller_new. The bus owns the result. */
MuxEngine *mux_controller_get_engine(MuxBus *bus);
