/* Implements MuxBus for an FTDI adapter. */
#pragma once

#include "ftdi/engine.h"
#include "i2c/bus.h"

/* Takes `engine`. */
MuxBus *mux_controller_new(MuxEngine *engine);
/* Returns the serial engine of `bus`, which must come from mux_controller_new. The bus owns the
 * result. */
MuxEngine *mux_controller_get_engine(MuxBus *bus);
