/* muxctl get and muxctl matrix: a chip's state, as fields and as a grid. */
#include "../presets/labels.h"
#include "fields.h"
#include "input.h"

#include "chip/route.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define LEAST_COLUMNS 80
#define MARK_WIDTH 3

static const MuxDevice *look_at(MuxCli *cli, const MuxChip *chip, int address, GError **error)
{
    const MuxDevice *device = mux_input_attach(cli, chip, address, error);
    return device && mux_bench_refresh(cli->bench, device->address, error) ? device : NULL;
}

static MuxExit run_get(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    if (!chip)
        return MUX_EXIT_USAGE;
    g_autoptr(GPtrArray) fields = mux_fields_list(chip->fields, args[1] ? 0 : chip->n_fields);
    for (const char *const *id = args + 1; *id; id++) {
        if (mux_chip_find_status_field(chip, *id, NULL)) {
            mux_fail(error, MUX_ERROR_INPUT, "%s is a status signal\nUse muxctl status %s.", *id,
                     args[0]);
            return MUX_EXIT_USAGE;
        }
        const MuxField *field = mux_chip_find_field(chip, *id, error);
        if (!field)
            return MUX_EXIT_USAGE;
        g_ptr_array_add(fields, (void *)field);
    }
    const MuxDevice *device = look_at(cli, chip, address, error);
    if (!device)
        return MUX_EXIT_FAILED;

    g_autoptr(JsonBuilder) builder = cli->json ? mux_json_begin_device(cli, device) : NULL;
    mux_fields_show(builder, (MuxView){ chip, &device->state }, fields);
    if (builder)
        mux_json_finish(builder);
    return MUX_EXIT_DONE;
}

static const char *mark(const MuxState *state, const MuxField *field, const MuxInput *input)
{
    bool possible = false;
    for (size_t i = 0; i < field->n_values; i++)
        possible = possible || field->values[i].input == input;
    const MuxSource source = mux_state_get_source(state, field);
    if (!possible || source == MUX_SOURCE_UNKNOWN)
        return possible ? " ?" : "";
    MuxRoute route;
    mux_route_trace(field, state, &route);
    if (!route.chain[0].value || route.chain[0].value->input != input)
        return " .";
    if (source == MUX_SOURCE_READ)
        return route.n_blockers ? "[!]" : "[X]";
    return route.n_blockers ? "(!)" : "(X)";
}

static int measure(const char *text)
{
    return (int)g_utf8_strlen(text, -1);
}

static int measure_column(const MuxInput *input)
{
    return 1 + MAX(measure(input->id), MARK_WIDTH);
}

static int measure_margin(const MuxChip *chip)
{
    int width = 0;
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxField *field = &chip->fields[i];
        if (field->block)
            width = MAX(width, MAX(2 + measure(field->id), measure(field->block->label)));
    }
    return width + 1;
}

static int measure_terminal(void)
{
    struct winsize size = { 0 };
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    return MAX(size.ws_col, LEAST_COLUMNS);
}

/* Where a band that starts at input `first` ends: if it can, between two groups. */
static size_t find_band_end(const MuxBlock *block, size_t first, int room)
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
    g_string_append_printf(line, "%*s%s%*s", indent, "", text, width - indent - measure(text), "");
}

static void print_band(const MuxDevice *device, const MuxBlock *block, size_t first, size_t end)
{
    const int margin = measure_margin(device->chip);
    g_autoptr(GString) line = g_string_new("\n");
    append_cell(line, block->label, 0, margin);
    for (size_t k = first; k < end; k++) {
        const MuxInput *input = &block->inputs[k];
        append_cell(line, input->id, measure(input->id) < MARK_WIDTH ? 2 : 1,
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
            append_cell(line, mark(&device->state, field, &block->inputs[k]),
                        1 + (width - 1 - MARK_WIDTH) / 2, width);
        }
        puts(g_strchomp(line->str));
    }
}

static void print_grids(const MuxCli *cli, const MuxDevice *device)
{
    const MuxChip *chip = device->chip;
    printf("%s at 0x%02x on %s\n", chip->name, device->address,
           mux_bench_get_bus(cli->bench)->label);
    const int room = measure_terminal() - measure_margin(chip);
    for (size_t i = 0; i < chip->n_blocks; i++) {
        const MuxBlock *block = &chip->blocks[i];
        for (size_t first = 0, end; first < block->n_inputs; first = end) {
            end = find_band_end(block, first, room);
            print_band(device, block, first, end);
        }
    }
    puts("\n[X] read back   (X) assumed   ! selected but blocked   . free   ? unknown\n");
}

static MuxExit run_matrix(MuxCli *cli, const char *const *args, GError **error)
{
    int address;
    const MuxChip *chip = mux_cli_parse_chip(cli, args[0], &address, error);
    if (chip && !chip->n_blocks) {
        mux_fail(error, MUX_ERROR_INPUT, "the %s has no routes\nmuxctl get shows its settings.",
                 chip->name);
        return MUX_EXIT_USAGE;
    }
    const MuxDevice *device = chip ? look_at(cli, chip, address, error) : NULL;
    if (!device)
        return MUX_EXIT_FAILED;
    g_autoptr(GPtrArray) routes = g_ptr_array_new();
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block)
            g_ptr_array_add(routes, &chip->fields[i]);

    g_autoptr(JsonBuilder) builder = cli->json ? mux_json_begin_device(cli, device) : NULL;
    if (!builder)
        print_grids(cli, device);
    g_autoptr(GHashTable) labels = mux_labels_recall(cli, device);
    mux_labels_show(builder, labels);
    mux_fields_show(builder, (MuxView){ chip, &device->state }, routes);
    if (builder)
        mux_json_finish(builder);
    return MUX_EXIT_DONE;
}

const MuxCommand mux_command_get = {
    .name = "get",
    .arguments = "CHIP [FIELD...]",
    .summary = "print the fields, and how each is known",
    .help =
        "Each is \"read\" from the chip just now, \"assumed\" (what was last sent, or else the\n"
        "power-on value) or \"unknown\". Nothing is written. muxctl set CHIP - takes these\n"
        "lines back.",
    .min_args = 1,
    .max_args = -1,
    .run = run_get,
};

const MuxCommand mux_command_matrix = {
    .name = "matrix",
    .arguments = "CHIP",
    .summary = "draw the routes as a grid",
    .help = "Outputs go down the side and inputs along the top, so a crosspoint is made with\n"
            "muxctl set CHIP ROW=COLUMN. Under the grid, each route says which input really\n"
            "reaches it, what blocks it, and which fields to add.",
    .min_args = 1,
    .max_args = 1,
    .run = run_matrix,
};
