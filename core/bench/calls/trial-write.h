/* Finds out, with a write of one cell, whether a memory stores data and is the part that was named.
 */
#pragma once

#include "bench/calls/cells.h"

/* Writes `value`, which the cell does not hold yet. If the part is write-protected or smaller, it
 * fails with MUX_ERROR_MISMATCH and puts back what the write changed. `is_unchanged` becomes
 * whether the memory is known to be as it was before. */
bool mux_trial_write(MuxCellAccess *access, uint32_t cell, uint8_t value, bool *is_unchanged,
                     GError **error);
