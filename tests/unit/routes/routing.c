#include "routing.h"

#include "board/load.h"
#include "fake/shorthand.h"
#include "suite.h"

Routing *routing_new(const char *yaml)
{
    g_autofree char *path = suite_path("board.yaml");
    g_autoptr(GError) error = NULL;
    Routing *routing = g_new(Routing, 1);
    routing->board = mux_board_parse(yaml, path, the_catalog(), &error);
    g_assert_no_error(error);
    routing->matched = mux_board_copy_devices_with_states(routing->board, NULL);
    for (size_t i = 0; i < routing->matched->len; i++) {
        MuxDevice *device = routing->matched->pdata[i];
        mux_state_free(device->state);
        device->state = mux_state_new(device->chip, MUX_SOURCE_POWER_ON);
    }
    return routing;
}

void routing_free(Routing *routing)
{
    g_ptr_array_unref(routing->matched);
    mux_board_unref(routing->board);
    g_free(routing);
}

MuxDevice *routing_get_device(const Routing *routing, const char *name)
{
    const MuxBoardDevice *device = mux_board_find_device(routing->board, name, NULL);
    g_assert_nonnull(device);
    return routing->matched->pdata[device->index];
}

static void put_in_force(MuxDevice *device, const MuxPatch *patch)
{
    g_autoptr(MuxState) before = device->state;
    device->state = mux_patch_get_resulting_state(patch, before);
}

void routing_set(Routing *routing, const char *device, const char *settings)
{
    MuxDevice *found = routing_get_device(routing, device);
    put_in_force(found, patch_of(found->chip, settings));
}

MuxRoutePlan *routing_find(const Routing *routing, const char *routes, bool force, GError **error)
{
    g_auto(GStrv) words = g_strsplit(routes, " ", -1);
    g_autoptr(GArray) parsed = g_array_new(FALSE, FALSE, sizeof(MuxBoardRoute));
    for (size_t i = 0; words[i]; i++) {
        MuxBoardRoute route;
        g_assert_true(mux_board_parse_route(routing->board, words[i], &route, NULL));
        g_array_append_val(parsed, route);
    }
    return mux_board_plan_routes(routing->board, routing->matched, parsed, force, error);
}

void routing_apply(Routing *routing, const MuxRoutePlan *plan)
{
    for (size_t i = 0; i < plan->changes->len; i++) {
        const MuxChange *change = plan->changes->pdata[i];
        put_in_force(routing_get_device(routing, change->device->name), change->patch);
    }
}

MuxOutputSignals *routing_trace(const Routing *routing, const char *output)
{
    const MuxBoardOutput *found = mux_board_find_output(routing->board, output, NULL);
    g_assert_nonnull(found);
    return mux_board_trace_signals_at_output(routing->board, routing->matched, found->from);
}

const char *routing_get(const Routing *routing, const char *output)
{
    g_autoptr(MuxOutputSignals) carried = routing_trace(routing, output);
    g_autofree char *text = mux_output_signals_format_inputs(carried);
    return g_intern_string(text);
}
