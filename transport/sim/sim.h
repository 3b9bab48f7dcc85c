/* Implements MuxBus for the simulator: a board of chips that behave as their descriptions say. */
#pragma once

#include "chip/catalog.h"
#include "i2c/bus.h"

#define MUX_SIM_LABEL "Simulator"

/* Opens the simulator. All of a user's programs share one simulated board, which is stored in the
 * state folder. `catalog` must live as long as the bus. Free the result. */
MuxBus *mux_sim_open(MuxCatalog *catalog, GError **error);
