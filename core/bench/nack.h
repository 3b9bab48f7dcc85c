/* Explains a NACK to the user: which address or byte was not acknowledged, and what to try.
 * Pure. */
#pragma once

#include "board/device.h"
#include "i2c/txn.h"

/* Sets MUX_ERROR_SILENT or MUX_ERROR_REFUSED for `txn`, which ran on `via` and has a NACK.
 * `devices` (of MuxDevice) give the names. */
void mux_nack_explain(const MuxTxn *txn, const MuxSegment *via, const GPtrArray *devices,
                      GError **error);
