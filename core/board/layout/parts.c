/* Creates the boxes, ports and wires of a board's picture, with their texts and widths. */
#include "board/layout/graph.h"

#include <string.h>

#define MAX_TEXT_WIDTH 180

static MuxBox *add_box(MuxLayout *layout, MuxBoxKind kind, MuxFont font, const char *title)
{
    MuxBox *box = g_new(MuxBox, 1);
    *box = (MuxBox){ .kind = kind,
                     .title = mux_font_shorten_text_to_width(font, title, MAX_TEXT_WIDTH),
                     .ports = g_ptr_array_new() };
    g_ptr_array_add(layout->boxes, box);
    return box;
}

static MuxBoxPort *add_port(MuxBox *box, MuxBoxPort port)
{
    port.box = box;
    MuxBoxPort *added = g_memdup2(&port, sizeof port);
    g_ptr_array_add(box->ports, added);
    return added;
}

static void add_chip(MuxLayout *layout, const MuxBoardDevice *on_board)
{
    const MuxDevice *device = on_board->device;
    g_autofree char *path = mux_path_format(&device->path);
    g_autofree char *type_and_path = g_strdup_printf("%s · %s", device->chip->name, path);
    MuxBox *box = add_box(layout, MUX_BOX_QUIET_CHIP, MUX_FONT_BOLD,
                          device->is_named ? device->name : device->chip->name);
    box->device = on_board;
    box->subtitle = mux_font_shorten_text_to_width(
        MUX_FONT_SMALL, device->is_named ? type_and_path : path, MAX_TEXT_WIDTH);
}

static MuxBox *add_connector(MuxLayout *layout, MuxBoxKind kind, const char *label)
{
    MuxBox *box = add_box(layout, kind, MUX_FONT_PLAIN, label);
    box->width = mux_font_measure_text_width(MUX_FONT_PLAIN, box->title) + 2 * MUX_LAYOUT_PADDING +
                 MUX_LAYOUT_TIP / 2;
    add_port(box, (MuxBoxPort){ .is_source = kind == MUX_BOX_INPUT });
    return box;
}

/* Marks the chip as one that has a wire, and returns its box. The chips' boxes come first in the
 * list, in the board's order. */
static MuxBox *mark_chip_wired_and_get_box(MuxLayout *layout, const MuxBoardDevice *device)
{
    MuxBox *box = layout->boxes->pdata[device->index];
    box->kind = MUX_BOX_CHIP;
    return box;
}

static const MuxBoxPort *get_output_port(MuxLayout *layout, MuxChipOutput output)
{
    MuxBox *box = mark_chip_wired_and_get_box(layout, output.device);
    for (guint i = 0; i < box->ports->len; i++) {
        const MuxBoxPort *port = box->ports->pdata[i];
        if (port->route == output.route)
            return port;
    }
    return add_port(box, (MuxBoxPort){ .is_source = true, .route = output.route });
}

static const MuxBoxPort *add_input_port(MuxLayout *layout, MuxChipInput input)
{
    return add_port(mark_chip_wired_and_get_box(layout, input.device),
                    (MuxBoxPort){ .input = input.input });
}

static void add_wire(MuxLayout *layout, const MuxBoxPort *from, const MuxBoxPort *to)
{
    MuxWire *wire = g_new(MuxWire, 1);
    *wire =
        (MuxWire){ .from = from, .to = to, .points = g_array_new(FALSE, FALSE, sizeof(MuxPoint)) };
    g_ptr_array_add(layout->wires, wire);
}

/* Returns the matrix block that a chip's port belongs to. It sets `position` to the port's index in
 * the chip's description. */
static const MuxBlock *find_block(const MuxBoxPort *port, size_t *position)
{
    const MuxChip *chip = port->box->device->device->chip;
    if (port->route) {
        *position = (size_t)(port->route - chip->fields);
        return port->route->block;
    }
    *position = 0;
    for (size_t b = 0; b < chip->n_blocks; b++) {
        for (size_t i = 0; i < chip->blocks[b].n_inputs; i++, (*position)++) {
            if (&chip->blocks[b].inputs[i] == port->input)
                return &chip->blocks[b];
        }
    }
    g_assert_not_reached();
}

