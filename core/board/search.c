/* Runs the search for routes, and explains the reason if it finds no plan. search-graph.c lists the
 * possible choices, search-solve.c picks among them, and search-plan.c turns the result into
 * changes. */
#include "board/search.h"

#include "board/search-solve.h"

#define MAX_NAMES_LISTED 8

/* Returns "a, b and c" for `words` (a list of text). Free the result. */
static char *join_words(const GPtrArray *words)
{
    GString *text = g_string_new(NULL);
    const size_t n_listed = MIN(words->len, MAX_NAMES_LISTED);
    for (size_t i = 0; i < n_listed; i++) {
        if (i > 0)
            g_string_append(text, i + 1 == words->len ? " and " : ", ");
        g_string_append(text, words->pdata[i]);
    }
    if (n_listed < words->len)
        g_string_append_printf(text, " and %zu more", words->len - n_listed);
    return g_string_free(text, FALSE);
}

static const char *get_input_name(MuxBoardRoute route)
{
    return route.input ? route.input->name : "none";
}

/* Returns "a=x and b=y". Free the result. */
static char *describe_routes(const GArray *routes)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < routes->len; i++) {
        const MuxBoardRoute route = g_array_index(routes, MuxBoardRoute, i);
        g_ptr_array_add(words, g_strdup_printf("%s=%s", route.output->name, get_input_name(route)));
    }
    return join_words(words);
}

static bool check_one_input_per_output(const GArray *routes, GError **error)
{
    for (size_t i = 0; i < routes->len; i++) {
        const MuxBoardRoute later = g_array_index(routes, MuxBoardRoute, i);
        for (size_t k = 0; k < i; k++) {
            const MuxBoardRoute earlier = g_array_index(routes, MuxBoardRoute, k);
            if (earlier.output == later.output && earlier.input != later.input)
                return mux_fail(error, MUX_ERROR_INPUT,
                                "the output %s is given two inputs, %s and %s\n"
                                "Name one input for each output.",
                                later.output->name, get_input_name(earlier), get_input_name(later));
        }
    }
    return true;
}

/* The functions below explain to the user why no plan was found */
static bool check_links_can_connect_route(const MuxBoard *board, MuxBoardRoute route,
                                          GError **error)
{
    g_autoptr(GPtrArray) sources = mux_board_list_inputs_that_can_reach(board, route.output);
    if (!route.input || g_ptr_array_find(sources, route.input, NULL))
        return true;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (size_t i = 0; i < sources->len; i++) {
        const MuxBoardInput *source = sources->pdata[i];
        g_ptr_array_add(names, source->name);
    }
    g_autofree char *list = sources->len ? join_words(names) : g_strdup("no input");
    return mux_fail(
        error, MUX_ERROR_INPUT,
        "there is no path from %s to %s\n"
        "The output %s can be reached from %s. If a link is missing, add it to the board file.",
        route.input->name, route.output->name, route.output->name, list);
}

/* Returns a chip that is off or in reset, and that the routes could use if it were running. Returns
 * NULL if there is none. */
static const MuxDevice *find_device_that_is_off_or_in_reset(const MuxSearchGraph *graph)
{
    g_autoptr(GPtrArray) released = mux_devices_copy(graph->matched);
    bool is_any_held = false;
    for (size_t i = 0; i < released->len; i++) {
        MuxDevice *device = released->pdata[i];
        is_any_held = is_any_held || device->held_by;
        device->held_by = NULL;
    }
    if (!is_any_held)
        return NULL;
    g_autoptr(MuxSearchGraph) freer = mux_search_graph_new(graph->board, released, graph->routes);
    g_autoptr(MuxRoutePlan) plan = mux_search_solve(freer, true).plan;
    if (!plan)
        return NULL;
    for (size_t i = 0; i < plan->changes->len; i++) {
        const MuxChange *change = plan->changes->pdata[i];
        const MuxDevice *device = mux_devices_find(graph->matched, &change->device->path);
        if (device->held_by)
            return device;
    }
    return NULL;
}

