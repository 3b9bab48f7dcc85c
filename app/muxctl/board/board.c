/* muxctl board: shows, closes and saves the adapter's board. */
#include "../bus/devices.h"
#include "../chips/wiring.h"
#include "../presets/common.h"
#include "pin.h"

#include "board/save.h"

#include <stdio.h>

static gboolean force;
static char *new_name;

/* Returns the chip inputs that a connector feeds. Free the result. */
static GStrv list_chip_inputs_fed_by_connector(const MuxBoardInput *input)
{
    GStrv targets = g_new0(char *, input->to->len + 1);
    for (size_t i = 0; i < input->to->len; i++)
        targets[i] = mux_wiring_format_input(g_array_index(input->to, MuxChipInput, i));
    return targets;
}

static void print_heading(const char *heading, size_t n_rows)
{
    if (n_rows)
        printf("\n%s\n", heading);
}

static void end_line_with_label_comment(const char *name, const char *label)
{
    if (!g_str_equal(name, label))
        printf(" # %s", label);
    putchar('\n');
}

static void print_wiring(const MuxBoard *board)
{
    print_heading("Inputs", board->inputs->len);
    for (size_t i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        g_auto(GStrv) targets = list_chip_inputs_fed_by_connector(input);
        g_autofree char *text = g_strjoinv(", ", targets);
        printf("  %s -> %s", input->name, text);
        end_line_with_label_comment(input->name, input->label);
    }
    print_heading("Links", board->links->len);
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        g_autofree char *from = mux_wiring_format_output(link->from);
        g_autofree char *to = mux_wiring_format_input(link->to);
        printf("  %s -> %s\n", from, to);
    }
    print_heading("Outputs", board->outputs->len);
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        g_autofree char *from = mux_wiring_format_output(output->from);
        printf("  %s <- %s", output->name, from);
        end_line_with_label_comment(output->name, output->label);
    }
}

static void print_board(const MuxBoardView *view, const GPtrArray *devices)
{
    const MuxBoard *board = view->board;
    if (board->name)
        printf("%s # %s\n", board->name, board->path);
    else
        puts("No board file is open");

    print_heading("Devices", devices->len);
    const int width = mux_devices_get_longest_name_length(devices);
    for (size_t i = 0; i < devices->len; i++) {
        fputs("  ", stdout);
        mux_device_print(devices->pdata[i], width);
    }
    print_wiring(board);
    print_heading("Pins", board->pins->len);
    for (size_t i = 0; i < board->pins->len; i++) {
        fputs("  ", stdout);
        mux_pin_print(&g_array_index(view->pins, MuxPinState, i));
    }
    print_heading("Sequences", board->sequences->len);
    for (size_t i = 0; i < board->sequences->len; i++) {
        const MuxSequence *sequence = board->sequences->pdata[i];
        printf("  %s # %u step%s\n", sequence->name, sequence->steps->len,
               sequence->steps->len == 1 ? "" : "s");
    }
}

static void add_connectors_and_links_to_json(GString *json, const MuxBoard *board)
{
    mux_json_open(json, "inputs", '{');
    for (size_t i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        g_auto(GStrv) targets = list_chip_inputs_fed_by_connector(input);
        mux_json_open(json, input->name, '{');
        mux_json_add_text(json, "label", input->label);
        mux_json_open(json, "to", '[');
        for (char **target = targets; *target; target++)
            mux_json_add_text(json, NULL, *target);
        mux_json_close(json, ']');
        mux_json_close(json, '}');
    }
    mux_json_close(json, '}');

    mux_json_open(json, "links", '[');
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        g_autofree char *from = mux_wiring_format_output(link->from);
        g_autofree char *to = mux_wiring_format_input(link->to);
        mux_json_open(json, NULL, '{');
        mux_json_add_text(json, "from", from);
        mux_json_add_text(json, "to", to);
        mux_json_close(json, '}');
    }
    mux_json_close(json, ']');

    mux_json_open(json, "outputs", '{');
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        g_autofree char *from = mux_wiring_format_output(output->from);
        mux_json_open(json, output->name, '{');
        mux_json_add_text(json, "label", output->label);
        mux_json_add_text(json, "from", from);
        mux_json_close(json, '}');
    }
    mux_json_close(json, '}');
}

/* Starts the JSON result, and returns it with its object still open. Free the result. */
static GString *begin_json(const MuxCli *cli, const char *name, const char *path)
{
    GString *json = g_string_new(NULL);
    mux_json_open(json, NULL, '{');
    mux_json_add_text(json, "adapter", mux_bench_get_info(cli->bench)->id);
    mux_json_add_text(json, "board", name);
    mux_json_add_text(json, "path", path);
    return json;
}

static void print_json(const MuxCli *cli, const MuxBoardView *view, const GPtrArray *devices)
{
    const MuxBoard *board = view->board;
    g_autoptr(GString) json = begin_json(cli, board->name, board->path);
    mux_json_add_devices(json, devices);
    add_connectors_and_links_to_json(json, board);
    mux_json_open(json, "pins", '{');
    for (size_t i = 0; i < board->pins->len; i++)
        mux_json_add_pin(json, &g_array_index(view->pins, MuxPinState, i));
    mux_json_close(json, '}');
    mux_json_open(json, "sequences", '[');
    for (size_t i = 0; i < board->sequences->len; i++) {
        const MuxSequence *sequence = board->sequences->pdata[i];
        mux_json_add_text(json, NULL, sequence->name);
    }
    mux_json_close(json, ']');
    mux_json_close_and_print(json);
}

