/* Compares the details of rows that were paired. The pairing uses only the bytes that the
 * controller sent, because every file format has those. This file compares the answers,
 * acknowledges, paths and times, wherever both recordings have them. */
#include "bench/compare/pairs.h"

#include "bench/compare/align.h"
#include "bench/compare/answers.h"

#include <string.h>

/* Two pauses differ if their difference is above both of these limits. */
#define PAUSE_TOLERANCE_NS 100e3
#define PAUSE_TOLERANCE_SHARE 0.1
#define RETRY_LOOKAHEAD 16
#define EDITS_PER_CHECK 4096

typedef struct {
    MuxRowReader *readers;
    GArray *const *steps;
    MuxCompareFlags flags;
    GArray *pairs;
    guint next[MUX_N_SIDES];
    /* for each address: true once a step to that address has differed */
    bool has_differed[UINT8_MAX + 1];
    bool channels_differed;
    /* true if the previous pair had a step from both recordings. The next member has their
     * times. */
    bool has_previous;
    int64_t previous_ns[MUX_N_SIDES];
} Pairing;

/* Returns the step of `side` that is `ahead` steps after the next one, without taking it. That step
 * must exist. */
static const MuxComparedStep *peek_step(const Pairing *pairing, MuxSide side, guint ahead)
{
    return &g_array_index(pairing->steps[side], MuxComparedStep, pairing->next[side] + ahead);
}

static const MuxComparedStep *take_step(Pairing *pairing, MuxSide side)
{
    return &g_array_index(pairing->steps[side], MuxComparedStep, pairing->next[side]++);
}

static void add_pair(Pairing *pairing, MuxJudgedPair pair)
{
    /* One log row can have several steps, one for each message. The result must still list each
     * pair of rows only once. So if the last pair has these same rows, do not add a pair, but mark
     * the last pair as different if this step differs. */
    GArray *pairs = pairing->pairs;
    MuxJudgedPair *last = pairs->len ? &g_array_index(pairs, MuxJudgedPair, pairs->len - 1) : NULL;
    if (!last || memcmp(last->rows, pair.rows, sizeof pair.rows) != 0)
        g_array_append_val(pairs, pair);
    else if (pair.use == MUX_USE_COMPARED &&
             (last->kind == MUX_PAIR_SAME || last->kind == MUX_PAIR_IGNORED))
        *last = pair;
}

static void mark_address_as_differing(Pairing *pairing, const MuxComparedStep *step)
{
    pairing->has_differed[step->address] = true;
    pairing->channels_differed |= step->role == MUX_STEP_CHANNEL;
}

static void add_unpaired_step(Pairing *pairing, MuxSide side)
{
    const MuxComparedStep *step = take_step(pairing, side);
    MuxJudgedPair pair = { .kind = MUX_PAIR_IGNORED, .use = step->use };
    pair.rows[side] = step->row + 1;
    if (step->use == MUX_USE_COMPARED) {
        pair.kind = side == MUX_SIDE_GOOD ? MUX_PAIR_ONLY_GOOD : MUX_PAIR_ONLY_BAD;
        mark_address_as_differing(pairing, step);
        pairing->has_previous = false;
    }
    add_pair(pairing, pair);
}

static void pair_next_steps_of_both_sides(Pairing *pairing, MuxPairKind kind)
{
    const MuxComparedStep *good = take_step(pairing, MUX_SIDE_GOOD);
    const MuxComparedStep *bad = take_step(pairing, MUX_SIDE_BAD);
    if (kind == MUX_PAIR_CHANGED)
        mark_address_as_differing(pairing, good);
    add_pair(pairing,
             (MuxJudgedPair){ .rows = { good->row + 1, bad->row + 1 },
                              .kind = kind,
                              .use = kind == MUX_PAIR_SAME ? good->use : MUX_USE_COMPARED });
}

static bool is_step_excluded_from_comparison(const Pairing *pairing, MuxSide side, guint ahead)
{
    return pairing->next[side] + ahead < pairing->steps[side]->len &&
           peek_step(pairing, side, ahead)->use != MUX_USE_COMPARED;
}

