/* A trace follows a signal backwards. It goes from a route to each input that the route selects,
 * and from there to the source of that input: a connector, a link, or another route in the same
 * chip. Between two routes of one chip, only blockers with `passes_on` stop the signal. */
#include "board/trace.h"

#include "chip/route.h"

/* Each mixer in a chain multiplies the number of paths. After this many crosspoints, the trace
 * stops and answers "unknown". */
#define MAX_HOPS_WALKED 20000

typedef struct {
    const MuxBoard *board;
    const GPtrArray *matched;
    GArray *hops; /* a list of MuxSignalHop: the crosspoints so far, starting at the output */
    size_t n_hops_walked;
    MuxOutputSignals *signals;
} TraceInProgress;

MuxSignalPath *mux_signal_path_new(const MuxBoardInput *input)
{
    MuxSignalPath *path = g_new(MuxSignalPath, 1);
    *path =
        (MuxSignalPath){ .input = input, .hops = g_array_new(FALSE, FALSE, sizeof(MuxSignalHop)) };
    return path;
}

void mux_signal_path_free(void *data)
{
    g_autofree MuxSignalPath *path = data;
    if (path)
        g_array_unref(path->hops);
}

void mux_output_signals_free(MuxOutputSignals *signals)
{
    if (signals)
        g_ptr_array_unref(signals->paths);
    g_free(signals);
}

/* Lowers the certainty of the trace's result to `source`, because a result is only as certain as
 * the least certain setting on the signal's way. An unknown setting is ignored if the signal is
 * surely blocked after it anyway (`is_cut`). */
static void lower_certainty_of_trace(TraceInProgress *walk, MuxSource source, MuxAnswer is_cut)
{
    if (source != MUX_SOURCE_UNKNOWN || is_cut != MUX_YES)
        walk->signals->source = MIN(walk->signals->source, source);
}

static MuxAnswer combine_answers_with_logical_or(MuxAnswer a, MuxAnswer b)
{
    if (a == MUX_YES || b == MUX_YES)
        return MUX_YES;
    return a == MUX_MAYBE ? a : b;
}

static MuxAnswer is_blocker_in_force(TraceInProgress *walk, const MuxBlocker *blocker,
                                     const MuxState *state)
{
    const MuxAnswer holds = mux_state_is_setting_in_force(state, blocker->when);
    if (holds != MUX_MAYBE)
        lower_certainty_of_trace(walk, mux_state_get_source(state, blocker->when.field), MUX_YES);
    if (holds == MUX_NO || !blocker->unless.field)
        return holds;
    const MuxAnswer is_lifted = mux_state_is_setting_in_force(state, blocker->unless);
    if (is_lifted == MUX_MAYBE)
        return MUX_MAYBE;
    lower_certainty_of_trace(walk, mux_state_get_source(state, blocker->unless.field), MUX_YES);
    return is_lifted == MUX_YES ? MUX_NO : holds;
}

/* Whether a blocker stops this input of the route. If `input` is NULL, whether a blocker stops all
 * of its inputs. */
static MuxAnswer is_input_blocked(TraceInProgress *walk, const MuxField *route,
                                  const MuxInput *input, const MuxState *state, bool is_inside)
{
    MuxAnswer is_cut = MUX_NO;
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *blocker = &route->blockers[i];
        const bool applies_here = blocker->passes_on || !is_inside;
        if (!blocker->forces && blocker->input == input && applies_here)
            is_cut =
                combine_answers_with_logical_or(is_cut, is_blocker_in_force(walk, blocker, state));
    }
    return is_cut;
}

static bool value_selects_crosspoint(const MuxField *route, const MuxValue *value,
                                     const MuxCrosspoint *crosspoint)
{
    if (route->is_set)
        return (value->code & crosspoint->make.value->code) != 0;
    return value == crosspoint->make.value;
}

/* Returns the route's effective value: its own, or one that a blocker forces. Returns NULL if that
 * is not known. */
