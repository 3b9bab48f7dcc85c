/* A comparison has these stages. Each has its own file in this folder:
 *
 *   recording     reads both files into memory
 *   steps         converts their rows to a form that does not depend on the file format
 *   polls         finds the polls and the retries, which are normally ignored
 *   align         matches the remaining steps of the two recordings
 *   pairs         puts all steps side by side, and decides which pairs differ
 *   answers       decides whether two reads with different bytes count as a difference
 *   final-states  compares the states of the chips at the end of the recordings
 *
 * The text that describes a pair is made only when it is needed. */
#include "bench/compare.h"

#include "bench/compare/align.h"
#include "bench/compare/describe.h"
#include "bench/compare/final-states.h"
#include "bench/compare/pairs.h"
#include "log/format.h"

/* A time limit: only this many of the differing rows are examined to see which fields they write.
 * In the final states, those fields are compared even if only one recording knows their value. */
#define MAX_SEARCHED_DIFFERENCES 10000

struct MuxComparison {
    MuxRecording *recordings[MUX_N_SIDES];
    MuxRowReader readers[MUX_N_SIDES];
    MuxCompareFlags flags;
    GArray *pairs;       /* of MuxJudgedPair */
    GArray *differences; /* a list of guint: indexes in `pairs` */
    GPtrArray *final_states, *notes;
};

void mux_comparison_free(MuxComparison *comparison)
{
    if (!comparison)
        return;
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        mux_row_reader_clear(&comparison->readers[side]);
        mux_recording_unref(comparison->recordings[side]);
    }
    g_clear_pointer(&comparison->pairs, g_array_unref);
    g_clear_pointer(&comparison->final_states, g_ptr_array_unref);
    g_array_unref(comparison->differences);
    g_ptr_array_unref(comparison->notes);
    g_free(comparison);
}

static const char *get_plural_ending(size_t count)
{
    return count == 1 ? "" : "s";
}

static void add_note_on_uncompared_steps(MuxComparison *comparison,
                                         GArray *const steps[MUX_N_SIDES], MuxStepUse use,
                                         const char *noun)
{
    size_t counts[MUX_N_SIDES] = { 0 };
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        uint32_t next_row = 0; /* each row is counted once, even if it has several steps */
        for (guint i = 0; i < steps[side]->len; i++) {
            const MuxComparedStep *step = &g_array_index(steps[side], MuxComparedStep, i);
            if (step->use != use || step->row < next_row)
                continue;
            counts[side]++;
            next_row = step->row + 1;
        }
    }
    if (counts[MUX_SIDE_GOOD] || counts[MUX_SIDE_BAD])
        g_ptr_array_add(
            comparison->notes,
            g_strdup_printf(
                "%s were not compared: %zu row%s in the good recording, %zu in the bad one.", noun,
                counts[MUX_SIDE_GOOD], get_plural_ending(counts[MUX_SIDE_GOOD]),
                counts[MUX_SIDE_BAD]));
}

static void note_missing_information(MuxComparison *comparison, MuxSide side, MuxCompareFlags asked)
{
    const MuxRecording *recording = comparison->recordings[side];
    const char *name = mux_side_name(side);
    GPtrArray *notes = comparison->notes;
    if (!recording->n_rows)
        g_ptr_array_add(notes, g_strdup_printf("The %s recording has no rows.", name));
    if (recording->n_gaps)
        g_ptr_array_add(
            notes,
            g_strdup_printf(
                "The %s recording has %u gap%s. A missing transaction may have been lost in a gap.",
                name, recording->n_gaps, get_plural_ending(recording->n_gaps)));
    if (recording->lacks_acks)
        g_ptr_array_add(notes, g_strdup_printf("The %s recording lacks acknowledges, so they were "
                                               "not compared.",
                                               name));
    if (recording->lacks_times && asked & MUX_COMPARE_TIMES)
        g_ptr_array_add(notes, g_strdup_printf("The %s recording lacks times, so they were not "
                                               "compared.",
                                               name));
    if (recording->pins->len && comparison->recordings[!side]->is_capture)
        g_ptr_array_add(notes, g_strdup_printf("The %s recording is a capture, so pins were not "
                                               "compared.",
                                               mux_side_name(!side)));
}

