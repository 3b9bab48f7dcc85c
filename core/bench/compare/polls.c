/* Finds the polls in a recording, so that a comparison can ignore them. A poll is a read that a
 * program repeats again and again. A read counts as a repeat if the same read came earlier, with no
 * write in between, and with the same answer. For a status register the answer may differ. Once a
 * read has been repeated POLL_RUN times, it counts as a poll in both recordings. From each run of
 * repeats, only the first read with the final answer is compared. Writes that select a channel or a
 * page only for a poll are ignored too. */
#include "bench/compare/polls.h"

#define POLL_RUN 3

/* A summary of one kind of read in both recordings. Two reads are of the same kind if they have the
 * same address and registers. */
typedef struct {
    uint64_t key;
    bool is_poll, reads_status;
} ReadRequest;

/* All reads in one recording that ask for the same register of the same chip, with the same bus
 * switch channels on. */
typedef struct {
    uint64_t key;
    MuxComparedStep *last;
    /* In a run of repeated reads, only one read is compared. This is that read, for the latest
     * run. */
    MuxComparedStep *compared;
    guint n_writes_before; /* the number of writes in the recording before `last` */
    guint length;          /* the number of reads in that run */
} RepeatedReads;

/* Returns a hash table for structs whose first member is a 64-bit key. */
static GHashTable *new_hash_table_with_int64_keys(void)
{
    return g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
}

static void *lookup_or_insert_zeroed(GHashTable *table, uint64_t key, size_t size)
{
    uint64_t *item = g_hash_table_lookup(table, &key);
    if (!item) {
        item = g_malloc0(size);
        *item = key;
        g_hash_table_add(table, item);
    }
    return item;
}

static RepeatedReads *find_or_add_repeated_reads(GHashTable *table, const MuxComparedStep *step)
{
    return lookup_or_insert_zeroed(table, mux_hash_mix(step->request, step->selection),
                                   sizeof(RepeatedReads));
}

static void classify_read_requests(const GArray *steps, bool has_marks, GHashTable *requests)
{
    for (guint i = 0; i < steps->len; i++) {
        const MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        if (step->role != MUX_STEP_READ)
            continue;
        ReadRequest *request = lookup_or_insert_zeroed(requests, step->request, sizeof *request);
        request->reads_status |= step->reads_status;
        request->is_poll |= step->is_marked_poll && !has_marks;
    }
}

/* Groups the reads that ask for the same thing. Returns a table of RepeatedReads. Unref it. */
static GHashTable *find_series_of_repeated_reads(GArray *steps, bool has_marks,
                                                 GHashTable *requests)
{
    GHashTable *table = new_hash_table_with_int64_keys();
    guint n_writes = 0;
    for (guint i = 0; i < steps->len; i++) {
        MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        if (has_marks && step->is_marked_poll) {
            step->use = step->role == MUX_STEP_NOTE ? MUX_USE_NOTE : MUX_USE_POLL;
            continue;
        }
        n_writes += step->role == MUX_STEP_WRITE || step->role == MUX_STEP_PIN;
        if (step->role != MUX_STEP_READ)
            continue;
        ReadRequest *request = g_hash_table_lookup(requests, &step->request);
        RepeatedReads *series = find_or_add_repeated_reads(table, step);
        const bool is_repeat = series->last && series->n_writes_before == n_writes &&
                               (request->reads_status || series->last->answer == step->answer);
        if (is_repeat && series->last->answer == step->answer) {
            step->use = MUX_USE_POLL;
        } else {
            if (is_repeat)
                series->compared->use = MUX_USE_POLL;
            series->compared = step;
        }
        series->length = is_repeat ? series->length + 1 : 1;
        series->last = step;
        series->n_writes_before = n_writes;
        request->is_poll |= series->length >= POLL_RUN;
    }
    return table;
}

