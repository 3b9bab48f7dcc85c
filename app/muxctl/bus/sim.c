/* muxctl sim: the controls of the simulated board. */
#include "../chips/fields.h"

#include "adapters.h"
#include "base/words.h"

#include <stdio.h>

#define MOST_LISTED 16

/* Opens the simulated board. The `sim` commands always use the simulator, so they need no -a. They
 * send nothing, so they ignore the bench's warnings. */
static MuxSimulator *open_simulated_board(MuxCli *cli, GError **error)
{
    cli->adapter = MUX_ADAPTER_SIMULATOR;
    const MuxBenchClient quiet = { .author = "muxctl", .cancellable = cli->cancellable };
    cli->bench =
        mux_bench_open(mux_get_transport_functions(), cli->catalog, cli->adapter, &quiet, error);
    if (!cli->bench || !mux_cli_open_bench(cli, error))
        return NULL;
    g_autoptr(MuxBoardView) view = mux_bench_get_board(cli->bench, error);
    g_autoptr(MuxSimulator) board =
        mux_get_transport_functions()->open_simulator(cli->adapter, cli->catalog);
    return view && board->follow_board(board, view, error) ? g_steal_pointer(&board) : NULL;
}

/* Returns the device that the argument `text` names. Fails if the simulated board does not have
 * that chip at that address. */
static MuxDevice *find_on_board(MuxCli *cli, MuxSimulator *board, const char *text, GError **error)
{
    g_autoptr(MuxDevice) device = mux_cli_resolve_device(cli, text, error);
    g_autoptr(GPtrArray) devices = device ? board->list(board, error) : NULL;
    const MuxDevice *there = devices ? mux_devices_find(devices, &device->path) : NULL;
    if (there && mux_device_is_same(there, device))
        return g_steal_pointer(&device);
    if (devices)
        mux_fail(error, MUX_ERROR_INPUT,
                 "the simulated board has no %s\n"
                 "Add that chip to the simulated board with muxctl sim fit %s.",
                 text, text);
    return NULL;
}

typedef struct {
    uint32_t number;
    int digits;
} Value;

/* Returns a Value for each register of the simulated chip. Unref the result. */
static GArray *list_register_values(const MuxDevice *device)
{
    GArray *values = g_array_new(FALSE, FALSE, sizeof(Value));
    if (device->chip->is_plain)
        return values;
    for (size_t i = 0; i < device->chip->n_registers; i++) {
        const MuxRegister *reg = &device->chip->registers[i];
        const Value value = { .number = mux_state_get_register(device->state, i),
                              .digits = MAX(2, (reg->width + 3) / 4) };
        if (reg->kind == MUX_REGISTER_CONTROL)
            g_array_append_val(values, value);
    }
    return values;
}

static void add_device(GString *json, MuxSimulator *board, const MuxDevice *device)
{
    mux_json_begin_device_identity(json, device);
    g_autoptr(GArray) values = list_register_values(device);
    mux_json_open(json, "bytes", '[');
    for (size_t i = 0; i < values->len; i++)
        mux_json_add_int(json, NULL, g_array_index(values, Value, i).number);
    mux_json_close(json, ']');
    mux_json_open(json, "knobs", '{');
    g_autoptr(GArray) inputs = board->list_inputs(board, &device->path);
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxSimInput *input = &g_array_index(inputs, MuxSimInput, i);
        mux_json_add_text(json, input->id, input->value->id);
    }
    mux_json_close(json, '}');
    mux_json_close(json, '}');
}