static void note_unknown_chips(MuxComparison *comparison)
{
    g_autoptr(GString) addresses = g_string_new(NULL);
    for (unsigned address = 0; address < MUX_N_ADDRESSES; address++) {
        if (comparison->recordings[MUX_SIDE_GOOD]->has_unknown_chip[address] ||
            comparison->recordings[MUX_SIDE_BAD]->has_unknown_chip[address])
            g_string_append_printf(addresses, "%s0x%02x", addresses->len ? ", " : "", address);
    }
    if (addresses->len)
        g_ptr_array_add(comparison->notes,
                        g_strdup_printf("No chip is known at %s, so only raw bytes were compared "
                                        "there. Measured values among them count as differences.",
                                        addresses->str));
}

static GByteArray *align_steps(MuxComparison *comparison, GArray *const steps[MUX_N_SIDES],
                               GCancellable *cancellable)
{
    MuxSymbols lists[MUX_N_SIDES];
    g_autofree uint64_t *symbols =
        g_new(uint64_t, (size_t)steps[MUX_SIDE_GOOD]->len + steps[MUX_SIDE_BAD]->len + 1);
    size_t n_symbols = 0;
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const size_t first = n_symbols;
        for (guint i = 0; i < steps[side]->len; i++) {
            const MuxComparedStep *step = &g_array_index(steps[side], MuxComparedStep, i);
            if (step->use == MUX_USE_COMPARED)
                symbols[n_symbols++] = step->symbol;
        }
        lists[side] = (MuxSymbols){ .symbols = symbols + first, .count = n_symbols - first };
    }
    bool is_fewest = false;
    GByteArray *edits =
        mux_align(lists[MUX_SIDE_GOOD], lists[MUX_SIDE_BAD], &is_fewest, cancellable);
    if (!is_fewest)
        g_ptr_array_add(
            comparison->notes,
            g_strdup("The recordings differ so much that their rows could only be matched roughly. "
                     "The real number of differences may be smaller."));
    return edits;
}

static void list_differences(MuxComparison *comparison, const MuxPollFindings *polls)
{
    g_autoptr(GArray) searched = g_array_new(FALSE, FALSE, sizeof(MuxPair));
    for (guint i = 0; i < comparison->pairs->len; i++) {
        const MuxPair pair = mux_comparison_get_pair(comparison, i);
        if (pair.kind == MUX_PAIR_SAME || pair.kind == MUX_PAIR_IGNORED)
            continue;
        g_array_append_val(comparison->differences, i);
        if (searched->len < MAX_SEARCHED_DIFFERENCES)
            g_array_append_val(searched, pair);
    }
    comparison->final_states =
        mux_final_states_compare(&(MuxFinalStatesRequest){ .readers = comparison->readers,
                                                           .flags = comparison->flags,
                                                           .polls = polls,
                                                           .differences = searched });
}

