/* What an `until` step waits for, as reads and a test of their raw bytes, for code that has no chip
 * description. Pure. */
#pragma once

#include "board/board.h"

/* The pause between two tests. */
#define MUX_UNTIL_INTERVAL_US 5000U

/* The test passes if the bytes that `reads` give, one after the other and under `mask`, are one of
 * `patterns`. With `is_negated`, it passes if they are none of them. */
typedef struct {
    GPtrArray *reads;    /* of MuxTxn, with any page selects among them */
    GByteArray *mask;    /* a byte for each byte that is read */
    GPtrArray *patterns; /* of uint8_t[], each as long as `mask`; at least one */
    bool is_negated;
} MuxStatusTest;

/* `step` waits for a status field, or for a pin of a port expander. `device` is that chip, as the
 * steps before leave it. Returns NULL with an error if no short test serves. Free the result. */
MuxStatusTest *mux_status_test_new(const MuxSequenceStep *step, const MuxDevice *device,
                                   GError **error);
void mux_status_test_free(MuxStatusTest *test);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MuxStatusTest, mux_status_test_free)
