/* Builds the error for a NACK. It says which address or byte was not acknowledged, and what to
 * try. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

/* Sets the error for `txn`, which got a NACK on the segment `via`. The code is MUX_ERROR_SILENT for
 * an address, and MUX_ERROR_REFUSED for a data byte. The message takes its names from `devices` (a
 * list of MuxDevice). */
void mux_nack_explain(const MuxTxn *txn, const MuxSegment *via, const GPtrArray *devices,
                      GError **error);
