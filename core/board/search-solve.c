/* Finds the cheapest settings for all requested routes, by a depth-first search with backtracking.
 * Before it picks the next route, it estimates for each remaining route how many paths are left and
 * what the cheapest one costs. It backtracks if a route has no path, if the routes cannot all fit
 * through the chips, or if the best plan so far cannot be beaten. Otherwise it continues with the
 * route that has the fewest paths, and tries the cheapest alternatives first. One bad early choice
 * could make the search very slow. So the search is restarted after a limited number of steps; each
 * such run is an attempt. A new attempt starts with the routes that got stuck before, and breaks
 * ties differently. An attempt that finishes within its limit has considered every plan. On most
 * boards, the first attempt does. */
#include "board/search-solve.h"

#include "board/search-crowding.h"
#include "board/search-plan.h"

/* The limit on the search's work. Examining one alternative of a goal counts as one step. */
#define MAX_STEPS 1000000
/* the steps spent on finding a better plan, once one plan is found */
#define STEPS_TO_IMPROVE 100000
#define STEPS_PER_SHORT_ATTEMPT 20000
#define STEPS_PER_LONG_ATTEMPT 300000
#define STEPS_PER_TRACE 50
/* The search is restarted many times. Every 16th run gets a higher limit of steps, and takes no
 * shortcuts. */
#define ATTEMPTS_PER_LONG_ONE 16

typedef struct {
    MuxGoal *goal;
    bool is_taken;
    size_t n_dead_ends;
} Route;

typedef struct {
    MuxSearchGraph *graph;
    size_t n_routes;
    Route *routes;
    GRand *random;

    MuxCost cost;      /* the cost of the decisions so far */
    MuxCost best_cost; /* a new plan must cost less than this */
    MuxSolution solution;

    uint64_t survey;
    size_t n_steps, last_step, last_step_of_attempt;
    size_t attempt;
    bool has_been_stuck; /* true if the search has met a dead end before it found any plan */
    bool has_skipped;    /* true if this attempt took a shortcut, and so may have missed a plan */
} Solver;

static bool is_step_limit_reached(Solver *solver)
{
    const bool is_late = solver->n_steps > MIN(solver->last_step, solver->last_step_of_attempt);
    solver->has_skipped = solver->has_skipped || is_late;
    return is_late;
}

static bool is_thorough_search_attempt(const Solver *solver)
{
    return solver->attempt % ATTEMPTS_PER_LONG_ONE == 0;
}

/* Choices */

static bool choice_conflicts_with_decided_bits(MuxSearchChoice choice)
{
    const MuxVariable *variable = choice.variable;
    return ((variable->code ^ choice.code) & choice.bits & variable->decided_bits) != 0;
}

static bool search_has_already_made_choice(MuxSearchChoice choice)
{
    return (choice.bits & ~choice.variable->decided_bits) == 0 &&
           !choice_conflicts_with_decided_bits(choice);
}

static bool is_requirement_met(const MuxRequirement *requirement)
{
    for (size_t i = 0; i < requirement->n_choices; i++)
        if (search_has_already_made_choice(requirement->choices[i]))
            return true;
    return requirement->avoided.variable &&
           choice_conflicts_with_decided_bits(requirement->avoided);
}

/* Whether this choice is the first to change its field. A field that an earlier choice has changed
 * does not count again. */
static bool choice_changes_field(MuxSearchChoice choice)
{
    const MuxVariable *variable = choice.variable;
    return variable->code == variable->first_code && (variable->code & choice.bits) != choice.code;
}

static MuxCost get_choice_cost(MuxSearchChoice choice)
{
    const MuxVariable *variable = choice.variable;
    if (choice_conflicts_with_decided_bits(choice))
        return MUX_COST_IMPOSSIBLE;
    if (!choice_changes_field(choice))
        return variable->is_known || variable->decided_bits ? 0 : variable->change_cost;
    MuxCost cost = variable->change_cost;
    for (size_t i = 0; i < variable->users->len; i++) {
        const MuxOutputInUse *user = variable->users->pdata[i];
        cost += user->n_switches_moved ? 0 : MUX_COST_DISTURBED;
    }
    return cost;
}

