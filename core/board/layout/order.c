/* Chooses the order of the nodes in each column, and of the ports on each chip, so that few wires
 * cross. It uses the barycenter method. A sweep visits the columns from one side, and sorts each
 * node by the mean row of the nodes that it is wired to in the previous column. Sweeps from the
 * left and from the right alternate. The first try starts from the order in the board file and the
 * chips' descriptions. Further tries start from shuffled orders. A port that is out of its usual
 * order is hard for the user to find, so that has a cost too. A last step puts ports back in order
 * wherever that adds no crossing. */
#include "board/layout/graph.h"

#define N_SWEEPS 6
#define MAX_STARTS 24
/* Limits on the work of two searches: trying shuffled orders, and swapping ports. The number of
 * tries is the limit divided by the number of terminals, so that a large board stays quick. */
#define START_BUDGET 2000
#define SWAP_BUDGET 20000

/* In the score of a layout, one wire crossing is as bad as this many pairs of ports in the wrong
 * order. */
#define CROSSING_COST 6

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

/* Stacks a column's nodes with no space between them, and does the same with each node's
 * terminals. */
static void stack_nodes(Column *column)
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

/* Returns the mean row of the terminals that this terminal is wired to, on the other side of the
 * gap. If there are none, returns its own row. */
static double get_mean_row_of_wired_terminals(const Terminal *terminal)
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

/* Sorts the terminals on one side of a node. Returns the mean row of the terminals that they are
 * wired to. */
static double sort_terminals_and_get_mean_row(Node *node, Side side)
{
    GPtrArray *terminals = node->sides[side];
    double sum = 0;
    for (guint t = 0; t < terminals->len; t++) {
        Terminal *terminal = terminals->pdata[t];
        terminal->key = get_mean_row_of_wired_terminals(terminal);
        sum += terminal->key;
    }
    g_ptr_array_sort(terminals, compare_terminals);
    return terminals->len > 0 ? sum / terminals->len : node->row;
}

/* Goes through the columns once. It sorts each column's nodes by the rows of the nodes that they
 * are wired to, on the side `from`. The column `fixed` keeps its order, and the pass starts next to
 * it. */
static void sort_each_column_to_reduce_crossings(Graph *graph, int fixed, Side from)
{
    const int step = from == SIDE_LEFT ? 1 : -1;
    for (int c = fixed + step; c >= 0 && c < graph->n_columns; c += step) {
        Column *column = &graph->columns[c];
        for (guint n = 0; n < column->nodes->len; n++) {
            Node *node = column->nodes->pdata[n];
            node->key = sort_terminals_and_get_mean_row(node, from);
        }
        g_ptr_array_sort(column->nodes, compare_nodes);
        stack_nodes(column);
    }
}

/* For each wire from this terminal, appends the row of the wire's other end to `rows`, from top to
 * bottom. */
static void list_rows_of_wired_terminals(const Terminal *terminal, GArray *rows)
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

/* Counts the wire crossings. Two wires cross if the one that starts higher ends lower. */
static int count_crossings(const Graph *graph)
{
    int crossings = 0;
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(int));
    for (int c = 0; c < graph->n_columns; c++) {
        g_array_set_size(rows, 0);
        for (guint n = 0; n < graph->columns[c].nodes->len; n++) {
            const Node *node = graph->columns[c].nodes->pdata[n];
            for (guint t = 0; t < node->sides[SIDE_RIGHT]->len; t++)
                list_rows_of_wired_terminals(node->sides[SIDE_RIGHT]->pdata[t], rows);
        }
        for (guint upper = 0; upper < rows->len; upper++) {
            for (guint lower = upper + 1; lower < rows->len; lower++)
                crossings += g_array_index(rows, int, upper) > g_array_index(rows, int, lower);
        }
    }
    return crossings;
}