static const MuxValue *get_effective_value(TraceInProgress *walk, const MuxField *route,
                                           const MuxState *state, bool is_inside)
{
    const MuxValue *own = mux_state_get_value(state, route);
    lower_certainty_of_trace(walk, mux_state_get_source(state, route), MUX_YES);
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *blocker = &route->blockers[i];
        const bool applies_here = blocker->passes_on || !is_inside;
        const bool selects_other_input = blocker->forces && blocker->forces != own;
        if (!applies_here || !selects_other_input)
            continue;
        MuxAnswer overrides = is_blocker_in_force(walk, blocker, state);
        if (overrides != MUX_NO && blocker->input) {
            if (!own)
                overrides = MUX_MAYBE;
            else if (!value_selects_crosspoint(route, own,
                                               mux_route_find_crosspoint(route, blocker->input)))
                overrides = MUX_NO;
        }
        if (overrides != MUX_NO)
            return overrides == MUX_YES ? blocker->forces : NULL;
    }
    return own;
}

static void add_path(TraceInProgress *walk, const MuxBoardInput *input, MuxAnswer is_cut)
{
    if (is_cut == MUX_MAYBE) {
        lower_certainty_of_trace(walk, MUX_SOURCE_UNKNOWN, is_cut);
        return;
    }
    MuxSignalPath *path = mux_signal_path_new(input);
    path->is_blocked = is_cut == MUX_YES;
    for (size_t i = walk->hops->len; i--;)
        g_array_append_val(path->hops, g_array_index(walk->hops, MuxSignalHop, i));
    g_ptr_array_add(walk->signals->paths, path);
}

static bool is_same_input(MuxChipInput a, MuxChipInput b)
{
    return a.input == b.input && a.device == b.device;
}

const MuxBoardInput *mux_board_find_connector(const MuxBoard *board, MuxChipInput end)
{
    for (size_t i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *connector = board->inputs->pdata[i];
        for (size_t k = 0; k < connector->to->len; k++)
            if (is_same_input(g_array_index(connector->to, MuxChipInput, k), end))
                return connector;
    }
    return NULL;
}

const MuxBoardLink *mux_board_find_link(const MuxBoard *board, MuxChipInput end)
{
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        if (is_same_input(link->to, end))
            return link;
    }
    return NULL;
}

static void trace_back_from_route(TraceInProgress *walk, MuxChipOutput at, bool is_inside,
                                  MuxAnswer is_cut);

static void trace_back_from_chip_input(TraceInProgress *walk, MuxChipInput end, MuxAnswer is_cut)
{
    if (end.input->from) {
        const MuxChipOutput inner = { .device = end.device, .route = end.input->from };
        trace_back_from_route(walk, inner, true, is_cut);
        return;
    }
    const MuxBoardLink *link = mux_board_find_link(walk->board, end);
    if (link)
        trace_back_from_route(walk, link->from, false, is_cut);
    else
        add_path(walk, mux_board_find_connector(walk->board, end), is_cut);
}

/* Follows the signal backwards from the route `at`. `is_cut` says whether the signal is blocked
 * between this route and the board's output. */
static void trace_back_from_route(TraceInProgress *walk, MuxChipOutput at, bool is_inside,
                                  MuxAnswer is_cut)
{
    const MuxDevice *device = walk->matched->pdata[at.device->index];
    if (device->held_by) {
        walk->signals->held = device;
        /* The chip is powered off or in reset, so it passes no signal. That fact counts as "sent"
         * and not as "read", because the level of the controlling pin was not read back. */
        lower_certainty_of_trace(walk, MUX_SOURCE_SENT, is_cut);
        return;
    }
    const MuxField *route = at.route;
    is_cut = combine_answers_with_logical_or(
        is_cut, is_input_blocked(walk, route, NULL, device->state, is_inside));
    const MuxValue *value = get_effective_value(walk, route, device->state, is_inside);
    if (!value || walk->n_hops_walked > MAX_HOPS_WALKED) {
        lower_certainty_of_trace(walk, MUX_SOURCE_UNKNOWN, is_cut);
        return;
    }
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxInput *input = route->crosspoints[i].input;
        if (!value_selects_crosspoint(route, value, &route->crosspoints[i]) ||
            input->kind == MUX_KIND_NONE)
            continue;
        const MuxSignalHop hop = { .at = at, .input = input };
        g_array_append_val(walk->hops, hop);
        walk->n_hops_walked++;
        trace_back_from_chip_input(
            walk, (MuxChipInput){ .device = at.device, .input = input },
            combine_answers_with_logical_or(
                is_cut, is_input_blocked(walk, route, input, device->state, is_inside)));
        g_array_set_size(walk->hops, walk->hops->len - 1);
    }
}