static void update_disturbance_counts_of_outputs(const MuxVariable *variable, bool is_made)
{
    for (size_t i = 0; i < variable->users->len; i++) {
        MuxOutputInUse *user = variable->users->pdata[i];
        user->n_switches_moved = is_made ? user->n_switches_moved + 1 : user->n_switches_moved - 1;
    }
}

/* The survey */

/* Returns the lowest cost that two parts of a plan can have together. It may be less than the sum,
 * because both parts may disturb the same outputs. */
static MuxCost combine_costs(MuxCost a, MuxCost b)
{
    const MuxCost changes_a = a % MUX_COST_DISTURBED, changes_b = b % MUX_COST_DISTURBED;
    return MAX(a - changes_a, b - changes_b) + changes_a + changes_b;
}

static bool can_beat_best_cost(const Solver *solver, MuxCost more)
{
    return solver->cost + more < solver->best_cost;
}

static void estimate_goal_cost(Solver *solver, MuxGoal *goal);

static MuxCost get_least_cost(const MuxRequirement *requirement)
{
    if (requirement->avoided.variable && choice_conflicts_with_decided_bits(requirement->avoided))
        return 0;
    MuxCost least = MUX_COST_IMPOSSIBLE;
    for (size_t i = 0; i < requirement->n_choices; i++) {
        if (least == 0)
            break;
        MuxCost cost = get_choice_cost(requirement->choices[i]);
        /* Several routes may need the same enable bit. Changing that bit disturbs the other outputs
         * only once, so its cost is counted once and not for each route. */
        if (requirement->choices[i].variable->is_shared)
            cost -= cost % MUX_COST_DISTURBED;
        least = MIN(least, cost);
    }
    return least;
}

/* Returns the lowest possible cost of this alternative, including the goals that it depends on. */
static MuxCost estimate_cost_of_alternative(Solver *solver, const MuxAlternative *alternative)
{
    solver->n_steps++;
    MuxCost cost = alternative->penalty;
    /* This estimate must never be above the real cost. One setting often clears several blockers at
     * once, so the blockers' costs are not added up. Only the largest is counted, plus the cost of
     * selecting the input. */
    MuxCost dearest_fix = 0;
    for (size_t i = 0; i < alternative->requirements->len; i++) {
        const MuxCost least =
            get_least_cost(&g_array_index(alternative->requirements, MuxRequirement, i));
        if (!can_beat_best_cost(solver, least))
            return MUX_COST_IMPOSSIBLE;
        if (i == 0)
            cost += least;
        else
            dearest_fix = MAX(dearest_fix, least);
    }
    cost = combine_costs(cost, dearest_fix);
    if (!alternative->next)
        return cost;
    estimate_goal_cost(solver, alternative->next);
    return combine_costs(cost, alternative->next->least_cost);
}

static void estimate_goal_cost(Solver *solver, MuxGoal *goal)
{
    if (goal->survey == solver->survey)
        return;
    goal->survey = solver->survey;
    goal->least_cost = MUX_COST_IMPOSSIBLE;
    goal->n_paths = 0;
    for (size_t i = 0; i < goal->alternatives->len; i++) {
        MuxAlternative *alternative = &g_array_index(goal->alternatives, MuxAlternative, i);
        const MuxCost cost = estimate_cost_of_alternative(solver, alternative);
        alternative->is_open = can_beat_best_cost(solver, cost);
        if (!alternative->is_open)
            continue;
        goal->least_cost = MIN(goal->least_cost, cost);
        goal->n_paths += alternative->next ? alternative->next->n_paths : 1;
    }
}

static double estimate_how_easy_route_is(const Route *route)
{
    return route->goal->n_paths / (double)(1 + route->n_dead_ends);
}

/* Returns the route that the solver should decide next. Returns NULL if this branch of the search
 * cannot beat the best plan so far. */
