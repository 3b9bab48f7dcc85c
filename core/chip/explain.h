/* A transaction in words. Pure. */
#pragma once

#include "chip/observe.h"

/* Appends to `out` what `txn` did to a chip that was at `before`, in labels:
 * "TV video: Mute → Encoder". Returns whether it wrote or made anything prohibited, which the
 * words then start with. With a NULL `out` it only finds that out, and is much faster. */
bool mux_explain(const MuxChip *chip, uint8_t address, const MuxState *before, const MuxTxn *txn,
                 GString *out);
