/* Times the adapter against the host's clock. Nothing here moves a line or a spare pin.
 * Each function returns false only if the adapter fails. */
#pragma once

#include "ftdi/engine.h"

typedef struct {
    int64_t least_us, median_us;
} MuxRoundTrip;

/* Times how long the adapter takes to answer one reading of its pins. */
bool mux_stopwatch_time_round_trip(MuxEngine *engine, MuxRoundTrip *trip, GError **error);

/* Measures the rate of the engine's clock at the speed `hz`, with D0 and D1 as inputs. Both lines
 * must be released. A busy host makes the result too low. */
bool mux_stopwatch_time_clock(MuxEngine *engine, uint32_t hz, const MuxRoundTrip *trip,
                              uint32_t *measured_hz, GError **error);
