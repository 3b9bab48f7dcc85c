/* Sets and reads a board's pins. Both the pin requests and sequences use these functions. */
#pragma once

#include "bench/calls/call.h"

/* Sets each MuxPinSetting of `settings`, as mux_bench_set_pins describes. */
bool mux_call_set_pins(MuxCall *call, const GArray *settings, GError **error);
/* Fails if the board file puts the pin on the adapter, but this model of adapter lacks that pin. */
bool mux_call_check_adapter_has_pin(const MuxCall *call, const MuxBoardPin *pin, GError **error);
/* Reads one of the board's pins. */
bool mux_call_read_pin(MuxCall *call, const MuxBoardPin *pin, GError **error);