static Route *choose_next_route_to_solve(Solver *solver)
{
    solver->survey++;
    Route *chosen = NULL;
    MuxCost least_cost = 0;
    g_autoptr(GHashTable) inputs = g_hash_table_new(NULL, NULL);
    /* one unfinished goal for each board input; these goals compete for the same switches */
    g_autoptr(GPtrArray) rivals = g_ptr_array_new();
    for (size_t i = 0; i < solver->n_routes; i++) {
        Route *route = &solver->routes[i];
        if (route->is_taken)
            continue;
        solver->n_steps++;
        estimate_goal_cost(solver, route->goal);
        if (route->goal->least_cost == MUX_COST_IMPOSSIBLE) {
            route->n_dead_ends++;
            solver->has_been_stuck = !solver->solution.plan;
            return NULL;
        }
        /* Each input is counted once, because routes from one input may share a path and its
         * cost. */
        if (g_hash_table_add(inputs, (void *)route->goal->input)) {
            least_cost = combine_costs(least_cost, route->goal->least_cost);
            if (route->goal->input)
                g_ptr_array_add(rivals, route->goal);
        }
        if (!chosen || estimate_how_easy_route_is(route) < estimate_how_easy_route_is(chosen))
            chosen = route;
    }
    if (!can_beat_best_cost(solver, least_cost))
        return NULL;
    /* Checking that all routes can fit through the chips is slow. So that check is made only after
     * the search has reached a dead end. */
    if (solver->has_been_stuck && mux_goals_cannot_all_be_met(rivals, &solver->n_steps))
        return NULL;
    return chosen;
}

/* The search */

static bool does_partial_plan_break_prohibition(Solver *solver)
{
    solver->n_steps += solver->graph->board->devices->len;
    const MuxBoardDevice *device = NULL;
    const MuxProhibition *rule = mux_search_find_prohibition(solver->graph, &device);
    if (rule && !solver->solution.prohibition) {
        solver->solution.prohibition = rule;
        solver->solution.prohibiting_device = device;
    }
    return rule != NULL;
}

/* Makes a plan from the decided values, and keeps it if it is the cheapest so far. The plan's real
 * cost is found by tracing all signals. Only that shows every effect on other outputs, such as a
 * shared enable bit that lets an extra signal into a mixer. */
static void keep_plan_if_best(Solver *solver)
{
    solver->n_steps += STEPS_PER_TRACE * (solver->n_routes + solver->graph->busy->len);
    g_autoptr(MuxRoutePlan) plan =
        does_partial_plan_break_prohibition(solver) ? NULL : mux_search_make_plan(solver->graph);
    if (!plan)
        return;
    const MuxCost cost =
        solver->cost % MUX_COST_DISTURBED + plan->disturbed->len * MUX_COST_DISTURBED;
    if (cost >= solver->best_cost)
        return;
    if (!solver->solution.plan)
        solver->last_step = solver->n_steps + STEPS_TO_IMPROVE;
    solver->best_cost = cost;
    mux_route_plan_free(solver->solution.plan);
    solver->solution.plan = g_steal_pointer(&plan);
}

static void try_each_alternative_of_goal(Solver *solver, MuxGoal *goal, size_t n_open_routes);

static void solve_remaining_routes(Solver *solver, size_t n_open_routes)
{
    if (n_open_routes == 0) {
        keep_plan_if_best(solver);
        return;
    }
    /* If the settings so far are prohibited, a quick run of the search backtracks at once. In rare
     * cases that misses a plan, because the settings for a later route could make the state allowed
     * again. */
    if (!is_thorough_search_attempt(solver) && does_partial_plan_break_prohibition(solver)) {
        solver->has_skipped = true;
        return;
    }
    Route *route = choose_next_route_to_solve(solver);
    if (!route)
        return;
    route->is_taken = true;
    try_each_alternative_of_goal(solver, route->goal, n_open_routes - 1);
    route->is_taken = false;
}

/* Tries each choice for the requirements of `alternative`, starting at the requirement number
 * `position`. It then continues with the remaining goals and routes. */
