#include "board/search-graph.h"

#include "chip/route.h"

/* Extra costs for the ways to silence an output that has no mute, from the best way to the worst.
 * They are much larger than the cost of a write, so the search uses a worse way only if all better
 * ones are impossible. */
#define PENALTY_TURN_OFF (MUX_COST_CHANGE * 3 / 2)
#define PENALTY_EARLIER_SWITCH (3 * MUX_COST_CHANGE)
#define PENALTY_TURN_OFF_SEVERAL (12 * MUX_COST_CHANGE)
/* the cost of selecting an input that is not in the board file; it may still carry a signal */
#define PENALTY_UNLISTED_INPUT (24 * MUX_COST_CHANGE)
/* The cost of an output that is silent only because a chip is off or in reset. It would carry a
 * signal again as soon as the pin changes. */
#define PENALTY_HELD_CHIP (48 * MUX_COST_CHANGE)

/* The extra cost of connecting an input by another setting that forces it onto the output. The
 * search prefers to select the input in the route's own field. */
#define PENALTY_OVERRIDE (24 * MUX_COST_CHANGE)

/* The cost of changing a route that also feeds an output which the user did not ask about. It is
 * only slightly higher than COST_CHANGE, so it decides only between plans that are otherwise
 * equal. */
#define COST_SEEN_CHANGE (MUX_COST_CHANGE + 1)
/* The cost of changing a route that leads to an output whose signal is unknown. */
#define COST_RISKY_CHANGE (1024 * MUX_COST_CHANGE)

/* The source of a chip input: a board input, or a chip output. If neither is set, the board file
 * names no source. */
typedef struct {
    const MuxBoardInput *connector;
    MuxChipOutput output;
    bool is_inside; /* true if `output` is a route inside the same chip */
} Feed;

/* Look-up tables for one device. */
typedef struct {
    GHashTable *feeds;     /* the Feed of each MuxInput */
    GHashTable *variables; /* the MuxVariable of each MuxField */
} Tables;

typedef struct {
    MuxSearchGraph *graph;
    Tables *tables; /* the tables of each device, by the device's index */
    /* The board input that is being routed, and the goals that were made for it so far. Goals for
     * routes that feed an output pin are kept apart from those for routes that feed another route
     * in the chip, because different blockers apply to them. */
    const MuxBoardInput *input;
    GHashTable *outside_goals, *inside_goals;
} Builder;

static void free_variable(void *data)
{
    g_autofree MuxVariable *variable = data;
    g_ptr_array_unref(variable->users);
}

static void free_goal(void *data)
{
    g_autofree MuxGoal *goal = data;
    for (size_t i = 0; i < goal->alternatives->len; i++)
        g_array_unref(g_array_index(goal->alternatives, MuxAlternative, i).requirements);
    g_array_unref(goal->alternatives);
}

static void free_output_in_use(void *data)
{
    g_autofree MuxOutputInUse *busy = data;
    mux_output_signals_free(busy->signals);
}

void mux_search_graph_free(MuxSearchGraph *graph)
{
    g_ptr_array_unref(graph->last_known);
    g_ptr_array_unref(graph->goals);
    g_ptr_array_unref(graph->variables);
    g_ptr_array_unref(graph->busy);
    g_ptr_array_unref(graph->all_goals);
    g_free(graph);
}

/* The search's variables, and the source of each chip input */

static const MuxDevice *get_device(const Builder *builder, const MuxBoardDevice *device)
{
    return builder->graph->matched->pdata[device->index];
}

static bool blocks_several_routes(const MuxField *field)
{
    const MuxField *blocked = NULL;
    for (size_t i = 0; i < field->chip->n_fields; i++) {
        const MuxField *route = &field->chip->fields[i];
        for (size_t k = 0; k < route->n_blockers; k++) {
            if (route->blockers[k].when.field != field)
                continue;
            if (blocked && blocked != route)
                return true;
            blocked = route;
        }
    }
    return false;
}

