/* The wiring between the adapter and the board, with the doctor's verdict on each part. */
#pragma once

#include "bench/transport.h"
#include "board/voltages.h"

#include <adwaita.h>

#define MUX_TYPE_WIRING (mux_wiring_get_type())
G_DECLARE_FINAL_TYPE(MuxWiring, mux_wiring, MUX, WIRING, GtkDrawingArea)

GtkWidget *mux_wiring_new(void);
/* An array of MuxCheck; NULL while there are none. */
void mux_wiring_set_checks(MuxWiring *wiring, const GPtrArray *checks);
/* Shows the voltages that suit the adapter's `zone` at the pull-ups. */
void mux_wiring_set_voltage(MuxWiring *wiring, const MuxVoltageZone *zone);
