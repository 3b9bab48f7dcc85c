/* Checks an adapter and its wiring, step by step. */
#pragma once

#include "bench/transport.h"

/* As MuxTransport's `doctor`. `transport` opens the adapters that are not FTDI's. */
GPtrArray *mux_doctor_examine(const MuxTransport *transport, const char *adapter,
                              MuxCatalog *catalog, MuxPinsInUse pins);
