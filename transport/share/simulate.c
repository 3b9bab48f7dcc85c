#include "bench/boards.h"
#include "share/call.h"

typedef enum { SET, FIT, REMOVE, REFUSE, POWER_CYCLE, RESET } Action;

static const char *const action_names[] = {
    [SET] = "set",
    [FIT] = "fit",
    [REMOVE] = "remove",
    [REFUSE] = "refuse",
    [POWER_CYCLE] = "power-cycle",
    [RESET] = "reset",
};

static bool check_chip_is_on_simulated_board(MuxSimulator *simulator, const MuxDevice *device,
                                             GError **error)
{
    g_autoptr(GPtrArray) fitted = simulator->list(simulator, error);
    if (!fitted)
        return false;
    const MuxDevice *there = mux_devices_find(fitted, &device->path);
    return (there && mux_device_is_same(there, device)) ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "the simulated board has no %s\n"
                    "Put that chip on the simulated board first.",
                    device->name);
}

static bool set_inputs(const MuxClientCall *call, MuxSimulator *simulator, const MuxPath *path,
                       GError **error)
{
    g_autoptr(GPtrArray) settings = mux_unpack_texts(call->unpacker, call->message, "settings");
    g_ptr_array_add(settings, NULL);
    if (!mux_unpacker_finish(call->unpacker, error) ||
        !simulator->set_inputs(simulator, path, (const char *const *)settings->pdata, error))
        return false;
    g_autoptr(GArray) inputs = simulator->list_inputs(simulator, path);
    mux_json_open(call->reply, "inputs", '{');
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxSimInput *input = &g_array_index(inputs, MuxSimInput, i);
        mux_json_add_optional_text(call->reply, input->id, input->value->id);
    }
    mux_json_close(call->reply, '}');
    return true;
}

static bool set_pins(const MuxClientCall *call, MuxSimulator *simulator, GError **error)
{
    g_autoptr(GPtrArray) settings = mux_unpack_texts(call->unpacker, call->message, "settings");
    g_ptr_array_add(settings, NULL);
    if (!mux_unpacker_finish(call->unpacker, error) ||
        !simulator->set_pins(simulator, (const char *const *)settings->pdata, error))
        return false;
    g_autoptr(GArray) pins = simulator->list_pins(simulator);
    mux_json_open(call->reply, "inputs", '{');
    for (size_t i = 0; i < pins->len; i++) {
        const MuxSimPin *pin = &g_array_index(pins, MuxSimPin, i);
        mux_json_add_optional_text(call->reply, pin->name, pin->value);
    }
    mux_json_close(call->reply, '}');
    return true;
}

/* Carries out an action on the simulated chip that `name` names. The action sets the chip's inputs,
 * adds the chip, or removes it. */
static bool apply_action_to_simulated_chip(const MuxClientCall *call, MuxSimulator *simulator,
                                           Action action, const char *name, GError **error)
{
    g_autoptr(MuxDevice) device = mux_bench_find_device(call->bench, name, NULL, error);
    if (!device)
        return false;
    if (action == FIT)
        return simulator->fit(simulator, device->chip, &device->path, error);
    if (!check_chip_is_on_simulated_board(simulator, device, error))
        return false;
    if (action == SET)
        return set_inputs(call, simulator, &device->path, error);
    return simulator->fit(simulator, NULL, &device->path, error);
}

bool mux_serve_simulator_action(const MuxClientCall *call, GError **error)
{
    const Action action = mux_unpack_enum_index(call->unpacker, call->message, "action",
                                                action_names, G_N_ELEMENTS(action_names));
    const uint32_t nth = mux_unpack_uint(call->unpacker, call->message, "nth", INT32_MAX);
    g_autofree char *text = mux_unpack_device_text(call->unpacker, call->message, "text");
    if (!mux_unpacker_finish(call->unpacker, error))
        return false;
    const char *adapter = mux_bench_get_info(call->bench)->id;
    g_autoptr(MuxSimulator) simulator =
        call->transport->open_simulator(adapter, call->bench->catalog);
    if (!simulator)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is not the simulator\n"
                        "This call works only on the adapter sim.",
                        adapter);
    g_autoptr(MuxBoardView) view = mux_bench_get_board(call->bench, error);
    if (!view || !simulator->follow_board(simulator, view, error))
        return false;
    if (action == REFUSE)
        return simulator->refuse(simulator, nth, error);
    if (action == POWER_CYCLE)
        /* The bench skips a read if it has just made the same one, because a real power cycle takes
         * time. A simulated power cycle is instant. So call mux_bench_set_speed_and_stretching too,
         * which makes the bench forget its recent reads. */
        return simulator->cycle_power(simulator, error) &&
               mux_bench_set_speed_and_stretching(call->bench, call->bench->hz,
                                                  call->bench->stretch, error);
    if (action == SET && !text)
        return set_pins(call, simulator, error);
    if (action == RESET)
        return simulator->reset(simulator, error) &&
               mux_bench_forget_devices_and_states(call->bench, true, error);

    return apply_action_to_simulated_chip(call, simulator, action, text ? text : "", error);
}
