/* Implements MuxSimulator. The functions change the file that holds the simulated board. */
#pragma once

#include "bench/simulator.h"

/* Returns the controls of the simulated board. `catalog` must live as long as the result. Free
 * it. */
MuxSimulator *mux_sim_open_controls(MuxCatalog *catalog);
