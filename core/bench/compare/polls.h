/* Finds the polls and the retries among the steps of two recordings. A capture does not mark its
 * polls, so a read that is a poll in one recording counts as a poll in both. */
#pragma once

#include "bench/compare/steps.h"

/* The rows of the last poll in each recording, for a chip with no description that gave different
 * answers. */
typedef struct {
    uint32_t rows[MUX_N_SIDES];
} MuxLastAnswers;

typedef struct {
    /* An array of MuxLastAnswers, sorted by the row in the good recording. Unref it. */
    GArray *last_answers;
    /* For each address: true if a bus switch is there, and its last write in either recording only
     * selected a channel for a poll. */
    bool is_left_by_poll[MUX_N_ADDRESSES];
} MuxPollFindings;

/* Marks the polls and the retries among the steps (a list of MuxComparedStep) as ignored, unless
 * `flags` asks to compare them. `has_marks` is true if both recordings already say which rows are
 * polls. */
MuxPollFindings mux_steps_mark_polls_and_retries(GArray *const steps[MUX_N_SIDES], bool has_marks,
                                                 MuxCompareFlags flags);
