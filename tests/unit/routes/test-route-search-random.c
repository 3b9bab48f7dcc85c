/* The trace and the search against brute force, on seeded random boards. ROUTE_SEEDS=2000 tries
 * more of them. */
#include "random-board.h"
#include "suite.h"

#include <stdio.h>

#define DEFAULT_SEEDS 100
#define QUESTIONS_PER_BOARD 8
#define NOT_NAMED (-2)

typedef struct {
    const RandomBoard *board;
    Codes before;
    Arrival arrivals[N_OUTPUTS]; /* before */
    int wanted[N_OUTPUTS];       /* an input, NOTHING or NOT_NAMED */
} Question;

/* How good a state is as an answer. */
typedef struct {
    bool is_as_asked;
    unsigned disturbed; /* a bit for each output */
    int n_changes;
} Verdict;

static unsigned list_changed_fields(const Codes *a, const Codes *b)
{
    unsigned changed = 0;
    for (int chip = 0; chip < N_CHIPS; chip++)
        for (int field = 0; field < N_FIELDS; field++)
            changed |=
                a->codes[chip][field] != b->codes[chip][field] ? get_field_bit(chip, field) : 0;
    return changed;
}

/* A route may change only the fields that its output then depends on. */
static Verdict judge(const Question *question, const Codes *after)
{
    unsigned fields_met = 0;
    for (int i = 0; i < N_OUTPUTS; i++) {
        const int wanted = question->wanted[i];
        if (wanted == NOT_NAMED)
            continue;
        const Arrival arrival = random_board_follow(question->board, after, i);
        if (arrival.inputs != (wanted == NOTHING ? 0 : 1U << (unsigned)wanted))
            return (Verdict){ .is_as_asked = false };
        fields_met |= arrival.fields_met;
    }
    const unsigned changed = list_changed_fields(&question->before, after);
    if ((changed & ~fields_met) || random_board_is_prohibited(question->board, after))
        return (Verdict){ .is_as_asked = false };

    Verdict verdict = { .is_as_asked = true, .n_changes = __builtin_popcount(changed) };
    for (int i = 0; i < N_OUTPUTS; i++) {
        const Arrival before = question->arrivals[i];
        const bool is_busy = question->wanted[i] == NOT_NAMED && before.inputs;
        if (is_busy && ((changed & before.switches) ||
                        random_board_follow(question->board, after, i).paths != before.paths))
            verdict.disturbed |= 1U << (unsigned)i;
    }
    return verdict;
}

static Verdict try_every_state(const Question *question)
{
    Verdict best = { .is_as_asked = false };
    Codes codes = { 0 };
    do {
        const Verdict verdict = judge(question, &codes);
        if (!verdict.is_as_asked)
            continue;
        const int more_disturbed =
            __builtin_popcount(verdict.disturbed) - __builtin_popcount(best.disturbed);
        if (!best.is_as_asked || more_disturbed < 0 ||
            (more_disturbed == 0 && verdict.n_changes < best.n_changes))
            best = verdict;
    } while (random_board_step(question->board, &codes));
    return best;
}

static Question make_question(const RandomBoard *board, GRand *random)
{
    Question question = { .board = board, .before = random_board_pick_codes(board, random) };
    const int surely_named = g_rand_int_range(random, 0, N_OUTPUTS);
    for (int i = 0; i < N_OUTPUTS; i++) {
        const bool is_named = i == surely_named || g_rand_int_range(random, 0, 4) == 0;
        question.wanted[i] = is_named ? g_rand_int_range(random, NOTHING, N_INPUTS) : NOT_NAMED;
        question.arrivals[i] = random_board_follow(board, &question.before, i);
    }
    return question;
}

static char *format_routes(const Question *question)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < N_OUTPUTS; i++) {
        if (question->wanted[i] == NOTHING)
            g_string_append_printf(text, " o%d=none", i);
        else if (question->wanted[i] != NOT_NAMED)
            g_string_append_printf(text, " o%d=i%d", i, question->wanted[i]);
    }
    return g_strchug(g_string_free(text, FALSE));
}

