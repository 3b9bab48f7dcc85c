/* A diagram of the wiring between the adapter and the board. Each part is marked with the result of
 * its check. */
#pragma once

#include "bench/transport.h"
#include "board/voltages.h"

#include <adwaita.h>

#define MUX_TYPE_WIRING (mux_wiring_get_type())
G_DECLARE_FINAL_TYPE(MuxWiring, mux_wiring, MUX, WIRING, GtkDrawingArea)

GtkWidget *mux_wiring_new(void);
/* Shows the results in `checks` (a list of MuxCheck). Pass NULL while there are no results. */
void mux_wiring_set_checks(MuxWiring *wiring, const GPtrArray *checks);
/* Shows the suitable supply voltages beside the pull-ups. `zone` is the adapter's voltage zone. */
void mux_wiring_set_voltage(MuxWiring *wiring, const MuxVoltageZone *zone);