static void shuffle_order(Graph *graph, GRand *random)
{
    for (guint n = 0; n < graph->nodes->len; n++) {
        Node *node = graph->nodes->pdata[n];
        node->key = g_rand_double(random);
    }
    for (int c = 0; c < graph->n_columns; c++) {
        g_ptr_array_sort(graph->columns[c].nodes, compare_nodes);
        stack_nodes(&graph->columns[c]);
    }
}

void mux_layout_save_best_order(Graph *graph)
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

void mux_layout_restore_best_order(Graph *graph)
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

static int count_pairs_out_of_order(const Graph *graph)
{
    int count = 0;
    for (guint t = 0; t < graph->terminals->len; t++) {
        const Terminal *terminal = graph->terminals->pdata[t];
        const GPtrArray *side = terminal->node->sides[terminal->side];
        for (guint i = 0; side->pdata[i] != terminal; i++) {
            const Terminal *above = side->pdata[i];
            count += above->rank > terminal->rank;
        }
    }
    return count;
}

static bool keep_order_if_cost_is_lower(Graph *graph, int *least_cost)
{
    const int cost = CROSSING_COST * count_crossings(graph) + count_pairs_out_of_order(graph);
    if (cost >= *least_cost)
        return false;
    *least_cost = cost;
    mux_layout_save_best_order(graph);
    return true;
}

/* Returns the terminal directly above `terminal` if the two are in the wrong order. Otherwise it
 * returns NULL. */
static Terminal *find_out_of_order_terminal_above(const Terminal *terminal)
{
    const int index = terminal->offset - HEADER_ROWS;
    Terminal *above = index > 0 ? terminal->node->sides[terminal->side]->pdata[index - 1] : NULL;
    return above && above->rank > terminal->rank ? above : NULL;
}

/* Swaps two neighbouring terminals, and also the terminals that they are wired to. */
static void swap_terminals(Graph *graph, Terminal *upper, Terminal *lower)
{
    const Node *node = upper->node;
    void **slots = &node->sides[upper->side]->pdata[upper->offset - HEADER_ROWS];
    slots[0] = lower;
    slots[1] = upper;
    stack_nodes(&graph->columns[node->column]);
    sort_each_column_to_reduce_crossings(graph, node->column,
                                         upper->side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT);
}

static void swap_ports_back_to_chip_order(Graph *graph, int least_cost)
{
    guint n_tries = SWAP_BUDGET / (graph->terminals->len + 1);
    for (bool is_improving = true; is_improving;) {
        is_improving = false;
        for (guint t = 0; t < graph->terminals->len; t++) {
            if (n_tries == 0)
                break;
            Terminal *lower = graph->terminals->pdata[t];
            Terminal *upper = find_out_of_order_terminal_above(lower);
            if (!upper)
                continue;
            n_tries--;
            swap_terminals(graph, upper, lower);
            if (keep_order_if_cost_is_lower(graph, &least_cost))
                is_improving = true;
            else
                mux_layout_restore_best_order(graph);
        }
    }
}

void mux_layout_choose_order(Graph *graph)
{
    for (int c = 0; c < graph->n_columns; c++)
        stack_nodes(&graph->columns[c]);
    int least_cost = G_MAXINT;
    keep_order_if_cost_is_lower(graph, &least_cost);

    /* A fixed seed gives a board the same picture each time. */
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const guint n_starts = CLAMP(START_BUDGET / (graph->terminals->len + 1), 2, MAX_STARTS);
    for (guint start = 0; start < n_starts; start++) {
        if (least_cost <= 0)
            break;
        if (start >= 2)
            shuffle_order(graph, random);
        for (guint i = 0; i < N_SWEEPS; i++) {
            if ((start + i) % 2 == 0)
                sort_each_column_to_reduce_crossings(graph, graph->n_columns - 1, SIDE_RIGHT);
            else
                sort_each_column_to_reduce_crossings(graph, 0, SIDE_LEFT);
            keep_order_if_cost_is_lower(graph, &least_cost);
        }
        mux_layout_restore_best_order(graph);
    }
    swap_ports_back_to_chip_order(graph, least_cost);
}
