/* Describes what each operation of a sequence would do. */
#pragma once

#include "bench/boards.h"

typedef struct {
    size_t step; /* the index of the row's step in the sequence */
    /* the operation as text: a write in i2ctransfer's syntax, a pin and its level, or a pause */
    char *wire;
    char *meaning; /* what the step does, with the names from the board file; may be empty */
} MuxSequenceRow;

/* Returns one MuxSequenceRow for each MuxOperation in `operations`. `devices` have the states from
 * before the first operation. Unref the result. */
GArray *mux_sequence_preview(const GPtrArray *operations, const MuxBoard *board,
                             const GPtrArray *devices);