static MuxVariable *get_variable_for_field(Builder *builder, const MuxBoardDevice *device,
                                           const MuxField *field)
{
    GHashTable *variables = builder->tables[device->index].variables;
    MuxVariable *variable = g_hash_table_lookup(variables, field);
    if (variable)
        return variable;
    const MuxState *state = get_device(builder, device)->state;
    const uint32_t raw_code = mux_state_get_code(state, field);
    const MuxValue *value = mux_field_decode(field, raw_code);
    const uint32_t code = value ? value->code : raw_code;
    variable = g_new(MuxVariable, 1);
    *variable = (MuxVariable){
        .device = device,
        .field = field,
        .first_code = code,
        .is_known = value && mux_state_get_source(state, field) != MUX_SOURCE_UNKNOWN,
        .is_shared = blocks_several_routes(field),
        .change_cost = MUX_COST_CHANGE,
        .users = g_ptr_array_new(),
        .code = code,
    };
    g_ptr_array_add(builder->graph->variables, variable);
    g_hash_table_insert(variables, (void *)field, variable);
    return variable;
}

static void add_input_source(Builder *builder, MuxChipInput end, Feed feed)
{
    g_hash_table_insert(builder->tables[end.device->index].feeds, (void *)end.input,
                        g_memdup2(&feed, sizeof feed));
}

static void add_input_sources(Builder *builder)
{
    const MuxBoard *board = builder->graph->board;
    for (size_t i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        for (size_t k = 0; k < input->to->len; k++)
            add_input_source(builder, g_array_index(input->to, MuxChipInput, k),
                             (Feed){ .connector = input });
    }
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        add_input_source(builder, link->to, (Feed){ .output = link->from });
    }
}

static Feed get_input_source(const Builder *builder, const MuxBoardDevice *device,
                             const MuxInput *input)
{
    if (input->kind == MUX_KIND_NONE)
        return (Feed){ 0 };
    const Feed *feed = g_hash_table_lookup(builder->tables[device->index].feeds, input);
    if (feed)
        return *feed;
    return (Feed){ .output = { .device = device, .route = input->from }, .is_inside = true };
}

/* Needs */

static MuxSearchChoice make_choice_from_setting(Builder *builder, const MuxBoardDevice *device,
                                                MuxSetting setting)
{
    return (MuxSearchChoice){ .variable = get_variable_for_field(builder, device, setting.field),
                              .bits = setting.op == MUX_SET ? UINT32_MAX : setting.value->code,
                              .code = setting.op == MUX_REMOVE ? 0 : setting.value->code };
}

/* Returns a MuxChoice that keeps the field as it is. It covers the same field and the same bit mask
 * as `other`, but its value is the one that the field has now. */
static MuxSearchChoice make_choice_to_leave_field_unchanged(MuxSearchChoice other)
{
    other.code = other.variable->first_code & other.bits;
    return other;
}

static bool is_choice_already_in_force(MuxSearchChoice choice)
{
    return choice.variable->is_known &&
           make_choice_to_leave_field_unchanged(choice).code == choice.code;
}

static bool choice_differs_from_known_value(MuxSearchChoice choice)
{
    return choice.variable->is_known &&
           make_choice_to_leave_field_unchanged(choice).code != choice.code;
}

static void add_choice_to_requirement(MuxRequirement *requirement, MuxSearchChoice choice)
{
    requirement->choices[requirement->n_choices++] = choice;
}

static void require_choice(MuxAlternative *alternative, MuxSearchChoice choice)
{
    const MuxRequirement requirement = { .n_choices = 1, .choices = { choice } };
    g_array_append_val(alternative->requirements, requirement);
}

/* Adds the requirement "`blocker` does not block the route" to `alternative`. Some blockers have no
 * effect while another setting, `unless`, is in force. The search takes that into account, but it
 * never changes that setting: it is a gain or similar, which only the user should choose. */