static void explain_no_plan(const MuxSearchGraph *graph, MuxSolution solution, GError **error)
{
    const GArray *routes = graph->routes;
    for (size_t i = 0; i < routes->len; i++)
        if (!check_links_can_connect_route(graph->board, g_array_index(routes, MuxBoardRoute, i),
                                           error))
            return;
    g_autofree char *asked = describe_routes(routes);
    const MuxDevice *held = solution.gave_up ? NULL : find_device_that_is_off_or_in_reset(graph);
    if (solution.gave_up && solution.prohibition) {
        g_autofree char *rule = mux_prohibition_describe(solution.prohibition);
        mux_fail(error, MUX_ERROR_INPUT,
                 "the search for %s would take too long\n"
                 "Some paths cannot be used, because %s prohibits them: %s. Make fewer routes at a "
                 "time.",
                 asked, solution.prohibiting_device->device->name, rule);
    } else if (solution.gave_up) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the search for %s would take too long\n"
                 "A path may still exist. Make fewer routes at a time, or set each chip's fields "
                 "directly.",
                 asked);
    } else if (held) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the path for %s goes through the chip %s, but the pin %s keeps that chip %s\n"
                 "Turn that pin %s first.",
                 asked, held->name, held->held_by,
                 held->is_unpowered ? "without power" : "in reset",
                 held->is_unpowered ? "on" : "off");
    } else if (solution.prohibition) {
        g_autofree char *rule = mux_prohibition_describe(solution.prohibition);
        mux_fail(error, MUX_ERROR_INPUT,
                 "every path for %s would need a prohibited state: on %s, %s\n"
                 "Change one of those settings first, or choose another route.",
                 asked, solution.prohibiting_device->device->name, rule);
    } else if (routes->len > 1) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "the routes %s cannot all be made at the same time\n"
                 "These routes need the same links, or conflicting settings. Leave out one route.",
                 asked);
    } else if (g_array_index(routes, MuxBoardRoute, 0).input) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "there is no path for %s\n"
                 "Every possible path needs settings that conflict. Choose another route.",
                 asked);
    } else {
        mux_fail(error, MUX_ERROR_INPUT,
                 "there is no way to make the route %s\n"
                 "That output cannot be silenced: no chip on its path can be muted or turned off. "
                 "Route another input to that output instead.",
                 asked);
    }
}

/* Returns "recorder (which carries camera)". Free the result. */
static char *describe_output_in_use(const MuxSearchGraph *graph, const MuxBoardOutput *output)
{
    g_autoptr(MuxOutputSignals) now =
        mux_board_trace_signals_at_output(graph->board, graph->matched, output->from);
    g_autoptr(MuxOutputSignals) last =
        mux_board_trace_signals_at_output(graph->board, graph->last_known, output->from);
    g_autofree char *inputs = mux_output_signals_format_inputs(last);
    return g_strdup_printf("%s (which %s %s)", output->name,
                           now->source == MUX_SOURCE_UNKNOWN ? "may carry" : "carries", inputs);
}

/* Sets the error that names the outputs which the plan would disturb. `is_proven` is true if the
 * search has shown that no plan avoids that. */
static void explain_which_outputs_would_change(const MuxSearchGraph *graph,
                                               const MuxRoutePlan *plan, bool is_proven,
                                               GError **error)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < plan->disturbed->len; i++)
        g_ptr_array_add(words, describe_output_in_use(graph, plan->disturbed->pdata[i]));
    g_autofree char *outputs = join_words(words);
    g_autofree char *asked = describe_routes(graph->routes);
    mux_fail(error, MUX_ERROR_INPUT,
             "%s would disturb %s\n%sName %s in the same command, or add --force.", asked, outputs,
             is_proven ? ""
                       : "muxbench stopped searching for a path that disturbs no other output, "
                         "because that took too long. ",
             words->len == 1 ? "that output" : "those outputs");
}

MuxRoutePlan *mux_board_plan_routes(const MuxBoard *board, const GPtrArray *matched,
                                    const GArray *routes, bool force, GError **error)
{
    g_return_val_if_fail(board && matched && routes && matched->len == board->devices->len, NULL);
    if (!check_one_input_per_output(routes, error))
        return NULL;
    g_autoptr(MuxSearchGraph) graph = mux_search_graph_new(board, matched, routes);
    const MuxSolution harmless = mux_search_solve(graph, false);
    if (harmless.plan)
        return harmless.plan;

    const MuxSolution any = graph->busy->len ? mux_search_solve(graph, true) : harmless;
    g_autoptr(MuxRoutePlan) plan = any.plan;
    if (!plan) {
        explain_no_plan(graph, any, error);
        return NULL;
    }
    if (plan->disturbed->len && !force) {
        explain_which_outputs_would_change(graph, plan, !harmless.gave_up, error);
        return NULL;
    }
    return g_steal_pointer(&plan);
}