static void mark_polled_requests(GArray *steps, GHashTable *requests)
{
    for (guint i = 0; i < steps->len; i++) {
        MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        const ReadRequest *request =
            step->role == MUX_STEP_READ ? g_hash_table_lookup(requests, &step->request) : NULL;
        if (request && request->is_poll)
            step->use = MUX_USE_POLL;
    }
}

/* Marks a repeated read for comparison if its answer differs from the previous one. Otherwise a
 * changed measurement would be missed, because measurements are mostly read by polls, and polls are
 * normally ignored. */
static void mark_changed_measurements_as_compared(GArray *steps)
{
    g_autoptr(GHashTable) table = new_hash_table_with_int64_keys();
    for (guint i = 0; i < steps->len; i++) {
        MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        if (step->role != MUX_STEP_READ || !step->reads_measured)
            continue;
        RepeatedReads *series = find_or_add_repeated_reads(table, step);
        const bool is_new = !series->last || series->last->answer != step->answer;
        step->use = is_new ? MUX_USE_COMPARED : MUX_USE_POLL;
        series->last = step;
    }
}

static bool step_selects_page_or_channel(const MuxComparedStep *step)
{
    return step->role == MUX_STEP_PAGE || step->role == MUX_STEP_CHANNEL;
}

/* Whether the step `target` depends on `step`. `step` selects a channel, a page or a register
 * number. */
static bool is_step_needed_to_reach_target(const MuxComparedStep *step,
                                           const MuxComparedStep *target)
{
    if (step->role != MUX_STEP_CHANNEL)
        return step->address == target->address;
    for (size_t i = 0; i < MUX_MAX_DEPTH; i++) {
        if (target->switches[i] == step->address)
            return true;
    }
    return false;
}

/* A poll may be preceded by writes that select a channel, a page or a register. This marks those
 * writes as part of the poll, so that they are not compared either. */
static void mark_selection_writes_as_part_of_poll(GArray *steps, bool has_marks)
{
    const MuxComparedStep *poll = NULL, *later = NULL;
    for (guint i = steps->len; i-- > 0;) {
        MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        if (step->role == MUX_STEP_NOTE)
            continue;
        const bool is_replaced =
            later && later->role == step->role && later->address == step->address;
        if (!step_selects_page_or_channel(step) && step->role != MUX_STEP_POINTER)
            poll = step->use == MUX_USE_POLL ? step : NULL;
        else if (poll && !is_replaced && is_step_needed_to_reach_target(step, poll) &&
                 !(has_marks && poll->is_marked_poll))
            step->use = MUX_USE_POLL;
        else
            poll = NULL;
        later = step;
    }
}

/* The writes to one address that select a channel or a page. */
typedef struct {
    /* the hash of the last channel or page selection that takes part in the comparison */
    uint64_t compared;
    /* the last write that selected a channel or a page, if only a poll needed it; or NULL */
    MuxComparedStep *for_poll;
} SelectionWrites;

static void mark_channel_write_as_compared_if_new(SelectionWrites *selections)
{
    MuxComparedStep *step = g_steal_pointer(&selections->for_poll);
    if (!step || step->symbol == selections->compared)
        return;
    step->use = MUX_USE_COMPARED;
    selections->compared = step->symbol;
}

static void include_selections_that_compared_steps_need(GArray *steps, MuxPollFindings *findings)
{
    SelectionWrites all[MUX_N_ADDRESSES] = { { .for_poll = NULL } };
    for (guint i = 0; i < steps->len; i++) {
        MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        if (step->role == MUX_STEP_NOTE || step->role == MUX_STEP_PIN)
            continue;
        SelectionWrites *own = &all[step->address];
        const bool undoes_poll = own->for_poll && step->symbol == own->compared;
        if (step_selects_page_or_channel(step) && (step->use == MUX_USE_POLL || undoes_poll)) {
            step->use = MUX_USE_POLL;
            own->for_poll = undoes_poll ? NULL : step;
        }
        if (step->use != MUX_USE_COMPARED)
            continue;
        for (size_t k = 0; k < MUX_MAX_DEPTH && step->switches[k]; k++)
            mark_channel_write_as_compared_if_new(&all[step->switches[k]]);
        if (step_selects_page_or_channel(step))
            *own = (SelectionWrites){ .compared = step->symbol };
        else
            mark_channel_write_as_compared_if_new(own);
    }
    for (size_t address = 0; address < MUX_N_ADDRESSES; address++)
        findings->is_left_by_poll[address] |= all[address].for_poll != NULL;
}

