/* Measures the adapter's speed with the computer's clock. These functions change no line and no
 * spare pin. Each returns false only if the adapter fails. */
#pragma once

#include "ftdi/engine.h"

typedef struct {
    int64_t least_us, median_us;
} MuxRoundTrip;

/* Times how long the adapter takes to answer one reading of its pins. */
bool mux_stopwatch_time_round_trip(MuxEngine *engine, MuxRoundTrip *trip, GError **error);

/* Measures the real SCL rate for the speed setting `hz`. D0 and D1 are inputs meanwhile, so the bus
 * sees nothing. Both lines must be released. On a busy computer the result is too low. */
bool mux_stopwatch_time_clock(MuxEngine *engine, uint32_t hz, const MuxRoundTrip *trip,
                              uint32_t *measured_hz, GError **error);