MuxOutputSignals *mux_board_trace_signals_at_output(const MuxBoard *board, const GPtrArray *matched,
                                                    MuxChipOutput from)
{
    g_return_val_if_fail(board && matched && matched->len == board->devices->len, NULL);
    MuxOutputSignals *signals = g_new(MuxOutputSignals, 1);
    *signals = (MuxOutputSignals){ .paths = g_ptr_array_new_with_free_func(mux_signal_path_free),
                                   .source = MUX_SOURCE_READ };
    g_autoptr(GArray) hops = g_array_new(FALSE, FALSE, sizeof(MuxSignalHop));
    TraceInProgress walk = { .board = board, .matched = matched, .hops = hops, .signals = signals };
    trace_back_from_route(&walk, from, false, MUX_NO);
    return signals;
}

GPtrArray *mux_output_signals_list_inputs(const MuxOutputSignals *signals)
{
    GPtrArray *inputs = g_ptr_array_new();
    for (size_t i = 0; i < signals->paths->len; i++) {
        const MuxSignalPath *path = signals->paths->pdata[i];
        if (path->input && !path->is_blocked && !g_ptr_array_find(inputs, path->input, NULL))
            g_ptr_array_add(inputs, (void *)path->input);
    }
    return inputs;
}

char *mux_output_signals_format_inputs(const MuxOutputSignals *signals)
{
    if (signals->source == MUX_SOURCE_UNKNOWN)
        return g_strdup(MUX_WORD_UNKNOWN);
    g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(signals);
    GString *text = g_string_new(inputs->len ? NULL : "none");
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxBoardInput *input = inputs->pdata[i];
        g_string_append_printf(text, "%s%s", i ? "," : "", input->name);
    }
    return g_string_free(text, FALSE);
}

/* The functions below find which connections the wiring allows, whatever the chips' settings are */

/* Marks the route `at`, and its inputs, as able to reach the output. `reached` has one set of
 * marked routes and inputs for each device. Returns false if the route was already marked. */
static bool mark_route_reachable(GPtrArray *reached, MuxChipOutput at)
{
    GHashTable *own = reached->pdata[at.device->index];
    if (!g_hash_table_add(own, (void *)at.route))
        return false;
    for (size_t i = 0; i < at.route->n_crosspoints; i++) {
        const MuxInput *input = at.route->crosspoints[i].input;
        if (input->kind != MUX_KIND_NONE && g_hash_table_add(own, (void *)input) && input->from)
            mark_route_reachable(reached,
                                 (MuxChipOutput){ .device = at.device, .route = input->from });
    }
    return true;
}

static bool is_chip_input_reached(const GPtrArray *reached, MuxChipInput end)
{
    return g_hash_table_contains(reached->pdata[end.device->index], end.input);
}

static void free_set(void *set)
{
    g_hash_table_unref(set);
}

GPtrArray *mux_board_list_inputs_that_can_reach(const MuxBoard *board, const MuxBoardOutput *output)
{
    g_autoptr(GPtrArray) reached = g_ptr_array_new_with_free_func(free_set);
    for (size_t i = 0; i < board->devices->len; i++)
        g_ptr_array_add(reached, g_hash_table_new(NULL, NULL));
    for (bool has_grown = mark_route_reachable(reached, output->from); has_grown;) {
        has_grown = false;
        /* The links are visited from the last to the first. Most files list them from input to
         * output, so this order needs the fewest rounds. */
        for (size_t i = board->links->len; i--;) {
            const MuxBoardLink *link = board->links->pdata[i];
            if (is_chip_input_reached(reached, link->to) &&
                mark_route_reachable(reached, link->from))
                has_grown = true;
        }
    }
    GPtrArray *sources = g_ptr_array_new();
    for (size_t i = 0; i < board->inputs->len; i++) {
        MuxBoardInput *input = board->inputs->pdata[i];
        bool leads_there = false;
        for (size_t k = 0; k < input->to->len; k++) {
            leads_there = is_chip_input_reached(reached, g_array_index(input->to, MuxChipInput, k));
            if (leads_there)
                break;
        }
        if (leads_there)
            g_ptr_array_add(sources, input);
    }
    return sources;
}

bool mux_board_can_connect(const MuxBoard *board, const MuxBoardOutput *output,
                           const MuxBoardInput *input)
{
    g_autoptr(GPtrArray) sources = mux_board_list_inputs_that_can_reach(board, output);
    return g_ptr_array_find(sources, input, NULL);
}
