#include "board/search-plan.h"

static void add_setting(MuxPatch *patch, const MuxField *field, MuxOperator op, uint32_t code)
{
    if (op == MUX_SET || code)
        mux_patch_set(
            patch,
            (MuxSetting){ .field = field, .value = mux_field_decode(field, code), .op = op });
}

/* Returns a patch with the values that the search has chosen for one device. Free the result. */
static MuxPatch *make_patch(const MuxSearchGraph *graph, const MuxBoardDevice *device)
{
    MuxPatch *patch = mux_patch_new(device->device->chip);
    for (size_t i = 0; i < graph->variables->len; i++) {
        const MuxVariable *variable = graph->variables->pdata[i];
        const uint32_t bits = variable->decided_bits;
        if (variable->device != device)
            continue;
        if (bits == UINT32_MAX) {
            add_setting(patch, variable->field, MUX_SET, variable->code);
        } else {
            add_setting(patch, variable->field, MUX_ADD, variable->code & bits);
            add_setting(patch, variable->field, MUX_REMOVE, ~variable->code & bits);
        }
    }
    return patch;
}

static bool would_violate_prohibition(const MuxProhibition *rule, const MuxPatch *patch,
                                      const MuxState *after)
{
    for (size_t i = 0; i < rule->n_settings; i++)
        if (mux_state_is_setting_in_force(after, rule->settings[i]) != MUX_YES)
            return false;
    return mux_patch_count(patch) > 0;
}

const MuxProhibition *mux_search_find_prohibition(const MuxSearchGraph *graph,
                                                  const MuxBoardDevice **device)
{
    for (size_t i = 0; i < graph->last_known->len; i++) {
        const MuxDevice *known = graph->last_known->pdata[i];
        if (!known->chip->n_prohibitions)
            continue;
        g_autoptr(MuxPatch) patch = make_patch(graph, graph->board->devices->pdata[i]);
        g_autoptr(MuxState) after = mux_patch_get_resulting_state(patch, known->state);
        for (size_t k = 0; k < known->chip->n_prohibitions; k++) {
            if (would_violate_prohibition(&known->chip->prohibitions[k], patch, after)) {
                *device = graph->board->devices->pdata[i];
                return &known->chip->prohibitions[k];
            }
        }
    }
    return NULL;
}

/* Returns `devices` as they would be after `changes`, which has one change for each device. Unref
 * the result. */
static GPtrArray *copy_devices_with_changes_applied(const GPtrArray *devices,
                                                    const GPtrArray *changes)
{
    GPtrArray *after = mux_devices_copy(devices);
    for (size_t i = 0; i < after->len; i++) {
        MuxDevice *device = after->pdata[i];
        const MuxChange *change = changes->pdata[i];
        g_autoptr(MuxState) before = device->state;
        device->state = mux_patch_get_resulting_state(change->patch, before);
    }
    return after;
}

/* Returns the next path, from `*position` on, that carries a board input to its output; or NULL. */
static const MuxSignalPath *next_path_that_carries_signal(const MuxOutputSignals *signals,
                                                          size_t *position)
{
    while (*position < signals->paths->len) {
        const MuxSignalPath *path = signals->paths->pdata[(*position)++];
        if (path->input && !path->is_blocked)
            return path;
    }
    return NULL;
}

/* Returns the signal path of `route`, given the states in `devices`. Returns NULL unless the output
 * surely carries that input and no other. Free the result. */
static MuxSignalPath *trace_route(const MuxBoard *board, const GPtrArray *devices,
                                  MuxBoardRoute route)
{
    g_autoptr(MuxOutputSignals) signals =
        mux_board_trace_signals_at_output(board, devices, route.output->from);
    g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(signals);
    const bool is_as_asked =
        route.input ? inputs->len == 1 && inputs->pdata[0] == route.input : inputs->len == 0;
    if (!is_as_asked || signals->source == MUX_SOURCE_UNKNOWN)
        return NULL;
    MuxSignalPath *path = mux_signal_path_new(route.input);
    size_t position = 0;
    const MuxSignalPath *live = next_path_that_carries_signal(signals, &position);
    if (live)
        g_array_append_vals(path->hops, live->hops->data, live->hops->len);
    return path;
}

static bool is_same_path(const MuxSignalPath *a, const MuxSignalPath *b)
{
    return a->input == b->input && a->hops->len == b->hops->len &&
           memcmp(a->hops->data, b->hops->data, a->hops->len * sizeof(MuxSignalHop)) == 0;
}

static bool is_output_disturbed(const MuxBoard *board, const GPtrArray *devices,
                                const MuxOutputInUse *busy)
{
    if (busy->n_switches_moved)
        return true;
    g_autoptr(MuxOutputSignals) signals =
        mux_board_trace_signals_at_output(board, devices, busy->output->from);
    size_t old_position = 0, new_position = 0;
    for (;;) {
        const MuxSignalPath *old_path = next_path_that_carries_signal(busy->signals, &old_position);
        const MuxSignalPath *new_path = next_path_that_carries_signal(signals, &new_position);
        if (!old_path || !new_path)
            return old_path != new_path;
        if (!is_same_path(old_path, new_path))
            return true;
    }
}

