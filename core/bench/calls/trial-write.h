/* Writes one cell as a test. This shows whether a memory stores data, and whether it is as large as
 * the part that the user named. */
#pragma once

#include "bench/calls/cells.h"

/* Writes `value` to one cell as a test; the cell must hold a different value before. If the memory
 * is write-protected or too small, it fails with MUX_ERROR_MISMATCH, and restores what the write
 * changed. It sets `is_unchanged` to true if the memory surely has its old contents. */
bool mux_memory_test_write_one_cell(MuxCellAccess *access, uint32_t cell, uint8_t value,
                                    bool *is_unchanged, GError **error);
