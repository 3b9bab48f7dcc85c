/* Works out, for each register, whether a plan's write succeeded, and describes that to the
 * user. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

typedef struct MuxWriteResults MuxWriteResults;

/* Returns the results of the writes to `address` in `batch`. The batch may be unsent or partly
 * sent, and may also have reads and other chips' transactions. `after` is the chip's state after
 * the part that was sent. The result keeps no pointer to the arguments. Free the result. */
MuxWriteResults *mux_write_results_new(const MuxState *after, uint8_t address,
                                       const GPtrArray *batch);
void mux_write_results_free(MuxWriteResults *results);

/* Fails with MUX_ERROR_MISMATCH if a register was read back with another value than was written.
 * The error names the bits; only bits of control fields count. `name` is the device's name for the
 * message, such as "MAX4397 at 0x4a". */
bool mux_write_results_check_read_back(const MuxWriteResults *results, const char *name,
                                       GError **error);
/* Appends a new line to `text`, with `name` and the writes that the device accepted. Returns
 * whether any write may have reached the device. */
bool mux_write_results_describe(const MuxWriteResults *results, const char *name, GString *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxWriteResults, mux_write_results_free)