static void require_blocker_cleared(Builder *builder, MuxAlternative *alternative,
                                    const MuxBoardDevice *device, const MuxBlocker *blocker)
{
    MuxRequirement requirement = { .avoided =
                                       make_choice_from_setting(builder, device, blocker->when) };
    const MuxSearchChoice fix = make_choice_from_setting(builder, device, blocker->fix);
    if (choice_differs_from_known_value(requirement.avoided) && !is_choice_already_in_force(fix))
        add_choice_to_requirement(&requirement,
                                  make_choice_to_leave_field_unchanged(requirement.avoided));
    if (is_choice_already_in_force(fix))
        add_choice_to_requirement(&requirement, fix);
    if (blocker->unless.field &&
        is_choice_already_in_force(make_choice_from_setting(builder, device, blocker->unless)))
        add_choice_to_requirement(&requirement,
                                  make_choice_from_setting(builder, device, blocker->unless));
    if (!is_choice_already_in_force(fix))
        add_choice_to_requirement(&requirement, fix);
    g_array_append_val(alternative->requirements, requirement);
}

static bool blocker_applies_to_input(const MuxBlocker *blocker, const MuxInput *input,
                                     bool is_inside)
{
    return (blocker->passes_on || !is_inside) && (!blocker->input || blocker->input == input);
}

/* Adds the requirement "`blocker` blocks the route" to `alternative`. Some blockers have no effect
 * while another setting, `unless`, is in force. The requirement then cannot be met, because the
 * search never changes that setting. */
static void require_blocker_active(Builder *builder, MuxAlternative *alternative,
                                   const MuxBoardDevice *device, const MuxBlocker *blocker)
{
    require_choice(alternative, make_choice_from_setting(builder, device, blocker->when));
    if (!blocker->unless.field)
        return;
    const MuxSearchChoice unless = make_choice_from_setting(builder, device, blocker->unless);
    MuxRequirement requirement = { 0 };
    if (choice_differs_from_known_value(unless))
        add_choice_to_requirement(&requirement, make_choice_to_leave_field_unchanged(unless));
    g_array_append_val(alternative->requirements, requirement);
}

/* Adds to `alternative` the requirement that the route `selection` has exactly `value`. `value`
 * selects one input, or none. */
static void require_route_selects_only_value(MuxAlternative *alternative, MuxVariable *selection,
                                             const MuxValue *value)
{
    const MuxSearchChoice alone = { .variable = selection,
                                    .bits = UINT32_MAX,
                                    .code = value->code };
    MuxRequirement requirement = { 0 };
    /* Normally an any-of-N route gets only this one input. But the route may already mix this input
     * with others, for another output. The search may then also leave the route unchanged, if those
     * other inputs carry no signal. */
    const bool is_in_shared_mix = selection->field->is_set && selection->users->len &&
                                  choice_differs_from_known_value(alone) &&
                                  (selection->first_code & value->code);
    if (is_in_shared_mix)
        add_choice_to_requirement(&requirement, make_choice_to_leave_field_unchanged(alone));
    add_choice_to_requirement(&requirement, alone);
    g_array_append_val(alternative->requirements, requirement);
}

/* Adds requirements to `alternative`, so that the input `value` really reaches the route's output.
 * Each blocker that would force another input must be cleared. If the output must carry a signal,
 * each blocker that would mute it must be cleared too. */
static void require_route_blockers_cleared(Builder *builder, MuxAlternative *alternative,
                                           const MuxGoal *goal, const MuxValue *value)
{
    const MuxField *route = goal->at.route;
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *blocker = &route->blockers[i];
        const bool is_in_the_alternative =
            blocker->forces ? blocker->forces != value : goal->input != NULL;
        if (is_in_the_alternative &&
            blocker_applies_to_input(blocker, alternative->input, goal->is_inside))
            require_blocker_cleared(builder, alternative, goal->at.device, blocker);
    }
}

/* Adds one more alternative to the goal, and returns it. The alternative has no requirements yet.
 * The pointer is valid until another alternative is added to that goal. */
static MuxAlternative *add_alternative_to_goal(MuxGoal *goal, MuxAlternative alternative)
{
    alternative.requirements = g_array_new(FALSE, FALSE, sizeof(MuxRequirement));
    g_array_append_val(goal->alternatives, alternative);
    return &g_array_index(goal->alternatives, MuxAlternative, goal->alternatives->len - 1);
}

