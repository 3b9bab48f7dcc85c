/* Compares two recordings on a separate thread. It does not use the bus. Call its functions on the
 * main thread.
 *
 * It emits "changed" when the files, the state or the result change, and "progress" while it works.
 */
#pragma once

#include "bench/compare.h"

#define MUX_TYPE_COMPARER (mux_comparer_get_type())
G_DECLARE_FINAL_TYPE(MuxComparer, mux_comparer, MUX, COMPARER, GObject)

typedef enum {
    MUX_COMPARER_NEEDS_FILES,
    MUX_COMPARER_RUNNING,
    MUX_COMPARER_CANCELLED,
    MUX_COMPARER_FAILED,
    MUX_COMPARER_DONE,
} MuxComparerState;

/* Returns a new comparer. `devices` (a list of MuxDevice) are used to decode the rows, unless one
 * of the files names its own chips. `choices` are the options for reading the files. The strings in
 * `choices` are not copied, so they must outlive the result, and so must `catalog`. Unref it. */
MuxComparer *mux_comparer_new(MuxCatalog *catalog, const GPtrArray *devices,
                              const MuxReadOptions *choices);

/* Each function below stops any running comparison. It then starts a new one, if both files are
 * chosen. */

void mux_comparer_set_path(MuxComparer *self, MuxSide side, const char *path);
void mux_comparer_swap_sides(MuxComparer *self);
/* Sets which kinds of difference count. Files that were already read completely are not read
 * again. */
void mux_comparer_set_flags(MuxComparer *self, MuxCompareFlags flags);
/* Reads the files again. */
void mux_comparer_restart(MuxComparer *self);

/* Stops a comparison that is running, and waits for its thread. */
void mux_comparer_cancel(MuxComparer *self);

MuxComparerState mux_comparer_get_state(MuxComparer *self);
/* Returns how much of the files has been read, from 0 to 1. */
double mux_comparer_get_progress(MuxComparer *self);

/* The results of these functions are valid until the next "changed" signal. */

/* Returns the path of the file for `side`, or NULL if it is not chosen yet. */
const char *mux_comparer_get_path(MuxComparer *self, MuxSide side);
/* Returns the comparison, or NULL unless the state is MUX_COMPARER_DONE. */
MuxComparison *mux_comparer_get_result(MuxComparer *self);
/* Returns the error, or NULL unless the state is MUX_COMPARER_FAILED. */
const GError *mux_comparer_get_error(MuxComparer *self);
/* Returns the notices from reading the two files, one on each line. The text may be empty. */
const char *mux_comparer_get_notices(MuxComparer *self);