static MuxComparison *compare_recordings(MuxRecording *const recordings[MUX_N_SIDES],
                                         MuxCompareFlags flags, GCancellable *cancellable,
                                         GError **error)
{
    const MuxRecording *good = recordings[MUX_SIDE_GOOD], *bad = recordings[MUX_SIDE_BAD];
    g_autoptr(MuxComparison) comparison = g_new0(MuxComparison, 1);
    comparison->flags = good->lacks_times || bad->lacks_times ? flags & ~MUX_COMPARE_TIMES : flags;
    comparison->differences = g_array_new(FALSE, FALSE, sizeof(guint));
    comparison->notes = g_ptr_array_new_with_free_func(g_free);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        comparison->recordings[side] = mux_recording_ref(recordings[side]);
        comparison->readers[side].recording = recordings[side];
    }
    g_autoptr(GArray) good_steps = mux_steps_list(recordings, MUX_SIDE_GOOD, cancellable);
    g_autoptr(GArray) bad_steps = mux_steps_list(recordings, MUX_SIDE_BAD, cancellable);
    GArray *const steps[] = { good_steps, bad_steps };
    const MuxPollFindings polls =
        mux_steps_mark_polls_and_retries(steps, !good->is_capture && !bad->is_capture, flags);
    add_note_on_uncompared_steps(comparison, steps, MUX_USE_POLL, "Polls and repeated reads");
    add_note_on_uncompared_steps(comparison, steps, MUX_USE_RETRY, "Retries");
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        note_missing_information(comparison, side, flags);
    note_unknown_chips(comparison);

    g_autoptr(GByteArray) edits = align_steps(comparison, steps, cancellable);
    if (!g_cancellable_is_cancelled(cancellable))
        comparison->pairs =
            mux_pairs_list(comparison->readers, steps, edits, comparison->flags, cancellable);
    const bool is_cancelled = g_cancellable_set_error_if_cancelled(cancellable, error);
    if (!is_cancelled)
        list_differences(comparison, &polls);
    g_array_unref(polls.last_answers);
    return is_cancelled ? NULL : g_steal_pointer(&comparison);
}

MuxComparison *mux_compare_files(const MuxCompareRequest *request, GError **error)
{
    g_return_val_if_fail(request && request->paths[MUX_SIDE_GOOD] && request->paths[MUX_SIDE_BAD],
                         NULL);
    MuxRecording *recordings[MUX_N_SIDES];
    if (!mux_recordings_read(request, recordings, error))
        return NULL;
    MuxComparison *comparison =
        compare_recordings(recordings, request->flags, request->options.cancellable, error);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        mux_recording_unref(recordings[side]);
    return comparison;
}

MuxComparison *mux_compare_again(const MuxComparison *earlier, MuxCompareFlags flags,
                                 GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(earlier, NULL);
    return compare_recordings(earlier->recordings, flags, cancellable, error);
}

bool mux_comparison_differs(const MuxComparison *comparison)
{
    return comparison->differences->len || comparison->final_states->len;
}

char *mux_comparison_summarize(const MuxComparison *comparison)
{
    const guint in_traffic = comparison->differences->len,
                in_states = comparison->final_states->len;
    if (in_traffic && in_states)
        return g_strdup_printf("%u difference%s in the traffic, and %u in the final states.",
                               in_traffic, get_plural_ending(in_traffic), in_states);
    if (in_traffic)
        return g_strdup_printf("%u difference%s in the traffic, and none in the final states.",
                               in_traffic, get_plural_ending(in_traffic));
    if (in_states)
        return g_strdup_printf("No differences in the traffic, but %u in the final states.",
                               in_states);
    return g_strdup("No differences.");
}

const GPtrArray *mux_comparison_get_notes(const MuxComparison *comparison)
{
    return comparison->notes;
}

const GPtrArray *mux_comparison_get_final_states(const MuxComparison *comparison)
{
    return comparison->final_states;
}

size_t mux_comparison_count_pairs(const MuxComparison *comparison)
{
    return comparison->pairs->len;
}

MuxPair mux_comparison_get_pair(const MuxComparison *comparison, size_t index)
{
    g_return_val_if_fail(index < comparison->pairs->len, (MuxPair){ .kind = MUX_PAIR_IGNORED });
    const MuxJudgedPair *pair = &g_array_index(comparison->pairs, MuxJudgedPair, index);
    return (MuxPair){ .kind = pair->kind,
                      .rows = { pair->rows[MUX_SIDE_GOOD], pair->rows[MUX_SIDE_BAD] } };
}

