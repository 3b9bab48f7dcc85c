/* Arranges the board's picture in columns, in five steps:
 *
 *   1. parts.c lists the boxes, their ports and the wires.
 *   2. This file puts each box in a column. Inputs come first, and outputs last. Each chip comes
 *      after the chips that feed it. If a signal must pass through a column, it gets an empty row
 *      there, which is called a lane. So a wire never crosses a box.
 *   3. order.c sorts the boxes in each column, and each chip's ports, so that few wires cross.
 *   4. rows.c moves the boxes up and down, so that many wires are straight.
 *   5. gaps.c places the vertical wires in each gap between two columns.
 *
 * A link back to an earlier chip, or to the same chip, runs to the left on lanes. */
#include "board/layout/graph.h"

#define CONNECTOR_HEIGHT 18
#define QUIET_SPACING 10
#define QUIET_MIN_ROW_WIDTH 640

typedef struct {
    MuxLayout *layout;
    Graph graph;
    GHashTable *nodes;     /* the Node of each MuxBox */
    GHashTable *terminals; /* the Terminal of each MuxBoxPort */
    /* For each signal, by its starting MuxBoxPort: an array with one item for each gap between
     * columns. An item lists the terminals that the signal connects across that gap, or is NULL. */
    GHashTable *signals;
} Builder;

static void free_node(void *data)
{
    Node *node = data;
    g_ptr_array_unref(node->sides[SIDE_LEFT]);
    g_ptr_array_unref(node->sides[SIDE_RIGHT]);
    g_free(node);
}

static Node *add_node(Graph *graph, MuxBox *box)
{
    Node *node = g_new(Node, 1);
    *node = (Node){ .box = box, .sides = { g_ptr_array_new(), g_ptr_array_new() }, .n_rows = 1 };
    g_ptr_array_add(graph->nodes, node);
    return node;
}

static Terminal *add_terminal(Graph *graph, Node *node, Side side, MuxBoxPort *port)
{
    Terminal *terminal = g_new(Terminal, 1);
    *terminal =
        (Terminal){ .node = node, .side = side, .port = port, .rank = node->sides[side]->len };
    g_ptr_array_add(node->sides[side], terminal);
    g_ptr_array_add(graph->terminals, terminal);
    if (node_is_chip(node))
        node->n_rows = MAX(node->n_rows, HEADER_ROWS + (int)node->sides[side]->len);
    return terminal;
}

static void add_box_node(Builder *builder, MuxBox *box)
{
    Node *node = add_node(&builder->graph, box);
    g_hash_table_insert(builder->nodes, box, node);
    for (guint i = 0; i < box->ports->len; i++) {
        MuxBoxPort *port = box->ports->pdata[i];
        const Side side = port->is_source ? SIDE_RIGHT : SIDE_LEFT;
        g_hash_table_insert(builder->terminals, port,
                            add_terminal(&builder->graph, node, side, port));
    }
}

/* Columns */

#define COLUMN_BEING_CHOSEN (-1)

/* Puts a chip one column to the right of the chips that feed it. If two chips feed each other, the
 * one that is still being placed is ignored. */
static void choose_chip_column(Builder *builder, Node *chip)
{
    if (chip->column != 0)
        return;
    chip->column = COLUMN_BEING_CHOSEN;
    int column = 1;
    for (guint i = 0; i < builder->layout->wires->len; i++) {
        const MuxWire *wire = builder->layout->wires->pdata[i];
        if (wire->to->box != chip->box || wire->from->box->kind != MUX_BOX_CHIP)
            continue;
        Node *feeder = g_hash_table_lookup(builder->nodes, wire->from->box);
        choose_chip_column(builder, feeder);
        column = MAX(column, feeder->column + 1);
    }
    chip->column = column;
}

/* If a chip has more outputs than inputs, moves it right, to just before the chips that it feeds.
 * Fewer wires then pass through other columns. */
static void move_chip_next_to_chips_it_feeds(Builder *builder, Node *chip)
{
    if (chip->sides[SIDE_LEFT]->len >= chip->sides[SIDE_RIGHT]->len)
        return;
    int nearest = G_MAXINT;
    for (guint i = 0; i < builder->layout->wires->len; i++) {
        const MuxWire *wire = builder->layout->wires->pdata[i];
        if (wire->from->box != chip->box || wire->to->box->kind != MUX_BOX_CHIP)
            continue;
        const Node *fed = g_hash_table_lookup(builder->nodes, wire->to->box);
        nearest = MIN(nearest, fed->column);
    }
    if (nearest != G_MAXINT)
        chip->column = MAX(chip->column, nearest - 1);
}

