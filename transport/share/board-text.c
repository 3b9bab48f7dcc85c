/* The holder's calls that report a board's routes and pins as text. They serve clients such as
 * Python, which cannot read a board file. */
#include "bench/boards.h"
#include "board/trace.h"
#include "share/call.h"

static void add_route(GString *out, const MuxBoardOutput *output, const MuxOutputSignals *signals)
{
    g_autofree char *value = mux_output_signals_format_inputs(signals);
    g_autoptr(GPtrArray) inputs = mux_output_signals_list_inputs(signals);
    mux_json_open(out, output->name, '{');
    mux_json_add_text(out, "value", value);
    mux_json_add_text(out, "source", mux_source_name(signals->source));
    mux_json_open(out, "inputs", '[');
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxBoardInput *input = inputs->pdata[i];
        mux_json_add_text(out, NULL, input->name);
    }
    mux_json_close(out, ']');
    mux_json_close(out, '}');
}

bool mux_serve_read_routes(const MuxClientCall *call, GError **error)
{
    g_autoptr(GPtrArray) devices = NULL;
    g_autoptr(GPtrArray) writes = mux_bench_make_routes(call->bench, NULL, 0, &devices, error);
    g_autoptr(MuxBoardView) view = writes ? mux_bench_get_board(call->bench, error) : NULL;
    if (!view)
        return false;
    g_autoptr(GPtrArray) matched = mux_board_copy_devices_with_states(view->board, devices);
    mux_json_open(call->reply, "routes", '{');
    for (size_t i = 0; i < view->board->outputs->len; i++) {
        const MuxBoardOutput *output = view->board->outputs->pdata[i];
        g_autoptr(MuxOutputSignals) signals =
            mux_board_trace_signals_at_output(view->board, matched, output->from);
        add_route(call->reply, output, signals);
    }
    mux_json_close(call->reply, '}');
    return true;
}

bool mux_serve_read_pins(const MuxClientCall *call, GError **error)
{
    g_autoptr(MuxBoardView) view = mux_bench_read_pins(call->bench, false, error);
    if (!view)
        return false;
    mux_json_open(call->reply, "pins", '{');
    for (size_t i = 0; i < view->pins->len; i++) {
        const MuxPinState *pin = &g_array_index(view->pins, MuxPinState, i);
        mux_json_open(call->reply, pin->name, '{');
        mux_json_add_text(call->reply, "value", pin->value);
        if (pin->level == MUX_PIN_LOW || pin->level == MUX_PIN_HIGH)
            mux_json_add_text(call->reply, "level", pin->level == MUX_PIN_LOW ? "low" : "high");
        mux_json_add_text(call->reply, "source", mux_source_name(pin->source));
        mux_json_add_flag(call->reply, "alarm", pin->is_alarm);
        mux_json_close(call->reply, '}');
    }
    mux_json_close(call->reply, '}');
    return true;
}