/* Marks the retries: each step that got no answer, if its address is tried again later. */
static void mark_retries(GArray *steps)
{
    bool is_tried_later[MUX_N_ADDRESSES] = { false };
    for (guint i = steps->len; i-- > 0;) {
        MuxComparedStep *step = &g_array_index(steps, MuxComparedStep, i);
        if (step->role == MUX_STEP_NOTE || step->role == MUX_STEP_PIN)
            continue;
        const bool is_unanswered = step->role == MUX_STEP_UNANSWERED;
        if (is_unanswered && step->use == MUX_USE_COMPARED && is_tried_later[step->address])
            step->use = MUX_USE_RETRY;
        is_tried_later[step->address] |= !is_unanswered || step->use == MUX_USE_COMPARED;
    }
}

static int compare_last_answers(const void *a, const void *b)
{
    const MuxLastAnswers *x = a, *y = b;
    return x->rows[MUX_SIDE_GOOD] > y->rows[MUX_SIDE_GOOD] ? 1 : -1;
}

/* For each polled chip with no description, checks whether its last poll got different answers in
 * the two recordings. If so, it lists the two rows. For a chip with a description that is not
 * needed, because its final state is compared. */
static void list_last_answers(GHashTable *const series[MUX_N_SIDES], GArray *last_answers)
{
    GHashTableIter iter;
    void *item = NULL;
    g_hash_table_iter_init(&iter, series[MUX_SIDE_GOOD]);
    while (g_hash_table_iter_next(&iter, &item, NULL)) {
        const RepeatedReads *good = item, *bad = g_hash_table_lookup(series[MUX_SIDE_BAD], item);
        if (!bad || good->last->has_chip || good->compared->use != MUX_USE_POLL)
            continue;
        const MuxLastAnswers answers = { .rows = { good->last->row, bad->last->row } };
        if (good->last->answer != bad->last->answer)
            g_array_append_val(last_answers, answers);
    }
    g_array_sort(last_answers, compare_last_answers);
}

static void mark_polls(GArray *const steps[MUX_N_SIDES], bool has_marks, MuxCompareFlags flags,
                       MuxPollFindings *findings)
{
    g_autoptr(GHashTable) requests = new_hash_table_with_int64_keys();
    GHashTable *series[MUX_N_SIDES];
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        classify_read_requests(steps[side], has_marks, requests);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        series[side] = find_series_of_repeated_reads(steps[side], has_marks, requests);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++) {
        mark_polled_requests(steps[side], requests);
        if (flags & MUX_COMPARE_MEASURED)
            mark_changed_measurements_as_compared(steps[side]);
        mark_selection_writes_as_part_of_poll(steps[side], has_marks);
        include_selections_that_compared_steps_need(steps[side], findings);
    }
    list_last_answers(series, findings->last_answers);
    for (MuxSide side = 0; side < MUX_N_SIDES; side++)
        g_hash_table_unref(series[side]);
}

MuxPollFindings mux_steps_mark_polls_and_retries(GArray *const steps[MUX_N_SIDES], bool has_marks,
                                                 MuxCompareFlags flags)
{
    MuxPollFindings findings = { .last_answers =
                                     g_array_new(FALSE, FALSE, sizeof(MuxLastAnswers)) };
    if (!(flags & MUX_COMPARE_POLLS))
        mark_polls(steps, has_marks, flags, &findings);
    if (!(flags & MUX_COMPARE_RETRIES)) {
        for (MuxSide side = 0; side < MUX_N_SIDES; side++)
            mark_retries(steps[side]);
    }
    return findings;
}
