/* Checks an adapter and its wiring, step by step. */
#pragma once

#include "bench/transport.h"

/* Checks the adapter and its wiring, and returns a list of MuxCheck. This implements the member
 * `doctor` of MuxTransport; see there for details. `transport` is used to open an adapter that is
 * not an FTDI one. */
GPtrArray *mux_doctor_examine(const MuxTransport *transport, const char *adapter,
                              MuxCatalog *catalog, MuxPinsInUse pins);