/* Goals */

static MuxGoal *get_goal_for_chip_output(Builder *builder, MuxChipOutput at, bool is_inside);

/* Adds to the goal one alternative for each way to make its route select `value`. The first way is
 * to set the route's own field. Each other way turns on a setting that forces this value. Each new
 * alternative starts as a copy of `pattern`. */
static void add_alternatives_that_set_route_value(Builder *builder, MuxGoal *goal,
                                                  const MuxValue *value, MuxAlternative pattern)
{
    MuxAlternative *alternative = add_alternative_to_goal(goal, pattern);
    require_route_selects_only_value(alternative, goal->selection, value);
    require_route_blockers_cleared(builder, alternative, goal, value);

    const MuxField *route = goal->at.route;
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *blocker = &route->blockers[i];
        if (blocker->forces != value || !blocker_applies_to_input(blocker, NULL, goal->is_inside))
            continue;
        alternative = add_alternative_to_goal(goal, pattern);
        require_blocker_active(builder, alternative, goal->at.device, blocker);
        require_route_blockers_cleared(builder, alternative, goal, value);
        if (!is_choice_already_in_force(
                make_choice_from_setting(builder, goal->at.device, blocker->when)))
            alternative->penalty += PENALTY_OVERRIDE;
    }
}

static void add_alternatives_that_select_input(Builder *builder, MuxGoal *goal)
{
    const MuxField *route = goal->at.route;
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &route->crosspoints[i];
        const Feed feed = get_input_source(builder, goal->at.device, crosspoint->input);
        MuxGoal *next = feed.output.route
                            ? get_goal_for_chip_output(builder, feed.output, feed.is_inside)
                            : NULL;
        const bool leads_to_goal =
            next ? next->alternatives->len > 0 : feed.connector == goal->input;
        if (!leads_to_goal)
            continue;
        MuxAlternative pattern = { .input = crosspoint->input, .next = next };
        if (!goal->input && crosspoint->input->kind != MUX_KIND_NONE)
            pattern.penalty = next ? PENALTY_EARLIER_SWITCH : PENALTY_UNLISTED_INPUT;
        add_alternatives_that_set_route_value(builder, goal, crosspoint->make.value, pattern);
    }
}

/* Adds the alternatives that silence the goal's route: selecting no input, or blocking the selected
 * input. */
static void add_alternatives_that_turn_route_off(Builder *builder, MuxGoal *goal)
{
    const MuxField *route = goal->at.route;
    if (route->is_set)
        add_alternatives_that_set_route_value(builder, goal, mux_route_get_off_setting(route).value,
                                              (MuxAlternative){ 0 });
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *blocker = &route->blockers[i];
        if (blocker->forces || !blocker_applies_to_input(blocker, blocker->input, goal->is_inside))
            continue;
        const bool is_shared =
            get_variable_for_field(builder, goal->at.device, blocker->when.field)->is_shared;
        const MuxAlternative pattern = { .input = blocker->input,
                                         .penalty = is_shared ? PENALTY_TURN_OFF_SEVERAL
                                                              : PENALTY_TURN_OFF };
        const size_t first_new = goal->alternatives->len;
        if (blocker->input)
            add_alternatives_that_set_route_value(
                builder, goal, mux_route_find_crosspoint(route, blocker->input)->make.value,
                pattern);
        else
            add_alternative_to_goal(goal, pattern);
        for (size_t k = first_new; k < goal->alternatives->len; k++)
            require_blocker_active(builder, &g_array_index(goal->alternatives, MuxAlternative, k),
                                   goal->at.device, blocker);
    }
}

