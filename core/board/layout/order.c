/* The order of the nodes in each column, and of the ports on each chip.
 *
 * A sweep goes through the columns from one side. It sorts each by the mean row of what its nodes
 * are wired to in the column before. Sweeps from the two sides take turns. The search starts from
 * the order of the board's file and the chips' descriptions, and leaves it only for fewer
 * crossings. */
#include "board/layout/graph.h"

#define N_SWEEPS 6
#define MAX_STARTS 24
/* Shared among the starts, so that a large board gets few of them. */
#define TERMINAL_BUDGET 2000

static int compare_keys(double a, double b)
{
    return (a > b) - (a < b);
}

static int compare_nodes(const void *a, const void *b)
{
    return compare_keys((*(const Node *const *)a)->key, (*(const Node *const *)b)->key);
}

static int compare_terminals(const void *a, const void *b)
{
    return compare_keys((*(const Terminal *const *)a)->key, (*(const Terminal *const *)b)->key);
}

/* Puts the nodes directly under each other, and the terminals too. */
static void stack(Column *column)
{
    int row = 0;
    for (guint n = 0; n < column->nodes->len; n++) {
        Node *node = column->nodes->pdata[n];
        node->row = row;
        row += node->n_rows;
        for (Side side = 0; side < N_SIDES; side++) {
            for (guint t = 0; t < node->sides[side]->len; t++) {
                Terminal *terminal = node->sides[side]->pdata[t];
                terminal->offset = (node_is_chip(node) ? HEADER_ROWS : 0) + (int)t;
            }
        }
    }
}

/* The mean row of what a terminal is wired to across its gap; with nothing there, its own row. */
static double get_facing_row(const Terminal *terminal)
{
    int sum = 0, count = 0;
    for (guint i = 0; i < terminal->joint->len; i++) {
        const Terminal *other = terminal->joint->pdata[i];
        if (other->side != terminal->side) {
            sum += terminal_get_row(other);
            count++;
        }
    }
    return count > 0 ? (double)sum / count : terminal_get_row(terminal);
}

/* Sorts the terminals on one side of a node, and returns the mean of the rows that they face. */
static double sort_terminals(Node *node, Side side)
{
    GPtrArray *terminals = node->sides[side];
    double sum = 0;
    for (guint t = 0; t < terminals->len; t++) {
        Terminal *terminal = terminals->pdata[t];
        terminal->key = get_facing_row(terminal);
        sum += terminal->key;
    }
    g_ptr_array_sort(terminals, compare_terminals);
    return terminals->len > 0 ? sum / terminals->len : node->row;
}

static void sweep(Graph *graph, Side from)
{
    for (int i = 1; i < graph->n_columns; i++) {
        Column *column = &graph->columns[from == SIDE_LEFT ? i : graph->n_columns - 1 - i];
        for (guint n = 0; n < column->nodes->len; n++) {
            Node *node = column->nodes->pdata[n];
            node->key = sort_terminals(node, from);
        }
        g_ptr_array_sort(column->nodes, compare_nodes);
        stack(column);
    }
}

/* Appends to `rows` the row at the far end of each wire that leaves this terminal, from the top. */
static void list_facing_rows(const Terminal *terminal, GArray *rows)
{
    const guint first = rows->len;
    for (guint i = 0; i < terminal->joint->len; i++) {
        const Terminal *other = terminal->joint->pdata[i];
        if (other->side == terminal->side)
            continue;
        const int row = terminal_get_row(other);
        guint place = rows->len;
        while (place > first && g_array_index(rows, int, place - 1) > row)
            place--;
        g_array_insert_val(rows, place, row);
    }
}

/* Two wires cross if the one that starts higher ends lower. */
static int count_crossings(const Graph *graph)
{
    int crossings = 0;
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(int));
    for (int c = 0; c < graph->n_columns; c++) {
        g_array_set_size(rows, 0);
        for (guint n = 0; n < graph->columns[c].nodes->len; n++) {
            const Node *node = graph->columns[c].nodes->pdata[n];
            for (guint t = 0; t < node->sides[SIDE_RIGHT]->len; t++)
                list_facing_rows(node->sides[SIDE_RIGHT]->pdata[t], rows);
        }
        for (guint upper = 0; upper < rows->len; upper++) {
            for (guint lower = upper + 1; lower < rows->len; lower++)
                crossings += g_array_index(rows, int, upper) > g_array_index(rows, int, lower);
        }
    }
    return crossings;
}

static void shuffle(Graph *graph, GRand *random)
{
    for (guint n = 0; n < graph->nodes->len; n++) {
        Node *node = graph->nodes->pdata[n];
        node->key = g_rand_double(random);
    }
    for (int c = 0; c < graph->n_columns; c++) {
        g_ptr_array_sort(graph->columns[c].nodes, compare_nodes);
        stack(&graph->columns[c]);
    }
}

void mux_layout_keep_as_best(Graph *graph)
{
    for (guint n = 0; n < graph->nodes->len; n++) {
        Node *node = graph->nodes->pdata[n];
        node->best_row = node->row;
    }
    for (guint t = 0; t < graph->terminals->len; t++) {
        Terminal *terminal = graph->terminals->pdata[t];
        terminal->best_offset = terminal->offset;
    }
}

void mux_layout_return_to_best(Graph *graph)
{
    for (guint t = 0; t < graph->terminals->len; t++) {
        Terminal *terminal = graph->terminals->pdata[t];
        terminal->offset = terminal->best_offset;
        terminal->key = terminal->offset;
    }
    for (guint n = 0; n < graph->nodes->len; n++) {
        Node *node = graph->nodes->pdata[n];
        node->row = node->best_row;
        node->key = node->row;
        g_ptr_array_sort(node->sides[SIDE_LEFT], compare_terminals);
        g_ptr_array_sort(node->sides[SIDE_RIGHT], compare_terminals);
    }
    for (int c = 0; c < graph->n_columns; c++)
        g_ptr_array_sort(graph->columns[c].nodes, compare_nodes);
}

void mux_layout_choose_order(Graph *graph)
{
    for (int c = 0; c < graph->n_columns; c++)
        stack(&graph->columns[c]);
    mux_layout_keep_as_best(graph);
    int fewest = count_crossings(graph);

    /* A fixed seed gives a board the same picture each time. */
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const guint n_starts = CLAMP(TERMINAL_BUDGET / (graph->terminals->len + 1), 2, MAX_STARTS);
    for (guint start = 0; start < n_starts && fewest > 0; start++) {
        mux_layout_return_to_best(graph);
        if (start >= 2)
            shuffle(graph, random);
        for (guint i = 0; i < N_SWEEPS; i++) {
            sweep(graph, (start + i) % 2 == 0 ? SIDE_RIGHT : SIDE_LEFT);
            const int crossings = count_crossings(graph);
            if (crossings < fewest) {
                fewest = crossings;
                mux_layout_keep_as_best(graph);
            }
        }
    }
    mux_layout_return_to_best(graph);
}