static bool trace_agrees(const Question *question)
{
    const Routing *routing = random_board_get_routing(question->board);
    for (int i = 0; i < N_OUTPUTS; i++) {
        const MuxBoardOutput *output = routing->board->outputs->pdata[i];
        g_autoptr(MuxOutputSignals) carried = routing_trace(routing, output->name);
        g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(carried);
        unsigned bits = 0;
        for (unsigned k = 0; k < N_INPUTS; k++)
            bits |= g_ptr_array_find(inputs, routing->board->inputs->pdata[k], NULL) ? 1U << k : 0;
        if (bits != question->arrivals[i].inputs || carried->source != MUX_SOURCE_READ)
            return false;
    }
    return true;
}

static unsigned list_disturbed(const MuxBoard *board, const MuxRoutePlan *plan)
{
    unsigned bits = 0;
    for (unsigned i = 0; i < N_OUTPUTS; i++)
        bits |= g_ptr_array_find(plan->disturbed, board->outputs->pdata[i], NULL) ? 1U << i : 0;
    return bits;
}

typedef struct {
    unsigned n_impossible, n_disturbing, n_harmless;
} Tally;

/* Returns what is wrong, or NULL. */
static const char *ask(const Question *question, const char *routes, Tally *tally)
{
    Routing *routing = random_board_get_routing(question->board);
    random_board_put_codes(question->board, &question->before);
    if (!trace_agrees(question))
        return "the trace differs from the model";
    const Verdict best = try_every_state(question);
    g_autoptr(MuxRoutePlan) careful = routing_find(routing, routes, false, NULL);
    g_autoptr(MuxRoutePlan) forced = routing_find(routing, routes, true, NULL);
    if (!forced) {
        tally->n_impossible++;
        return best.is_as_asked ? "a path exists, and is not found" : NULL;
    }
    routing_apply(routing, forced);
    const Codes after = random_board_get_codes(question->board);
    const Verdict verdict = judge(question, &after);
    if (!verdict.is_as_asked)
        return "the plan does not do what is asked";
    if (verdict.disturbed != list_disturbed(routing->board, forced))
        return "the plan does not say what it disturbs";
    if (__builtin_popcount(verdict.disturbed) > __builtin_popcount(best.disturbed))
        return "the plan disturbs more than it must";
    if ((careful == NULL) != (verdict.disturbed != 0))
        return "the refusal does not go with a disturbance";
    tally->n_disturbing += verdict.disturbed != 0;
    tally->n_harmless += verdict.disturbed == 0;
    /* Elsewhere the search prefers the plain way: a mute, a selection, a mixer with one input. */
    const bool must_be_shortest = random_board_is_plain(question->board) && !strstr(routes, "none");
    if (must_be_shortest && verdict.n_changes > best.n_changes)
        return "the plan changes more than it must";
    return NULL;
}

static void report(uint32_t seed, const Question *question, const char *routes, const char *fault)
{
    printf("\nseed %u, %s: %s\nThe codes were", seed, routes, fault);
    for (int chip = 0; chip < N_CHIPS; chip++)
        for (int field = 0; field < N_FIELDS; field++)
            printf(" c%d.f%d=%d", chip, field, question->before.codes[chip][field]);
    printf("\n%s", random_board_get_text(question->board));
}

static void the_search_is_as_good_as_brute_force(void)
{
    const char *wish = g_getenv("ROUTE_SEEDS");
    const uint64_t n_seeds = wish ? g_ascii_strtoull(wish, NULL, 10) : DEFAULT_SEEDS;
    Tally tally = { 0 };
    for (uint32_t seed = 0; seed < n_seeds; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(RandomBoard) board = random_board_new(random);
        for (int i = 0; i < QUESTIONS_PER_BOARD; i++) {
            const Question question = make_question(board, random);
            g_autofree char *routes = format_routes(&question);
            const char *fault = ask(&question, routes, &tally);
            if (fault)
                report(seed, &question, routes, fault);
            CU_ASSERT_PTR_NULL(fault);
        }
    }
    CU_ASSERT(tally.n_impossible > 0 && tally.n_disturbing > 0 && tally.n_harmless > 0);
}

const CU_TestInfo tests[] = {
    { "the search is as good as brute force", the_search_is_as_good_as_brute_force },
    CU_TEST_INFO_NULL,
};