static void choose_columns(Builder *builder)
{
    Graph *graph = &builder->graph;
    int last_chip_column = 0;
    for (guint i = graph->nodes->len; i-- > 0;) {
        Node *node = graph->nodes->pdata[i];
        if (node_is_chip(node))
            choose_chip_column(builder, node);
        last_chip_column = MAX(last_chip_column, node->column);
    }
    graph->n_columns = last_chip_column + 2;
    graph->columns = g_new0(Column, (size_t)graph->n_columns);
    for (int c = 0; c < graph->n_columns; c++) {
        graph->columns[c].nodes = g_ptr_array_new();
        graph->columns[c].joints =
            g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    }
    for (guint i = 0; i < graph->nodes->len; i++) {
        Node *node = graph->nodes->pdata[i];
        if (node_is_chip(node))
            move_chip_next_to_chips_it_feeds(builder, node);
        if (node->box->kind == MUX_BOX_OUTPUT)
            node->column = graph->n_columns - 1;
        Column *column = &graph->columns[node->column];
        g_ptr_array_add(column->nodes, node);
        column->width = MAX(column->width, node->box->width);
    }
}

/* Wires: connecting each signal's terminals across the gaps between columns */

/* Returns the index of the gap between columns in which the terminal's wire runs. Gap n is to the
 * right of column n. */
static int get_index_of_column_left_of_wire_end(const Terminal *terminal)
{
    return terminal->node->column - (terminal->side == SIDE_LEFT);
}

static void connect_terminal_to_signal(Graph *graph, GPtrArray *signal, Terminal *terminal)
{
    const int gap = get_index_of_column_left_of_wire_end(terminal);
    if (!signal->pdata[gap]) {
        signal->pdata[gap] = g_ptr_array_new();
        g_ptr_array_add(graph->columns[gap].joints, signal->pdata[gap]);
    }
    terminal->joint = signal->pdata[gap];
    g_ptr_array_add(terminal->joint, terminal);
}

static void add_pass_through_node(Graph *graph, GPtrArray *signal, int column)
{
    Node *lane = add_node(graph, NULL);
    lane->column = column;
    g_ptr_array_add(graph->columns[column].nodes, lane);
    connect_terminal_to_signal(graph, signal, add_terminal(graph, lane, SIDE_LEFT, NULL));
    connect_terminal_to_signal(graph, signal, add_terminal(graph, lane, SIDE_RIGHT, NULL));
}

static void connect_wire(Builder *builder, const MuxWire *wire)
{
    Graph *graph = &builder->graph;
    Terminal *from = g_hash_table_lookup(builder->terminals, wire->from);
    Terminal *to = g_hash_table_lookup(builder->terminals, wire->to);
    GPtrArray *signal = g_hash_table_lookup(builder->signals, wire->from);
    if (!signal) {
        signal = g_ptr_array_new();
        g_ptr_array_set_size(signal, graph->n_columns);
        g_hash_table_insert(builder->signals, from->port, signal);
        connect_terminal_to_signal(graph, signal, from);
    }
    const int step =
        get_index_of_column_left_of_wire_end(to) > get_index_of_column_left_of_wire_end(from) ? 1
                                                                                              : -1;
    for (int gap = get_index_of_column_left_of_wire_end(from);
         gap != get_index_of_column_left_of_wire_end(to); gap += step) {
        if (!signal->pdata[gap + step])
            add_pass_through_node(graph, signal, MAX(gap, gap + step));
    }
    connect_terminal_to_signal(graph, signal, to);
}

/* Pixels */

static MuxPoint get_point(const Graph *graph, const Terminal *terminal)
{
    const Column *column = &graph->columns[terminal->node->column];
    return (MuxPoint){ .x = column->x + (terminal->side == SIDE_RIGHT ? column->width : 0),
                       .y = terminal_get_y(terminal) };
}

static void place_box(const Graph *graph, const Node *node)
{
    MuxBox *box = node->box;
    box->x = graph->columns[node->column].x;
    box->width = graph->columns[node->column].width;
    const int height = node->n_rows * MUX_LAYOUT_PITCH;
    box->height = node_is_chip(node) ? height : CONNECTOR_HEIGHT;
    box->y = node_get_y(node) + (height - box->height) / 2;
}