static void add_ignored_steps(Pairing *pairing, MuxSide side)
{
    while (is_step_excluded_from_comparison(pairing, side, 0))
        add_unpaired_step(pairing, side);
}

/* Adds the ignored steps, such as polls, of both recordings. Equal polls are put side by side, so
 * that equal recordings look equal. */
static void add_uncompared_steps_of_both_sides(Pairing *pairing)
{
    while (is_step_excluded_from_comparison(pairing, MUX_SIDE_GOOD, 0) &&
           is_step_excluded_from_comparison(pairing, MUX_SIDE_BAD, 0)) {
        const MuxComparedStep *good = peek_step(pairing, MUX_SIDE_GOOD, 0);
        const MuxComparedStep *bad = peek_step(pairing, MUX_SIDE_BAD, 0);
        const bool are_equal = good->symbol == bad->symbol && good->answer == bad->answer;
        if (good->use == MUX_USE_NOTE || (bad->use != MUX_USE_NOTE && !are_equal))
            add_unpaired_step(pairing, MUX_SIDE_GOOD);
        if (bad->use == MUX_USE_NOTE || (good->use != MUX_USE_NOTE && !are_equal))
            add_unpaired_step(pairing, MUX_SIDE_BAD);
        if (good->use != MUX_USE_NOTE && bad->use != MUX_USE_NOTE && are_equal)
            pair_next_steps_of_both_sides(pairing, MUX_PAIR_SAME);
    }
    add_ignored_steps(pairing, MUX_SIDE_GOOD);
    add_ignored_steps(pairing, MUX_SIDE_BAD);
}

/* Whether the two steps went to different bus switch channels. That is not reported if an earlier
 * pair has already reported the different channel selection. */
static bool paths_differ(Pairing *pairing, const MuxComparedStep *good, const MuxComparedStep *bad)
{
    if (pairing->channels_differed || !good->switches[0] || !bad->switches[0])
        return false;
    return !mux_segment_equal(
        &mux_row_reader_peek_without_state(&pairing->readers[MUX_SIDE_GOOD], good->row)->via,
        &mux_row_reader_peek_without_state(&pairing->readers[MUX_SIDE_BAD], bad->row)->via);
}

/* Whether the pauses before the two steps differ. It also stores these steps' times in the
 * pairing. */
static bool pauses_differ(Pairing *pairing, const MuxComparedStep *const steps[MUX_N_SIDES])
{
    double pauses[MUX_N_SIDES];
    bool is_known = pairing->has_previous;
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const MuxEntry *entry =
            mux_row_reader_peek_without_state(&pairing->readers[side], steps[side]->row);
        /* Only the first message of a row has a time. */
        const bool starts_row = !pairing->next[side] || steps[side][-1].row != steps[side]->row;
        is_known &= starts_row;
        pauses[side] = (double)entry->time_ns - (double)pairing->previous_ns[side];
    }
    const double apart = ABS(pauses[MUX_SIDE_GOOD] - pauses[MUX_SIDE_BAD]);
    const double longer = MAX(pauses[MUX_SIDE_GOOD], pauses[MUX_SIDE_BAD]);
    if (is_known || !pairing->has_previous) {
        for (MuxSide side = 0; side < MUX_N_SIDES; side++)
            pairing->previous_ns[side] =
                mux_row_reader_peek_without_state(&pairing->readers[side], steps[side]->row)
                    ->time_ns;
    }
    pairing->has_previous = true;
    return is_known && apart > PAUSE_TOLERANCE_NS && apart > PAUSE_TOLERANCE_SHARE * longer;
}

