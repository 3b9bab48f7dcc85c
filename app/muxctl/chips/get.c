/* muxctl get and muxctl matrix: print a chip's state, as a list of fields or as a grid of
 * routes. */
#include "../labels.h"
#include "fields.h"
#include "wiring.h"

#include "chip/route.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define LEAST_COLUMNS 80
#define MARK_WIDTH 3

/* Reads `fields`, or the whole chip if `fields` is NULL. Unref the result. */
static MuxDevice *read_fields_of_device(MuxCli *cli, const char *text, const MuxChip *chip,
                                        const GPtrArray *fields, GError **error)
{
    g_autofree const char **ids = g_new0(const char *, fields ? fields->len + 1 : 1);
    if (fields) {
        for (size_t i = 0; i < fields->len; i++) {
            const MuxField *field = fields->pdata[i];
            ids[i] = field->id;
        }
    }
    g_autoptr(MuxDevice) named = mux_cli_connect_and_get_device(cli, text, chip, error);
    MuxDevice *device = named ? mux_bench_read_fields(cli->bench, named, ids, error) : NULL;
    if (device)
        mux_tell_if_held_by_pin(device);
    return device;
}

/* Adds the named field. For plain registers, the name may be a range such as 0x10-0x1f. */
static bool add_named_field(GPtrArray *fields, const MuxChip *chip, const char *chip_text,
                            const char *id, GError **error)
{
    if (mux_chip_find_status_field(chip, id, NULL))
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is a status signal, and get shows only settings\n"
                        "Use muxctl status %s.",
                        id, chip_text);
    g_auto(GStrv) ends = g_strsplit(*id ? id : " ", "-", chip->is_plain ? 2 : 1);
    const MuxField *field = mux_chip_find_field(chip, ends[0], error);
    const MuxField *last = field && ends[1] ? mux_chip_find_field(chip, ends[1], error) : field;
    if (!last)
        return false;
    if (last < field)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the register range %s starts above its end\n"
                        "Write the lower register first.",
                        id);
    for (; field <= last; field++)
        g_ptr_array_add(fields, (void *)field);
    return true;
}

static void add_known_plain_registers(GPtrArray *fields, const MuxDevice *device, const char *text)
{
    g_autoptr(GArray) known = mux_state_list_registers(device->state);
    for (size_t i = 0; i < known->len; i++)
        g_ptr_array_add(fields, &device->chip->fields[g_array_index(known, size_t, i)]);
    mux_cli_print_message("nothing was read: plain registers are read only when you name them\n"
                          "Give one register or a range, as in muxctl get %s 0x00-0x0f.",
                          text);
}

static MuxExit run_get(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    if (!chip)
        return MUX_EXIT_USAGE;
    g_autoptr(GPtrArray) fields =
        mux_fields_to_ptr_array(chip->fields, args[1] || chip->is_plain ? 0 : chip->n_fields);
    for (const char *const *id = args + 1; *id; id++)
        if (!add_named_field(fields, chip, args[0], *id, error))
            return MUX_EXIT_USAGE;
    g_autoptr(MuxDevice) device =
        read_fields_of_device(cli, args[0], chip, args[1] ? fields : NULL, error);
    if (!device)
        return MUX_EXIT_FAILED;
    if (chip->is_plain && !args[1])
        add_known_plain_registers(fields, device, args[0]);
    if (!chip->n_fields)
        mux_cli_print_message("the %s has no settings\nmuxctl status shows what it measures.",
                              chip->name);

    g_autoptr(GString) json = cli->json ? mux_json_begin_device(cli, device) : NULL;
    mux_fields_show(json, (MuxView){ .chip = chip, .state = device->state }, fields);
    if (json)
        mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

static bool is_route_blocked(const MuxState *state, const MuxField *field, const MuxInput *input)
{
    MuxRoute route;
    mux_route_trace(field, state, &route);
    for (size_t i = 0; i < route.n_blockers; i++) {
        const MuxInput *only = route.blockers[i]->input;
        if (!only || only == input || !mux_route_find_crosspoint(field, only))
            return true;
    }
    return false;
}

static const char *get_crosspoint_symbol(const MuxState *state, const MuxField *field,
                                         const MuxInput *input)
{
    const MuxCrosspoint *crosspoint = mux_route_find_crosspoint(field, input);
    if (!crosspoint)
        return "";
    const MuxAnswer made = mux_crosspoint_is_on(crosspoint, state);
    if (made != MUX_YES)
        return made == MUX_NO ? " ." : " ?";
    if (mux_state_get_source(state, field) == MUX_SOURCE_READ)
        return is_route_blocked(state, field, input) ? "[!]" : "[X]";
    return is_route_blocked(state, field, input) ? "(!)" : "(X)";
}

static int count_characters(const char *text)
{
    return (int)g_utf8_strlen(text, -1);
}

static int measure_column(const MuxInput *input)
{
    return 1 + MAX(count_characters(input->id), MARK_WIDTH);
}

static int measure_row_label_width(const MuxChip *chip)
{
    int width = 0;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (field->block)
            width = MAX(
                width, MAX(2 + count_characters(field->id), count_characters(field->block->label)));
    }
    return width + 1;
}

static int get_terminal_width(void)
{
    struct winsize size = { 0 };
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    return MAX(size.ws_col, LEAST_COLUMNS);
}

/* A matrix that is wider than the terminal is printed in several parts. This finds where one part
 * ends. The part starts at the input `first`, and must fit in `room` characters. The result is the
 * index of the first input of the next part. If possible, a group of inputs is not split. */