static void shift_columns_after(Graph *graph, int column)
{
    for (guint i = 0; i < graph->nodes->len; i++) {
        Node *node = graph->nodes->pdata[i];
        if (node->column > column)
            node->is_lowered = !node->is_lowered;
    }
}

static void place_columns(Builder *builder)
{
    MuxLayout *layout = builder->layout;
    Graph *graph = &builder->graph;
    for (int c = 0; c < graph->n_columns; c++) {
        Column *column = &graph->columns[c];
        column->x = layout->width;
        if (mux_layout_is_gap_crowded(column))
            shift_columns_after(graph, c);
        layout->width +=
            column->width + mux_layout_route_wires_between_columns(column, layout->dots);
    }
    layout->width += layout->note_width;
    for (guint i = 0; i < graph->nodes->len; i++) {
        const Node *node = graph->nodes->pdata[i];
        if (node->box)
            place_box(graph, node);
        layout->height = MAX(layout->height, node_get_y(node) + node->n_rows * MUX_LAYOUT_PITCH);
    }
    for (guint i = 0; i < graph->terminals->len; i++) {
        const Terminal *terminal = graph->terminals->pdata[i];
        if (terminal->port)
            terminal->port->at = get_point(graph, terminal);
        layout->height = MAX(layout->height, terminal->jog_y);
    }
}

/* Adds a point, and drops the previous point if that is not a corner. */
static void add_point_to_wire(GArray *points, int x, int y)
{
    if (points->len >= 2) {
        const MuxPoint *last = &g_array_index(points, MuxPoint, points->len - 1);
        const MuxPoint *before = last - 1;
        const bool is_in_line =
            (before->x == x && last->x == x) || (before->y == y && last->y == y);
        if (is_in_line)
            g_array_set_size(points, points->len - 1);
    }
    const MuxPoint point = { .x = x, .y = y };
    g_array_append_val(points, point);
}

static void extend_wire_across_gap(const Graph *graph, const Terminal *from, const Terminal *to,
                                   GArray *points)
{
    const Column *column = &graph->columns[get_index_of_column_left_of_wire_end(from)];
    const int left = column->x + column->width;
    const MuxPoint start = get_point(graph, from), end = get_point(graph, to);
    add_point_to_wire(points, start.x, start.y);
    add_point_to_wire(points, left + from->trunk_x, start.y);
    if (from->jog_y != 0 && from->side != to->side) {
        add_point_to_wire(points, left + from->trunk_x, from->jog_y);
        add_point_to_wire(points, left + to->trunk_x, from->jog_y);
    }
    add_point_to_wire(points, left + to->trunk_x, end.y);
    add_point_to_wire(points, end.x, end.y);
}

static const Terminal *find_pass_through_terminal(const GPtrArray *joint, Side side)
{
    for (guint i = 0; i < joint->len; i++) {
        const Terminal *terminal = joint->pdata[i];
        if (!terminal->port && terminal->side == side)
            return terminal;
    }
    g_assert_not_reached();
}

static void place_wire(const Builder *builder, MuxWire *wire)
{
    const Terminal *at = g_hash_table_lookup(builder->terminals, wire->from);
    const Terminal *end = g_hash_table_lookup(builder->terminals, wire->to);
    const bool is_forward =
        get_index_of_column_left_of_wire_end(end) > get_index_of_column_left_of_wire_end(at);
    while (at->joint != end->joint) {
        const Terminal *entry =
            find_pass_through_terminal(at->joint, is_forward ? SIDE_LEFT : SIDE_RIGHT);
        extend_wire_across_gap(&builder->graph, at, entry, wire->points);
        at = entry->node->sides[is_forward ? SIDE_RIGHT : SIDE_LEFT]->pdata[0];
    }
    extend_wire_across_gap(&builder->graph, at, end, wire->points);
}