static int compare_ports(const void *a, const void *b)
{
    size_t first, second;
    find_block(*(const MuxBoxPort *const *)a, &first);
    find_block(*(const MuxBoxPort *const *)b, &second);
    return (first > second) - (first < second);
}

static const char *get_user_or_default_port_label(const MuxBoxPort *port)
{
    const char *id = port->route ? port->route->id : port->input->id;
    const char *users = g_hash_table_lookup(port->box->device->device->labels, id);
    if (users)
        return users;
    return port->route ? port->route->label : port->input->label;
}

/* Returns the label of a port. It includes the block's name if two blocks have an input with the
 * same label. */
static char *make_label(const MuxBoxPort *port)
{
    const char *label = get_user_or_default_port_label(port);
    for (guint i = 0; i < port->box->ports->len; i++) {
        const MuxBoxPort *other = port->box->ports->pdata[i];
        const bool is_another_input = port->input && other->input && other->input != port->input;
        if (is_another_input && strcmp(get_user_or_default_port_label(other), label) == 0) {
            size_t position;
            return g_strdup_printf("%s (%s)", label, find_block(port, &position)->label);
        }
    }
    return g_strdup(label);
}

static void sort_ports_and_size_chip_box(MuxBox *box)
{
    g_ptr_array_sort(box->ports, compare_ports);
    for (guint i = 0; i < box->ports->len; i++) {
        MuxBoxPort *port = box->ports->pdata[i];
        g_autofree char *label = make_label(port);
        port->label = mux_font_shorten_text_to_width(MUX_FONT_SMALL, label, MAX_TEXT_WIDTH);
        int *width = port->is_source ? &box->outputs_width : &box->inputs_width;
        *width = MAX(*width,
                     MUX_LAYOUT_PADDING + mux_font_measure_text_width(MUX_FONT_SMALL, port->label));
    }
    /* A taller chip has steeper paths inside, which need more room to stay apart. */
    const int crossover_width = MIN(24 + 4 * (int)box->ports->len, 110);
    const int title_width = mux_font_measure_text_width(MUX_FONT_BOLD, box->title) +
                            MUX_LAYOUT_PADDING +
                            mux_font_measure_text_width(MUX_FONT_SMALL, MUX_WORD_IN_RESET);
    const int header_width =
        MAX(title_width, mux_font_measure_text_width(MUX_FONT_SMALL, box->subtitle));
    box->width = MAX(header_width + 2 * MUX_LAYOUT_PADDING,
                     box->inputs_width + crossover_width + box->outputs_width);
}

void mux_layout_add_boxes_and_wires(MuxLayout *layout)
{
    const MuxBoard *board = layout->board;
    for (guint i = 0; i < board->devices->len; i++)
        add_chip(layout, board->devices->pdata[i]);

    int note_width = mux_font_measure_text_width(MUX_FONT_SMALL, MUX_WORD_DISTURBED);
    for (guint i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        MuxBox *box = add_connector(layout, MUX_BOX_INPUT, input->label);
        box->input = input;
        note_width = MAX(note_width, mux_font_measure_text_width(MUX_FONT_SMALL, box->title));
        for (guint t = 0; t < input->to->len; t++) {
            const MuxChipInput to = g_array_index(input->to, MuxChipInput, t);
            add_wire(layout, box->ports->pdata[0], add_input_port(layout, to));
        }
    }
    for (guint i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        const MuxBoxPort *from = get_output_port(layout, link->from);
        add_wire(layout, from, add_input_port(layout, link->to));
    }
    for (guint i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        MuxBox *box = add_connector(layout, MUX_BOX_OUTPUT, output->label);
        box->output = output;
        add_wire(layout, get_output_port(layout, output->from), box->ports->pdata[0]);
        layout->note_width = note_width + MUX_LAYOUT_PADDING;
    }

    for (guint i = 0; i < board->devices->len; i++)
        sort_ports_and_size_chip_box(layout->boxes->pdata[i]);
}