/* The functions below choose the order in which the devices are written */

static size_t get_hop_device(const MuxSignalPath *path, size_t position)
{
    return g_array_index(path->hops, MuxSignalHop, position).at.device->index;
}

/* Whether the signal passes through a device that is not written yet, before it reaches the device
 * `index`. `is_waiting` is true for each device that is not written yet. If the signal passes
 * through the device `index` twice, the second time counts. */
static bool has_unwritten_upstream_device(const MuxSignalPath *path, size_t index,
                                          const bool *is_waiting)
{
    size_t last = path->hops->len;
    while (last > 0 && get_hop_device(path, last - 1) != index)
        last--;
    for (size_t i = 0; i < last; i++) {
        const size_t source = get_hop_device(path, i);
        bool is_passed_again = source == index;
        for (size_t k = last; k < path->hops->len; k++)
            is_passed_again = is_passed_again || get_hop_device(path, k) == source;
        if (is_waiting[source] && !is_passed_again)
            return true;
    }
    return false;
}

/* Returns the index of the next device to write. Devices nearer to the signal's source are written
 * first, so that no output carries a wrong signal during the change. If two chips feed each other,
 * no order is perfect; the function then picks the device that breaks this rule for the fewest
 * paths. In a tie, it picks a device that only turns an output off. */
static size_t choose_next_device_to_write(const GPtrArray *paths, const bool *is_waiting,
                                          const bool *is_passed, size_t n_devices)
{
    size_t best = 0, best_rank = SIZE_MAX;
    for (size_t i = 0; i < n_devices; i++) {
        if (!is_waiting[i])
            continue;
        size_t rank = is_passed[i];
        for (size_t k = 0; k < paths->len; k++)
            rank += has_unwritten_upstream_device(paths->pdata[k], i, is_waiting) ? 2 : 0;
        if (rank < best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    return best;
}

/* Adds `changes` to the plan, in the order in which they must be written. `changes` has one item
 * for each device; the empty ones are left out. */
static void add_changes_in_write_order(MuxRoutePlan *plan, const GPtrArray *changes)
{
    g_autofree bool *is_waiting = g_new0(bool, changes->len);
    g_autofree bool *is_passed = g_new0(bool, changes->len);
    size_t n_waiting = 0;
    for (size_t i = 0; i < changes->len; i++) {
        const MuxChange *change = changes->pdata[i];
        is_waiting[i] = mux_patch_count(change->patch) > 0;
        n_waiting += is_waiting[i];
    }
    for (size_t i = 0; i < plan->paths->len; i++) {
        const MuxSignalPath *path = plan->paths->pdata[i];
        for (size_t k = 0; k < path->hops->len; k++)
            is_passed[get_hop_device(path, k)] = true;
    }
    for (; n_waiting > 0; n_waiting--) {
        const size_t next =
            choose_next_device_to_write(plan->paths, is_waiting, is_passed, changes->len);
        const MuxChange *change = changes->pdata[next];
        mux_changes_add(plan->changes, change->device, change->patch);
        is_waiting[next] = false;
    }
}

MuxRoutePlan *mux_search_make_plan(const MuxSearchGraph *graph)
{
    const MuxBoard *board = graph->board;
    g_autoptr(GPtrArray) changes = mux_changes_new();
    for (size_t i = 0; i < board->devices->len; i++) {
        g_autoptr(MuxPatch) patch = make_patch(graph, board->devices->pdata[i]);
        mux_changes_add(changes, graph->matched->pdata[i], patch);
    }
    g_autoptr(MuxRoutePlan) plan = g_new(MuxRoutePlan, 1);
    *plan = (MuxRoutePlan){ .changes = mux_changes_new(),
                            .paths = g_ptr_array_new_with_free_func(mux_signal_path_free),
                            .disturbed = g_ptr_array_new() };

    g_autoptr(GPtrArray) after = copy_devices_with_changes_applied(graph->matched, changes);
    for (size_t i = 0; i < graph->routes->len; i++) {
        MuxSignalPath *path =
            trace_route(board, after, g_array_index(graph->routes, MuxBoardRoute, i));
        if (!path)
            return NULL;
        g_ptr_array_add(plan->paths, path);
    }
    g_autoptr(GPtrArray) last_known_after =
        copy_devices_with_changes_applied(graph->last_known, changes);
    for (size_t i = 0; i < graph->busy->len; i++) {
        const MuxOutputInUse *busy = graph->busy->pdata[i];
        if (is_output_disturbed(board, last_known_after, busy))
            g_ptr_array_add(plan->disturbed, (void *)busy->output);
    }
    add_changes_in_write_order(plan, changes);
    return g_steal_pointer(&plan);
}