static MuxGoal *get_goal_for_chip_output(Builder *builder, MuxChipOutput at, bool is_inside)
{
    GHashTable *goals = is_inside ? builder->inside_goals : builder->outside_goals;
    MuxVariable *selection = get_variable_for_field(builder, at.device, at.route);
    MuxGoal *goal = g_hash_table_lookup(goals, selection);
    if (goal)
        return goal;
    goal = g_new(MuxGoal, 1);
    *goal = (MuxGoal){ .at = at,
                       .is_inside = is_inside,
                       .input = builder->input,
                       .selection = selection,
                       .alternatives = g_array_new(FALSE, FALSE, sizeof(MuxAlternative)) };
    g_ptr_array_add(builder->graph->all_goals, goal);
    g_hash_table_insert(goals, selection, goal);

    if (!get_device(builder, at.device)->held_by) {
        add_alternatives_that_select_input(builder, goal);
        if (!goal->input)
            add_alternatives_that_turn_route_off(builder, goal);
    } else if (!goal->input) {
        add_alternative_to_goal(goal, (MuxAlternative){ .penalty = PENALTY_HELD_CHIP });
    }
    return goal;
}

/* Creates a goal for each requested route. Routes from the same board input use the same goals
 * where their paths meet. */
static void add_goal_for_each_route(Builder *builder)
{
    const GArray *routes = builder->graph->routes;
    GPtrArray *goals = builder->graph->goals;
    g_ptr_array_set_size(goals, (int)routes->len);
    for (size_t i = 0; i < routes->len; i++) {
        if (goals->pdata[i])
            continue;
        g_autoptr(GHashTable) outside_goals = g_hash_table_new(NULL, NULL);
        g_autoptr(GHashTable) inside_goals = g_hash_table_new(NULL, NULL);
        builder->input = g_array_index(routes, MuxBoardRoute, i).input;
        builder->outside_goals = outside_goals;
        builder->inside_goals = inside_goals;
        for (size_t k = i; k < routes->len; k++) {
            const MuxBoardRoute route = g_array_index(routes, MuxBoardRoute, k);
            if (route.input == builder->input)
                goals->pdata[k] = get_goal_for_chip_output(builder, route.output->from, false);
        }
    }
}

/* Returns copies of the devices, in which each unknown routing register is assumed to have its last
 * known value. This is used to guess what the outputs that the user did not name are carrying. */
static GPtrArray *use_last_known_states(const GPtrArray *matched)
{
    GPtrArray *devices = mux_devices_copy(matched);
    for (size_t i = 0; i < devices->len; i++) {
        MuxDevice *device = devices->pdata[i];
        if (device->chip->n_blocks) {
            for (size_t k = 0; k < device->chip->n_registers; k++)
                if (mux_state_get_register_source(device->state, k) <= MUX_SOURCE_POWER_ON)
                    mux_state_set_register(device->state, k,
                                           mux_state_get_register(device->state, k),
                                           MUX_SOURCE_REMEMBERED);
        }
    }
    return devices;
}

static bool is_output_requested(const GArray *routes, const MuxBoardOutput *output)
{
    for (size_t i = 0; i < routes->len; i++)
        if (g_array_index(routes, MuxBoardRoute, i).output == output)
            return true;
    return false;
}

static bool is_route_overridden_by_blocker(const MuxState *state, const MuxField *route,
                                           bool is_inside)
{
    for (size_t i = 0; i < route->n_blockers; i++) {
        const MuxBlocker *blocker = &route->blockers[i];
        if (!blocker->forces || !blocker_applies_to_input(blocker, NULL, is_inside))
            continue;
        const bool is_active = mux_state_is_setting_in_force(state, blocker->when) == MUX_YES;
        const bool may_be_cancelled =
            blocker->unless.field &&
            mux_state_is_setting_in_force(state, blocker->unless) != MUX_NO;
        if (is_active && !may_be_cancelled)
            return true;
    }
    return false;
}

static void register_output_as_user_of_its_routes(Builder *builder, MuxOutputInUse *busy,
                                                  const MuxSignalPath *path)
{
    for (size_t i = 0; i < path->hops->len; i++) {
        const MuxChipOutput at = g_array_index(path->hops, MuxSignalHop, i).at;
        const MuxDevice *device = builder->graph->last_known->pdata[at.device->index];
        const bool is_inside =
            i + 1 < path->hops->len && g_array_index(path->hops, MuxSignalHop, i + 1).input->from;
        if (is_route_overridden_by_blocker(device->state, at.route, is_inside))
            continue;
        GPtrArray *users = get_variable_for_field(builder, at.device, at.route)->users;
        if (!g_ptr_array_find(users, busy, NULL))
            g_ptr_array_add(users, busy);
    }
}