static MuxPairKind classify_step_pair(Pairing *pairing,
                                      const MuxComparedStep *const steps[MUX_N_SIDES])
{
    const MuxComparedStep *good = steps[MUX_SIDE_GOOD], *bad = steps[MUX_SIDE_BAD];
    const bool is_late = pairing->flags & MUX_COMPARE_TIMES && pauses_differ(pairing, steps);
    const bool endings_differ = good->ending != MUX_ENDING_UNKNOWN &&
                                bad->ending != MUX_ENDING_UNKNOWN && good->ending != bad->ending;
    if (good->symbol != bad->symbol || endings_differ || paths_differ(pairing, good, bad))
        return MUX_PAIR_CHANGED;
    const bool counts_measured = pairing->flags & MUX_COMPARE_MEASURED;
    const bool are_answers_equal =
        good->answer == bad->answer ||
        (!counts_measured && mux_answers_differ_only_in_measurements(pairing->readers, steps));
    if (are_answers_equal)
        return is_late ? MUX_PAIR_TIME : MUX_PAIR_SAME;
    const bool is_echo = pairing->has_differed[good->address] &&
                         mux_answers_differ_only_in_known_settings(pairing->readers, steps);
    if (is_echo)
        return is_late ? MUX_PAIR_TIME : MUX_PAIR_IGNORED;
    return MUX_PAIR_CHANGED;
}

static void add_aligned_steps(Pairing *pairing)
{
    add_uncompared_steps_of_both_sides(pairing);
    const MuxComparedStep *const steps[] = { peek_step(pairing, MUX_SIDE_GOOD, 0),
                                             peek_step(pairing, MUX_SIDE_BAD, 0) };
    const MuxComparedStep *good = steps[MUX_SIDE_GOOD], *bad = steps[MUX_SIDE_BAD];
    const bool are_answered = good->role != MUX_STEP_UNANSWERED && bad->role != MUX_STEP_UNANSWERED;
    const bool only_one_reads = (good->role == MUX_STEP_READ) != (bad->role == MUX_STEP_READ);
    if (good->symbol != bad->symbol && are_answered && only_one_reads) {
        add_unpaired_step(pairing, MUX_SIDE_GOOD);
        add_unpaired_step(pairing, MUX_SIDE_BAD);
    } else {
        pair_next_steps_of_both_sides(pairing, classify_step_pair(pairing, steps));
    }
}

/* Adds a step that only one recording has. If the other recording tried the same step and got no
 * answer, the pair reports that instead. */
static void add_step_that_other_side_lacks(Pairing *pairing, MuxSide side)
{
    add_ignored_steps(pairing, side);
    const MuxComparedStep *step = peek_step(pairing, side, 0);
    if (step->role != MUX_STEP_UNANSWERED) {
        for (guint ahead = 0; ahead < RETRY_LOOKAHEAD; ahead++) {
            if (!is_step_excluded_from_comparison(pairing, !side, ahead))
                break;
            const MuxComparedStep *other = peek_step(pairing, !side, ahead);
            if (other->use != MUX_USE_RETRY || other->address != step->address)
                continue;
            while (peek_step(pairing, !side, 0) != other)
                add_unpaired_step(pairing, !side);
            pairing->has_previous = false;
            pair_next_steps_of_both_sides(pairing, MUX_PAIR_CHANGED);
            return;
        }
    }
    add_unpaired_step(pairing, side);
}

GArray *mux_pairs_list(MuxRowReader readers[MUX_N_SIDES], GArray *const steps[MUX_N_SIDES],
                       const GByteArray *edits, MuxCompareFlags flags, GCancellable *cancellable)
{
    Pairing pairing = { .readers = readers,
                        .steps = steps,
                        .flags = flags,
                        .pairs = g_array_new(FALSE, FALSE, sizeof(MuxJudgedPair)) };
    for (guint i = 0; i < edits->len; i++) {
        if (i % EDITS_PER_CHECK == 0 && g_cancellable_is_cancelled(cancellable))
            return pairing.pairs;
        if (edits->data[i] == MUX_EDIT_DELETE)
            add_step_that_other_side_lacks(&pairing, MUX_SIDE_GOOD);
        else if (edits->data[i] == MUX_EDIT_INSERT)
            add_step_that_other_side_lacks(&pairing, MUX_SIDE_BAD);
        else
            add_aligned_steps(&pairing);
    }
    add_uncompared_steps_of_both_sides(&pairing);
    return pairing.pairs;
}