size_t mux_comparison_count_differences(const MuxComparison *comparison)
{
    return comparison->differences->len;
}

size_t mux_comparison_get_pair_index_of_difference(const MuxComparison *comparison, size_t n)
{
    g_return_val_if_fail(n < comparison->differences->len, 0);
    return g_array_index(comparison->differences, guint, n);
}

const MuxEntry *mux_comparison_get_entry_of_pair(MuxComparison *comparison, size_t index,
                                                 MuxSide side)
{
    const uint32_t row = mux_comparison_get_pair(comparison, index).rows[side];
    return row ? mux_row_reader_peek(&comparison->readers[side], row - 1) : NULL;
}

/* Appends how long each recording paused before the pair at `index`. The pause is measured from the
 * last pair that was compared, so polls in between do not shorten it. */
static void describe_pauses(MuxComparison *comparison, size_t index, GString *out)
{
    size_t earlier = index - 1;
    while (earlier > 0 &&
           g_array_index(comparison->pairs, MuxJudgedPair, earlier).use != MUX_USE_COMPARED)
        earlier--;
    g_string_append(out, "Time since the transaction before: ");
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        const int64_t start_ns =
            mux_comparison_get_entry_of_pair(comparison, earlier, side)->time_ns;
        g_autoptr(GString) gap = g_string_new(NULL);
        mux_format_gap(
            mux_comparison_get_entry_of_pair(comparison, index, side)->time_ns - start_ns, gap);
        g_string_append_printf(out, "%s in %s%s", gap->str + (gap->str[0] == '+'),
                               mux_side_name(side), side == MUX_SIDE_GOOD ? ", " : "; then ");
    }
    mux_describe_row(mux_comparison_get_entry_of_pair(comparison, index, MUX_SIDE_BAD), out);
}

char *mux_comparison_describe_pair(MuxComparison *comparison, size_t index)
{
    static const char *const reasons[] = {
        [MUX_USE_COMPARED] = "This read differs because an earlier write differed",
        [MUX_USE_NOTE] = "Not traffic",
        [MUX_USE_POLL] = "Poll",
        [MUX_USE_RETRY] = "Retry"
    };
    g_return_val_if_fail(index < comparison->pairs->len, NULL);
    const MuxJudgedPair *pair = &g_array_index(comparison->pairs, MuxJudgedPair, index);
    GString *text = g_string_new(NULL);
    if (pair->kind == MUX_PAIR_IGNORED) {
        g_string_append(text, reasons[pair->use]);
    } else if (pair->kind == MUX_PAIR_TIME) {
        describe_pauses(comparison, index, text);
    } else if (pair->kind == MUX_PAIR_CHANGED) {
        const MuxEntry *const entries[] = {
            mux_comparison_get_entry_of_pair(comparison, index, MUX_SIDE_GOOD),
            mux_comparison_get_entry_of_pair(comparison, index, MUX_SIDE_BAD)
        };
        mux_describe_change(entries, comparison->flags, text);
    } else if (pair->kind != MUX_PAIR_SAME) {
        const MuxSide side = pair->kind == MUX_PAIR_ONLY_GOOD ? MUX_SIDE_GOOD : MUX_SIDE_BAD;
        g_string_append_printf(text, "Only in %s: ", mux_side_name(side));
        mux_describe_row(mux_comparison_get_entry_of_pair(comparison, index, side), text);
    }
    return g_string_free(text, FALSE);
}

const char *mux_pair_kind_name(MuxPairKind kind)
{
    static const char *const names[] = {
        [MUX_PAIR_SAME] = "same",         [MUX_PAIR_IGNORED] = "ignored",
        [MUX_PAIR_CHANGED] = "changed",   [MUX_PAIR_ONLY_GOOD] = "only_good",
        [MUX_PAIR_ONLY_BAD] = "only_bad", [MUX_PAIR_TIME] = "time",
    };
    return names[kind];
}