static void try_each_choice_for_requirements(Solver *solver, const MuxAlternative *alternative,
                                             size_t position, size_t n_open_routes)
{
    while (position < alternative->requirements->len &&
           is_requirement_met(&g_array_index(alternative->requirements, MuxRequirement, position)))
        position++;
    if (position == alternative->requirements->len) {
        if (alternative->next)
            try_each_alternative_of_goal(solver, alternative->next, n_open_routes);
        else
            solve_remaining_routes(solver, n_open_routes);
        return;
    }
    const MuxRequirement *requirement =
        &g_array_index(alternative->requirements, MuxRequirement, position);
    for (size_t i = 0; i < requirement->n_choices; i++) {
        if (is_step_limit_reached(solver))
            break;
        const MuxSearchChoice choice = requirement->choices[i];
        const MuxCost cost = get_choice_cost(choice);
        if (!can_beat_best_cost(solver, cost))
            continue;
        MuxVariable *variable = choice.variable;
        const MuxVariable before = *variable;
        const bool is_move = choice_changes_field(choice);
        if (is_move)
            update_disturbance_counts_of_outputs(variable, true);
        variable->code = (variable->code & ~choice.bits) | choice.code;
        variable->decided_bits |= choice.bits;
        solver->cost += cost;

        try_each_choice_for_requirements(solver, alternative, position + 1, n_open_routes);

        solver->cost -= cost;
        *variable = before;
        if (is_move)
            update_disturbance_counts_of_outputs(variable, false);
    }
}

typedef struct {
    const MuxAlternative *alternative;
    MuxCost least_cost;
    double rank; /* the alternative with the lowest rank is tried first */
} Candidate;

static int compare_candidates(const void *a, const void *b)
{
    const Candidate *first = a, *second = b;
    return (first->rank > second->rank) - (first->rank < second->rank);
}

static void try_each_alternative_of_goal(Solver *solver, MuxGoal *goal, size_t n_open_routes)
{
    solver->survey++;
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    for (size_t i = 0; i < goal->alternatives->len; i++) {
        Candidate candidate = { .alternative =
                                    &g_array_index(goal->alternatives, MuxAlternative, i) };
        candidate.least_cost = estimate_cost_of_alternative(solver, candidate.alternative);
        candidate.rank = (double)candidate.least_cost;
        if (solver->attempt > 0)
            candidate.rank += g_rand_double(solver->random) * 4 * MUX_COST_CHANGE;
        if (can_beat_best_cost(solver, candidate.least_cost))
            g_array_append_val(candidates, candidate);
    }
    g_array_sort(candidates, compare_candidates);
    for (size_t i = 0; i < candidates->len; i++) {
        if (is_step_limit_reached(solver))
            break;
        const Candidate candidate = g_array_index(candidates, Candidate, i);
        if (!can_beat_best_cost(solver, candidate.least_cost))
            continue;
        solver->cost += candidate.alternative->penalty;
        try_each_choice_for_requirements(solver, candidate.alternative, 0, n_open_routes);
        solver->cost -= candidate.alternative->penalty;
    }
}

MuxSolution mux_search_solve(MuxSearchGraph *graph, bool may_disturb)
{
    const size_t n_routes = graph->goals->len;
    g_autofree Route *routes = g_new0(Route, n_routes);
    for (size_t i = 0; i < n_routes; i++)
        routes[i].goal = graph->goals->pdata[i];
    for (size_t i = 0; i < graph->all_goals->len; i++) {
        MuxGoal *goal = graph->all_goals->pdata[i];
        goal->survey = 0;
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Solver solver = { .graph = graph,
                      .n_routes = n_routes,
                      .routes = routes,
                      .random = random,
                      .best_cost = may_disturb ? MUX_COST_IMPOSSIBLE : MUX_COST_DISTURBED,
                      .last_step = MAX_STEPS };
    /* This first call only measures how many steps it takes to choose one route. The search must
     * make such a choice for each route, so its step limit must be high enough for that. */
    choose_next_route_to_solve(&solver);
    const size_t short_length = MAX(STEPS_PER_SHORT_ATTEMPT, solver.n_steps * n_routes);
    do {
        const size_t length = is_thorough_search_attempt(&solver) ? STEPS_PER_LONG_ATTEMPT : 0;
        solver.last_step_of_attempt = solver.n_steps + MAX(length, short_length);
        solver.has_skipped = false;
        solve_remaining_routes(&solver, n_routes);
        solver.attempt++;
    } while (solver.has_skipped && solver.n_steps <= solver.last_step);
    solver.solution.gave_up = solver.has_skipped && !solver.solution.plan;
    return solver.solution;
}
