/* Describes a difference between rows. Each function with `out` appends one line to `out`. */
#pragma once

#include "bench/compare.h"

/* Returns "good" or "bad". */
const char *mux_side_name(MuxSide side);
/* Appends the row's device and its decoded meaning. If no chip is known for the row, it appends the
 * bytes. */
void mux_describe_row(const MuxEntry *entry, GString *out);
/* Appends how two aligned rows differ. Measured values are named only if `flags` includes them. */
void mux_describe_change(const MuxEntry *const entries[MUX_N_SIDES], MuxCompareFlags flags,
                         GString *out);
/* The label of the field's value in `state`, or "unknown". Free the result. */
char *mux_describe_value(const MuxState *state, const MuxField *field, GHashTable *labels);
