/* Checks an adapter and its wiring, step by step. */
#pragma once

#include "bench/connector.h"

/* As MuxConnector's `doctor`. `connector` opens the adapters that are not FTDI's. */
GPtrArray *mux_doctor_examine(const MuxConnector *connector, const char *adapter,
                              MuxCatalog *catalog, MuxPinsInUse pins);
