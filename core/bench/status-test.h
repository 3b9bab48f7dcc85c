/* Converts the condition of an `until` step into read transactions and a test of their raw bytes.
 * Exported code needs that form, because it has no chip description. Pure. */
#pragma once

#include "board/board.h"

/* The pause between two tests. */
#define MUX_UNTIL_INTERVAL_US 5000U

/* The test joins the bytes of all `reads`, and applies `mask`. It passes if the result equals one
 * of `patterns`. With `is_negated`, it passes if the result equals none of them. */
typedef struct {
    GPtrArray *reads;    /* of MuxTxn, with any page selects among them */
    GByteArray *mask;    /* a byte for each byte that is read */
    GPtrArray *patterns; /* of uint8_t[], each as long as `mask`; at least one */
    bool is_negated;
} MuxStatusTest;

/* Returns the test for `step`, which waits for a status field or for a pin of a port expander.
 * `device` is that chip, in its state after the earlier steps. Returns NULL with an error if the
 * test would be too long. Free the result. */
MuxStatusTest *mux_status_test_new_for_until_step(const MuxSequenceStep *step,
                                                  const MuxDevice *device, GError **error);
void mux_status_test_free(MuxStatusTest *test);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxStatusTest, mux_status_test_free)