static void add_output_if_in_use(Builder *builder, const MuxBoardOutput *output)
{
    MuxSearchGraph *graph = builder->graph;
    g_autoptr(MuxOutputSignals) signals =
        mux_board_trace_signals_at_output(graph->board, graph->last_known, output->from);
    g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(signals);
    if (!inputs->len)
        return;
    MuxOutputInUse *busy = g_new(MuxOutputInUse, 1);
    *busy = (MuxOutputInUse){ .output = output, .signals = g_steal_pointer(&signals) };
    g_ptr_array_add(graph->busy, busy);
    for (size_t i = 0; i < busy->signals->paths->len; i++) {
        const MuxSignalPath *path = busy->signals->paths->pdata[i];
        if (path->input && !path->is_blocked)
            register_output_as_user_of_its_routes(builder, busy, path);
    }
}

/* Makes it more expensive for the search to change the routes that carry the signal to the output
 * `at`. Each such change then costs at least `cost`. */
static void raise_cost_of_changing_routes_to_output(Builder *builder, MuxChipOutput at,
                                                    MuxCost cost)
{
    MuxVariable *selection = get_variable_for_field(builder, at.device, at.route);
    if (selection->change_cost >= cost)
        return;
    selection->change_cost = cost;
    for (size_t i = 0; i < at.route->n_crosspoints; i++) {
        const MuxCrosspoint *crosspoint = &at.route->crosspoints[i];
        if (!is_choice_already_in_force(
                make_choice_from_setting(builder, at.device, crosspoint->make)))
            continue;
        const Feed feed = get_input_source(builder, at.device, crosspoint->input);
        if (feed.output.route)
            raise_cost_of_changing_routes_to_output(builder, feed.output, cost);
    }
}

static void add_costs_for_disturbing_other_outputs(Builder *builder)
{
    const MuxSearchGraph *graph = builder->graph;
    for (size_t i = 0; i < graph->board->outputs->len; i++) {
        const MuxBoardOutput *output = graph->board->outputs->pdata[i];
        if (is_output_requested(graph->routes, output))
            continue;
        add_output_if_in_use(builder, output);
        g_autoptr(MuxOutputSignals) signals =
            mux_board_trace_signals_at_output(graph->board, graph->matched, output->from);
        const bool is_unknown = signals->source == MUX_SOURCE_UNKNOWN;
        raise_cost_of_changing_routes_to_output(builder, output->from,
                                                is_unknown ? COST_RISKY_CHANGE : COST_SEEN_CHANGE);
    }
}

MuxSearchGraph *mux_search_graph_new(const MuxBoard *board, const GPtrArray *matched,
                                     const GArray *routes)
{
    MuxSearchGraph *graph = g_new(MuxSearchGraph, 1);
    *graph = (MuxSearchGraph){ .board = board,
                               .matched = matched,
                               .last_known = use_last_known_states(matched),
                               .routes = routes,
                               .goals = g_ptr_array_new(),
                               .variables = g_ptr_array_new_with_free_func(free_variable),
                               .busy = g_ptr_array_new_with_free_func(free_output_in_use),
                               .all_goals = g_ptr_array_new_with_free_func(free_goal) };
    const size_t n_devices = board->devices->len;
    g_autofree Tables *tables = g_new0(Tables, n_devices);
    for (size_t i = 0; i < n_devices; i++)
        tables[i] = (Tables){ .feeds = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                              .variables = g_hash_table_new(NULL, NULL) };
    Builder builder = { .graph = graph, .tables = tables };
    add_input_sources(&builder);
    add_costs_for_disturbing_other_outputs(&builder);
    add_goal_for_each_route(&builder);
    for (size_t i = 0; i < n_devices; i++) {
        g_hash_table_unref(tables[i].feeds);
        g_hash_table_unref(tables[i].variables);
    }
    return graph;
}