static MuxBoardView *get_board_view(MuxCli *cli, GError **error)
{
    return mux_cli_open_adapter_and_log(cli, error) ? mux_bench_get_board(cli->bench, error) : NULL;
}

static MuxExit run_board_show(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxBoardView) view = get_board_view(cli, error);
    g_autoptr(GPtrArray) devices = view ? mux_bench_list_devices(cli->bench, error) : NULL;
    if (!devices)
        return MUX_EXIT_FAILED;
    if (cli->json)
        print_json(cli, view, devices);
    else
        print_board(view, devices);
    return MUX_EXIT_DONE;
}

static MuxExit run_board_close(MuxCli *cli, const char *const *args, GError **error)
{
    g_autoptr(MuxBoardView) view =
        mux_cli_open_bench(cli, error) ? mux_bench_get_board(cli->bench, error) : NULL;
    if (!view || !mux_bench_close_board(cli->bench, error))
        return MUX_EXIT_FAILED;
    const char *adapter = mux_bench_get_info(cli->bench)->id;
    if (view->board->name || view->problem)
        mux_cli_print_message("the board is closed, and %s uses its own list of devices again",
                              adapter);
    else
        mux_cli_print_message("%s had no board open", adapter);
    if (mux_board_view_holds_pins(view))
        mux_cli_print_message("the adapter's pins keep their levels\n"
                              "To release them: muxctl pin --release");
    if (cli->board_path)
        mux_cli_print_message(
            "note: a command with --board, or while MUXBENCH_BOARD is set, opens the board again");
    if (cli->json) {
        g_autoptr(GString) json = begin_json(cli, NULL, NULL);
        mux_json_close_and_print(json);
    }
    return MUX_EXIT_DONE;
}

static MuxExit run_board_save(MuxCli *cli, const char *const *args, GError **error)
{
    const char *file = args[0];
    if (g_str_equal(file, "-")) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "board save cannot write to standard output (-)\n"
                 "Give a file name. muxctl needs it, because the paths in a board file start from "
                 "that file's folder.");
        return MUX_EXIT_USAGE;
    }
    g_autoptr(MuxBoardView) view = get_board_view(cli, error);
    if (!view)
        return MUX_EXIT_FAILED;
    const MuxBoard *board = view->board;
    if (board->name) {
        /* "board save" writes only the devices. If it replaced the open board's file, that file's
         * pins, sequences and comments would be lost. */
        mux_fail(error, MUX_ERROR_INPUT,
                 "the board %s is open, and has a file already\n"
                 "To make a second board file, copy %s. To save the adapter's own list of devices, "
                 "run muxctl board close first.",
                 board->name, board->path);
        return MUX_EXIT_USAGE;
    }
    if (!board->devices->len) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s has no devices to save\nAdd one with muxctl devices add NAME CHIP[@ADDRESS].",
                 mux_bench_get_info(cli->bench)->id);
        return MUX_EXIT_USAGE;
    }
    g_autofree char *path = g_canonicalize_filename(file, NULL);
    g_autofree char *name =
        new_name && *new_name ? g_strdup(new_name) : mux_preset_make_name_from_file_name(file);
    g_autofree char *text = mux_board_format(board, name, path);
    if (!mux_cli_save_text(file, text, force, error))
        return MUX_EXIT_FAILED;
    mux_cli_print_message("saved %u device%s in %s\n"
                          "To open that board file: muxctl --board %s board",
                          board->devices->len, board->devices->len == 1 ? "" : "s", file, file);
    if (cli->json) {
        g_autoptr(GString) json = begin_json(cli, name, path);
        mux_json_close_and_print(json);
    }
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_board = {
    .name = "board",
    .arguments = "",
    .summary = "show the open board",
    .help = "A board file names the chips, connectors, links, pins and sequences of a board.\n"
            "--board opens one, and the adapter remembers it. Nothing is sent.\n\n"
            "  muxctl --board rack.yaml board",
    .run = run_board_show,
};

const MuxCliCommand mux_command_board_close = {
    .name = "board close",
    .arguments = "",
    .summary = "close the board file, and use the adapter's own list of devices again",
    .help = "Nothing is sent to the chips, and the pins keep their levels.",
    .runs_without_board = true,
    .run = run_board_close,
};

static const GOptionEntry save_options[] = {
    { "name", 0, 0, G_OPTION_ARG_STRING, &new_name, "the board's name (default: the name of FILE)",
      "TEXT" },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, "replace the file if it exists" },
    { NULL },
};

const MuxCliCommand mux_command_board_save = {
    .name = "board save",
    .arguments = "FILE",
    .summary = "write a board file from the adapter's list of devices",
    .help =
        "The file has the devices, with their labels and parameters. Add connectors, links and\n"
        "pins to it in an editor.\n\n"
        "  muxctl board save rack.yaml --name 'AV test rack'",
    .options = save_options,
    .min_args = 1,
    .max_args = 1,
    .run = run_board_save,
};
