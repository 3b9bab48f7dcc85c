/* The result of a plan's writes for each register, and a description of it. Pure. */
#pragma once

#include "chip/state.h"
#include "i2c/txn.h"

typedef struct MuxWriteResults MuxWriteResults;

/* Returns the results of the plan for `address` in `batch`. The batch need not have run, and may
 * also hold reads and other chips' transactions. `after` is the state after what has run. The
 * result keeps no pointer to either. Free the result. */
MuxWriteResults *mux_write_results_new(const MuxState *after, uint8_t address,
                                       const GPtrArray *batch);
void mux_write_results_free(MuxWriteResults *results);

/* Fails with MUX_ERROR_MISMATCH, and names the bits, if a register reads back another value. Only
 * the bits of control fields count. `name` is the device in words: "MAX4397 at 0x4a". */
bool mux_write_results_check_read_back(const MuxWriteResults *results, const char *name,
                                       GError **error);
/* Appends a line break, `name`, and which writes the device took. Returns whether any write may
 * have reached it. */
bool mux_write_results_describe(const MuxWriteResults *results, const char *name, GString *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxWriteResults, mux_write_results_free)
