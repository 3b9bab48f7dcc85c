/* What a sequence would do, line by line. Pure. */
#pragma once

#include "bench/boards.h"

typedef struct {
    size_t step;   /* the index of the row's step in the sequence */
    char *wire;    /* a write in i2ctransfer's syntax, a pin and its level, or a pause */
    char *meaning; /* what the step does, with the names from the board file; may be empty */
} MuxSequenceRow;

/* Returns the rows (of MuxSequenceRow) for `operations` (of MuxOperation), in order. `devices` are
 * as they are before the first. Unref the result. */
GArray *mux_sequence_preview(const GPtrArray *operations, const MuxBoard *board,
                             const GPtrArray *devices);
