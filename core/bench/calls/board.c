/* The calls that open and close a board, and that make routes through it. */
#include "bench/calls/board.h"

#include "bench/calls/apply.h"
#include "bench/calls/handlers.h"
#include "bench/calls/read.h"
#include "board/search.h"

/* While a board file is open on the simulator, the state files of the simulator's default board are
 * moved to this folder. */
#define OWN_BOARD_FOLDER "own-board"

/* Opening a board file on the simulator replaces all simulated chips, and closing it brings the old
 * chips back. So the files with the chips' remembered states must be swapped too. A real adapter
 * needs no swap, because its chips stay the same. */
static bool swap_simulator_state_files(MuxCall *call, bool is_opening, GError **error)
{
    const MuxHost *host = call->host;
    g_autofree char *aside = g_build_filename(host->folder, OWN_BOARD_FOLDER, NULL);
    if (is_opening)
        return mux_state_files_move(host->folder, aside, error) &&
               mux_knowledge_apply_event(call->knowledge, MUX_EVENT_POWER_CYCLE, NULL, error);
    if (!mux_knowledge_apply_event(call->knowledge, MUX_EVENT_POWER_CYCLE, NULL, error) ||
        !mux_inventory_forget_chips_listed_by_write(host->inventory, error) ||
        !mux_state_files_move(aside, host->folder, error))
        return false;
    mux_knowledge_load(call->knowledge);
    mux_inventory_load(host->inventory, mux_knowledge_get_files(call->knowledge));
    return true;
}

/* Opens the board file at `path`. If `path` is NULL, it closes the open board. */
static bool change_board(MuxCall *call, const char *path, GError **error)
{
    const MuxHost *host = call->host;
    const bool was_open = mux_inventory_get_board_path(host->inventory) != NULL;
    const bool is_open = path != NULL;
    const bool is_simulated = host->folder && g_str_equal(host->id, MUX_ADAPTER_SIMULATOR);
    if (!mux_inventory_open_board(host->inventory, path, error) ||
        (is_simulated && was_open != is_open && !swap_simulator_state_files(call, is_open, error)))
        return false;
    /* As a side effect, this tells the simulator of the new board. The `sim` commands then see that
     * board at once. */
    mux_host_get_board(call->host);
    return true;
}

bool mux_handle_open_board(MuxCall *call, GError **error)
{
    const MuxOpenBoardRequest *request = &call->request->open_board;
    MuxInventory *inventory = call->host->inventory;
    const char *open_path = call->board->path;
    const bool is_other_board = open_path && !g_str_equal(open_path, request->path) &&
                                !mux_inventory_get_board_load_error(inventory);
    if (is_other_board && !request->replace)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "The program that holds %s has another board open: \"%s\" (%s)\nName that "
                        "board, or close it first with muxctl board close.",
                        call->host->id, call->board->name, open_path);
    return change_board(call, request->path, error);
}

bool mux_handle_close_board(MuxCall *call, GError **error)
{
    return change_board(call, NULL, error);
}

bool mux_handle_get_board(MuxCall *call, GError **error)
{
    call->reply->view = mux_host_make_board_view(call->host);
    return true;
}

static bool device_feeds_output_or_link(const MuxBoard *board, const MuxBoardDevice *device)
{
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        if (output->from.device == device)
            return true;
    }
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        if (link->from.device == device)
            return true;
    }
    return false;
}

static bool read_chips_on_signal_paths(MuxCall *call, GError **error)
{
    for (size_t i = 0; i < call->board->devices->len; i++) {
        const MuxBoardDevice *item = call->board->devices->pdata[i];
        const MuxDevice *device = mux_devices_find(call->devices, &item->device->path);
        g_autoptr(GError) failure = NULL;
        if (!device_feeds_output_or_link(call->board, item) || device->held_by ||
            mux_call_read_all(call, device, false, &failure))
            continue;
        /* A chip that does not answer is no error here, because the route may not need it. If the
         * route does need it, the write will fail. */
        if (!g_error_matches(failure, MUX_ERROR, MUX_ERROR_SILENT)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return false;
        }
        g_autofree char *name = mux_device_describe(device);
        mux_host_notify(call->host,
                        "Warning: the %s does not answer, so its routes are assumed and not read",
                        name);
    }
    return true;
}

static void warn_of_disturbed_outputs(MuxCall *call, const MuxRoutePlan *plan)
{
    for (size_t i = 0; i < plan->disturbed->len; i++) {
        const MuxBoardOutput *output = plan->disturbed->pdata[i];
        mux_host_notify(call->host, "Warning: this route also changes the signal at the output %s",
                        output->name);
    }
}

bool mux_call_route(MuxCall *call, const GArray *routes, bool force, GError **error)
{
    if (!read_chips_on_signal_paths(call, error))
        return false;
    if (!routes->len) {
        for (size_t i = 0; i < call->devices->len; i++)
            mux_call_warn_if_state_lost(call, call->devices->pdata[i]);
    }
    if (!routes->len)
        return true;
    g_autoptr(GPtrArray) matched = mux_board_copy_devices_with_states(call->board, call->devices);
    g_autoptr(MuxRoutePlan) plan =
        mux_board_plan_routes(call->board, matched, routes, force, error);
    if (!plan || !mux_call_apply(call, plan->changes, MUX_APPLY_SHOWS_BLOCKED, error))
        return false;
    warn_of_disturbed_outputs(call, plan);
    return true;
}

bool mux_handle_route(MuxCall *call, GError **error)
{
    const MuxRouteRequest *request = &call->request->route;
    g_autoptr(GArray) routes = g_array_new(FALSE, FALSE, sizeof(MuxBoardRoute));
    g_autoptr(GString) title = g_string_new(NULL);
    for (const char *const *text = request->routes; *text; text++) {
        MuxBoardRoute route;
        if (!mux_board_parse_route(call->board, *text, &route, error))
            return false;
        g_array_append_val(routes, route);
        g_string_append_printf(title, "%s%s=%s", title->len ? " " : "", route.output->name,
                               route.input ? route.input->name : "none");
    }
    if (request->flags & MUX_APPLY_DRY_RUN)
        mux_call_start_dry_run(call);
    call->reply->batch = mux_batch_new();
    call->title = title->len ? title->str : NULL;
    const bool done = mux_call_route(call, routes, request->flags & MUX_APPLY_FORCE, error);
    call->title = NULL;
    g_clear_pointer(&call->reply->devices, g_ptr_array_unref);
    call->reply->devices = mux_devices_copy(call->devices);
    return done;
}