static size_t find_end_of_columns_that_fit_terminal(const MuxBlock *block, size_t first, int room)
{
    size_t end = first + 1, boundary = 0;
    for (room -= measure_column(&block->inputs[first]); end < block->n_inputs; end++) {
        if (g_strcmp0(block->inputs[end].group, block->inputs[end - 1].group) != 0)
            boundary = end;
        room -= measure_column(&block->inputs[end]);
        if (room < 0)
            return boundary ? boundary : end;
    }
    return end;
}

static void append_cell(GString *line, const char *text, int indent, int width)
{
    g_string_append_printf(line, "%*s%s%*s", indent, "", text,
                           width - indent - count_characters(text), "");
}

static void print_column_group(const MuxDevice *device, const MuxBlock *block, size_t first,
                               size_t end)
{
    const int margin = measure_row_label_width(device->chip);
    g_autoptr(GString) line = g_string_new("\n");
    append_cell(line, block->label, 0, margin);
    for (size_t k = first; k < end; k++) {
        const MuxInput *input = &block->inputs[k];
        append_cell(line, input->id, count_characters(input->id) < MARK_WIDTH ? 2 : 1,
                    measure_column(input));
    }
    puts(g_strchomp(line->str));
    for (size_t i = 0; i < device->chip->n_fields; i++) {
        const MuxField *field = &device->chip->fields[i];
        if (field->block != block)
            continue;
        append_cell(g_string_truncate(line, 0), field->id, 2, margin);
        for (size_t k = first; k < end; k++) {
            const int width = measure_column(&block->inputs[k]);
            append_cell(line, get_crosspoint_symbol(device->state, field, &block->inputs[k]),
                        1 + (width - 1 - MARK_WIDTH) / 2, width);
        }
        puts(g_strchomp(line->str));
    }
}

static void print_grids(const MuxCli *cli, const MuxDevice *device)
{
    const MuxChip *chip = device->chip;
    g_autofree char *name = mux_device_describe(device);
    printf("%s on %s\n", name, mux_bench_get_info(cli->bench)->label);
    const int room = get_terminal_width() - measure_row_label_width(chip);
    for (size_t i = 0; i < chip->n_blocks; i++) {
        const MuxBlock *block = &chip->blocks[i];
        for (size_t first = 0, end; first < block->n_inputs; first = end) {
            end = find_end_of_columns_that_fit_terminal(block, first, room);
            print_column_group(device, block, first, end);
        }
    }
    puts("\n[X] read back   (X) assumed   ! selected but blocked   . free   ? unknown\n");
}

static MuxExit run_matrix(MuxCli *cli, const char *const *args, GError **error)
{
    const MuxChip *chip = mux_cli_find_chip(cli, args[0], error);
    if (chip && !chip->n_blocks) {
        mux_fail(error, MUX_ERROR_INPUT, "the %s has no routes\nmuxctl get shows its settings.",
                 chip->name);
        return MUX_EXIT_USAGE;
    }
    g_autoptr(MuxDevice) device =
        chip ? read_fields_of_device(cli, args[0], chip, NULL, error) : NULL;
    g_autoptr(MuxBoardView) view = device ? mux_bench_get_board(cli->bench, error) : NULL;
    if (!view)
        return MUX_EXIT_FAILED;
    g_autoptr(GPtrArray) routes = g_ptr_array_new();
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block)
            g_ptr_array_add(routes, &chip->fields[i]);

    g_autoptr(GString) json = cli->json ? mux_json_begin_device(cli, device) : NULL;
    if (!json)
        print_grids(cli, device);
    mux_labels_show(json, device->labels);
    const MuxBoardDevice *on_board = mux_board_find_device_at_path(view->board, &device->path);
    if (view->board->name && on_board)
        mux_wiring_show(json, view->board, on_board);
    mux_fields_show(json, (MuxView){ .chip = chip, .state = device->state }, routes);
    if (json)
        mux_json_close_and_print(json);
    return MUX_EXIT_DONE;
}

const MuxCliCommand mux_command_get = {
    .name = "get",
    .arguments = "CHIP [FIELD...]",
    .summary = "print the fields, and say whether each value is read, assumed or unknown",
    .help =
        "Each value is marked. \"read\" means that it came from the chip just now. \"assumed\" "
        "means\n"
        "that it is the last sent value or the power-on value. Otherwise it is \"unknown\".\n"
        "The command changes no setting, but it may select a page or a bus switch's channel.\n"
        "You can pass the printed lines to \"muxctl set CHIP -\". Plain registers are read only\n"
        "when you name them, one by one or as a range:\n\n"
        "  muxctl get registers@0x50 0x00-0x0f",
    .min_args = 1,
    .max_args = -1,
    .run = run_get,
};

const MuxCliCommand mux_command_matrix = {
    .name = "matrix",
    .arguments = "CHIP",
    .summary = "print the chip's routes as a grid of inputs and outputs",
    .help = "Each row is an output, and each column is an input. To connect them, run\n"
            "muxctl set CHIP ROW=COLUMN. If a row can have several inputs, you can also write\n"
            "ROW=A,B, ROW+=A, ROW-=A or ROW=none.\n"
            "Below the grid, a line for each output says which input really reaches it. If the\n"
            "signal is blocked, the line says why, and which fields to set. With a board file,\n"
            "the command also says what feeds each input and where each output goes.",
    .min_args = 1,
    .max_args = 1,
    .run = run_matrix,
};