/* With --json, every `sim` command ends by printing the whole board. */
static MuxExit print_simulated_board_as_json(const MuxCli *cli, MuxSimulator *board, GError **error)
{
    g_autoptr(GPtrArray) devices = cli->json && !*error ? board->list(board, error) : NULL;
    if (!devices)
        return MUX_EXIT_DONE;
    g_autoptr(GString) json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_open(json, "devices", '[');
    for (size_t i = 0; i < devices->len; i++)
        add_device(json, board, devices->pdata[i]);
    mux_json_close(json, ']');
    mux_json_open(json, "pins", '{');
    g_autoptr(GArray) pins = board->list_pins(board);
    for (size_t i = 0; i < pins->len; i++) {
        const MuxSimPin *pin = &g_array_index(pins, MuxSimPin, i);
        mux_json_add_text(json, pin->name, pin->value);
    }
    mux_json_close(json, '}');
    mux_json_add_int(json, "refuse", board->get_refusal(board));
    mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

static void print_board(MuxSimulator *board, GError **error)
{
    g_autoptr(GPtrArray) devices = board->list(board, error);
    if (devices) {
        for (size_t i = 0; i < devices->len; i++) {
            const MuxDevice *device = devices->pdata[i];
            g_autoptr(GArray) values = list_register_values(device);
            printf("%s%s", device->name, values->len ? " # holds" : "");
            for (size_t k = 0; k < values->len; k++) {
                const Value *value = &g_array_index(values, Value, k);
                printf(" %0*x", value->digits, value->number);
            }
            putchar('\n');
        }
    }
    g_autoptr(GArray) pins = board->list_pins(board);
    for (size_t i = 0; i < pins->len; i++) {
        /* A pin that is high is left out: the adapter has many spare pins, and they are high by
         * default. */
        const MuxSimPin *pin = &g_array_index(pins, MuxSimPin, i);
        if (!g_str_equal(pin->value, mux_drive_name(MUX_DRIVE_HIGH)))
            printf("# input pin %s=%s\n", pin->name, pin->value);
    }
    if (board->get_refusal(board))
        printf("# data byte %u from now will be refused\n", board->get_refusal(board));
}

static void print_simulated_inputs(MuxSimulator *board, const MuxDevice *device)
{
    g_autoptr(GArray) inputs = board->list_inputs(board, &device->path);
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxSimInput *input = &g_array_index(inputs, MuxSimInput, i);
        const size_t count = input->field->n_values;
        printf("%s=%s # %s:", input->id, input->value->id, input->label);
        if (count <= MOST_LISTED) {
            for (size_t k = 0; k < count; k++)
                printf(" %s", mux_field_get_nth_value(input->field, k)->id);
        } else {
            printf(" %s to %s", mux_field_get_nth_value(input->field, 0)->id,
                   mux_field_get_nth_value(input->field, count - 1)->id);
        }
        putchar('\n');
    }
    if (!inputs->len)
        mux_cli_print_message(
            "the %s has no status signals, so there is nothing to set with \"sim set\"",
            device->chip->name);
}

static MuxExit run_show(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    g_autoptr(MuxDevice) device = args[0] ? find_on_board(cli, board, args[0], error) : NULL;
    if (!cli->json && device)
        print_simulated_inputs(board, device);
    else if (!cli->json && !args[0])
        print_board(board, error);
    return print_simulated_board_as_json(cli, board, error);
}

static MuxExit run_set(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    const bool sets_pins = strchr(args[0], '=') && !mux_catalog_name_is_file_path(args[0]);
    if (sets_pins) {
        board->set_pins(board, args, error);
        return print_simulated_board_as_json(cli, board, error);
    }
    if (!args[1]) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "sim set needs a value to set\nUsage: muxctl sim set CHIP INPUT=VALUE..., or "
                 "muxctl sim set PIN=VALUE...");
        return MUX_EXIT_USAGE;
    }
    g_autoptr(MuxDevice) device = find_on_board(cli, board, args[0], error);
    if (device)
        board->set_inputs(board, &device->path, args + 1, error);
    return print_simulated_board_as_json(cli, board, error);
}

static MuxExit run_nack_byte(MuxCli *cli, const char *const *args, GError **error)
{
    uint32_t nth = 1;
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    if (!args[0] || mux_parse_number(args[0], INT32_MAX, &nth, error))
        board->refuse(board, nth, error);
    return print_simulated_board_as_json(cli, board, error);
}

static MuxExit run_power_cycle(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    if (board->cycle_power(board, error))
        mux_cli_print_message("the simulated chips are at power-on; as with a real board, muxctl "
                              "does not notice the power cycle\n"
                              "To restore the settings, run: muxctl -a sim resend\n"
                              "To keep the power-on settings, run: muxctl -a sim power-cycled");
    return print_simulated_board_as_json(cli, board, error);
}

