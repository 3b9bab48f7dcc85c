/* Converts the condition of an `until` step into read transactions and a test of their raw bytes.
 * Exported C code needs that form, because it has no chip description. */
#pragma once

#include "board/board.h"

/* The pause between two reads of an `until` step. */
#define MUX_UNTIL_INTERVAL_US 5000U

/* A test on raw bytes. The bytes from all `reads` are joined, and ANDed with `mask`. The test
 * passes if the result equals one of `patterns`. With `is_negated`, it passes if the result equals
 * none of them. */
typedef struct {
    GPtrArray *reads; /* a list of MuxTxn: the reads, and any writes that select a page for them */
    GByteArray *mask; /* one mask byte for each byte that is read */
    GPtrArray *patterns; /* a list of uint8_t[], each as long as `mask`; at least one */
    bool is_negated;
} MuxStatusTest;

/* Returns the test for `step`, which waits for a status field or for a pin of a port expander.
 * `device` is that chip, in its state after the earlier steps. Returns NULL with an error if the
 * test would be too long. Free the result. */
MuxStatusTest *mux_status_test_new_for_until_step(const MuxSequenceStep *step,
                                                  const MuxDevice *device, GError **error);
void mux_status_test_free(MuxStatusTest *test);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxStatusTest, mux_status_test_free)