static void place_unwired_chips(MuxLayout *layout)
{
    const int row_width = MAX(layout->width, QUIET_MIN_ROW_WIDTH);
    const int top = layout->height > 0 ? layout->height + MUX_LAYOUT_PITCH : 0;
    MuxPoint next = { .x = 0, .y = top };
    for (guint i = 0; i < layout->boxes->len; i++) {
        MuxBox *box = layout->boxes->pdata[i];
        if (box->kind != MUX_BOX_QUIET_CHIP)
            continue;
        if (next.x + box->width > row_width)
            next = (MuxPoint){ .x = 0, .y = next.y + MUX_LAYOUT_HEADER + QUIET_SPACING };
        box->x = next.x;
        box->y = next.y;
        box->height = MUX_LAYOUT_HEADER;
        next.x += box->width + QUIET_SPACING;
        layout->width = MAX(layout->width, box->x + box->width);
        layout->height = box->y + box->height;
    }
}

static void free_box(void *data)
{
    MuxBox *box = data;
    for (guint i = 0; i < box->ports->len; i++) {
        MuxBoxPort *port = box->ports->pdata[i];
        g_free(port->label);
        g_free(port);
    }
    g_ptr_array_unref(box->ports);
    g_free(box->title);
    g_free(box->subtitle);
    g_free(box);
}

static void free_wire(void *data)
{
    MuxWire *wire = data;
    g_array_unref(wire->points);
    g_free(wire);
}

static void clear_builder(Builder *builder)
{
    for (int c = 0; c < builder->graph.n_columns; c++) {
        g_ptr_array_unref(builder->graph.columns[c].nodes);
        g_ptr_array_unref(builder->graph.columns[c].joints);
    }
    g_free(builder->graph.columns);
    g_ptr_array_unref(builder->graph.nodes);
    g_ptr_array_unref(builder->graph.terminals);
    g_hash_table_unref(builder->nodes);
    g_hash_table_unref(builder->terminals);
    g_hash_table_unref(builder->signals);
}

MuxLayout *mux_layout_new(MuxBoard *board)
{
    MuxLayout *layout = g_new(MuxLayout, 1);
    *layout = (MuxLayout){ .board = mux_board_ref(board),
                           .boxes = g_ptr_array_new_with_free_func(free_box),
                           .wires = g_ptr_array_new_with_free_func(free_wire),
                           .dots = g_array_new(FALSE, FALSE, sizeof(MuxPoint)) };
    mux_layout_add_boxes_and_wires(layout);

    Builder builder = {
        .layout = layout,
        .graph = { .nodes = g_ptr_array_new_with_free_func(free_node),
                   .terminals = g_ptr_array_new_with_free_func(g_free) },
        .nodes = g_hash_table_new(NULL, NULL),
        .terminals = g_hash_table_new(NULL, NULL),
        .signals = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
    };
    for (guint i = 0; i < layout->boxes->len; i++) {
        MuxBox *box = layout->boxes->pdata[i];
        if (box->kind != MUX_BOX_QUIET_CHIP)
            add_box_node(&builder, box);
    }
    choose_columns(&builder);
    for (guint i = 0; i < layout->wires->len; i++)
        connect_wire(&builder, layout->wires->pdata[i]);
    mux_layout_choose_order(&builder.graph);
    mux_layout_choose_rows(&builder.graph);
    place_columns(&builder);
    for (guint i = 0; i < layout->wires->len; i++)
        place_wire(&builder, layout->wires->pdata[i]);
    place_unwired_chips(layout);
    clear_builder(&builder);
    return layout;
}

void mux_layout_free(MuxLayout *layout)
{
    if (!layout)
        return;
    g_ptr_array_unref(layout->boxes);
    g_ptr_array_unref(layout->wires);
    g_array_unref(layout->dots);
    mux_board_unref(layout->board);
    g_free(layout);
}

const MuxBox *mux_layout_find_box(const MuxLayout *layout, MuxPoint point)
{
    for (guint i = 0; i < layout->boxes->len; i++) {
        const MuxBox *box = layout->boxes->pdata[i];
        const bool is_within_width = point.x >= box->x && point.x < box->x + box->width;
        if (is_within_width && point.y >= box->y && point.y < box->y + box->height)
            return box;
    }
    return NULL;
}

const MuxBoxPort *mux_layout_find_port(const MuxLayout *layout, MuxChipOutput output)
{
    const MuxBox *box = layout->boxes->pdata[output.device->index];
    for (guint i = 0; i < box->ports->len; i++) {
        const MuxBoxPort *port = box->ports->pdata[i];
        if (port->route == output.route)
            return port;
    }
    return NULL;
}