static MuxExit run_put_chip_on_board(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    g_autoptr(MuxDevice) device = mux_cli_resolve_device(cli, args[0], error);
    g_autoptr(GPtrArray) devices = device ? board->list(board, error) : NULL;
    const MuxDevice *there = devices ? mux_devices_find(devices, &device->path) : NULL;
    if (devices && board->fit(board, device->chip, &device->path, error) && there &&
        !mux_device_is_same(there, device))
        mux_cli_print_message("the %s takes the place of the %s", device->chip->name,
                              there->chip->name);
    return print_simulated_board_as_json(cli, board, error);
}

static MuxExit run_remove(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    g_autoptr(MuxDevice) device = find_on_board(cli, board, args[0], error);
    if (device)
        board->fit(board, NULL, &device->path, error);
    return print_simulated_board_as_json(cli, board, error);
}

static MuxExit run_reset(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxSimulator) board = open_simulated_board(cli, error);
    if (!board)
        return MUX_EXIT_FAILED;
    if (mux_cli_open_adapter_and_log(cli, error) && board->reset(board, error))
        mux_bench_forget_devices_and_states(cli->bench, false, error);
    return print_simulated_board_as_json(cli, board, error);
}

const MuxCliCommand mux_command_sim_show = {
    .name = "sim show",
    .arguments = "[CHIP]",
    .summary = "list the simulated chips, or one chip's simulated inputs",
    .help =
        "The bytes are the real contents of each simulated chip, which may differ from what "
        "muxctl\n"
        "assumes. A simulated input is an outside condition that the chip's status reports, such\n"
        "as a plugged cable, a video format or overheating.",
    .max_args = 1,
    .run = run_show,
};

const MuxCliCommand mux_command_sim_set = {
    .name = "sim set",
    .arguments = "[CHIP] INPUT=VALUE...",
    .summary = "set a simulated input, such as a plugged cable, a video format or overheating",
    .help = "muxctl sim show CHIP lists the inputs and their values. A window or a muxctl status\n"
            "--watch that is running on the simulator sees the change.\n\n"
            "With no CHIP, the command sets the open board's input pins on or off. With no board "
            "file,\n"
            "it pulls the adapter's spare pins low or high.\n\n"
            "  muxctl sim set CHIP video1_plug=connected video1_lines=1080\n"
            "  muxctl sim set CHIP thermal=shutdown\n"
            "  muxctl sim set alert=on",
    .min_args = 1,
    .max_args = -1,
    .run = run_set,
};

const MuxCliCommand mux_command_sim_refuse = {
    .name = "sim refuse",
    .arguments = "[N]",
    .summary =
        "make the simulator answer NACK, once, to the Nth data byte that is written from now on",
    .help = "N is 1 by default, and 0 cancels the request. Address bytes are not counted, and\n"
            "neither is the register number before a read.",
    .max_args = 1,
    .run = run_nack_byte,
};

const MuxCliCommand mux_command_sim_power_cycle = {
    .name = "sim power-cycle",
    .arguments = "",
    .summary = "turn the simulated board off and on",
    .help = "The chips return to their power-on values, and the simulated inputs do not change.\n"
            "As with a real board, muxctl does not notice the power cycle. Afterwards, run muxctl "
            "resend\n"
            "or muxctl power-cycled.",
    .run = run_power_cycle,
};

const MuxCliCommand mux_command_sim_fit = {
    .name = "sim fit",
    .arguments = "CHIP",
    .summary = "add a chip to the simulated board, at any address",
    .help = "The chip replaces any other chip at that address. You seldom need this command: the\n"
            "simulator adds a chip by itself when you use it at one of its documented addresses,\n"
            "unless you took that chip off with sim remove.",
    .min_args = 1,
    .max_args = 1,
    .run = run_put_chip_on_board,
};

const MuxCliCommand mux_command_sim_remove = {
    .name = "sim remove",
    .arguments = "CHIP",
    .summary = "remove a chip from the simulated board",
    .help = "The chip's address then gives no answer, until muxctl sim fit puts the chip back, or "
            "a command\n"
            "uses another chip at that address.",
    .min_args = 1,
    .max_args = 1,
    .run = run_remove,
};

const MuxCliCommand mux_command_sim_reset = {
    .name = "sim reset",
    .arguments = "",
    .summary = "restore the simulator's demo board to its initial state",
    .help =
        "The command also forgets the simulator's devices and their settings. The bit positions\n"
        "that you saved with \"muxctl place\" stay.\n"
        "While a board file is open, that board returns to its initial state.",
    .run = run_reset,
};
