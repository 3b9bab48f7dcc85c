/* Chooses the row of each node, and of each port within its chip, so that as many wires as possible
 * are straight. Their order does not change. Each wire would be straight if its node were in one
 * particular row; the code calls that row the wire's wish. A node moves to the median of its wires'
 * wishes. Nodes that would then overlap move together, to the median of all their wishes. If one
 * side of a chip has spare rows, its ports move by the same rule. */
#include "board/layout/graph.h"

#include <stdlib.h>

#define N_ROUNDS 6
/* In the score of a layout, one bent wire is as bad as this many rows of vertical wire. */
#define BEND_COST 4

/* A group of nodes or ports that touch each other vertically, and so must move together. */
typedef struct {
    guint first_item, first_wish;
    int shift;
} Group;

/* A stack of items in a fixed vertical order: the nodes of a column, or the terminals on one side
 * of a node. */
typedef struct {
    /* An array of int: the row that each item would have if all items were packed at the top, with
     * no space between them. */
    GArray *packed;
    /* An array of int, one for each wire: how many rows its item must move down from its packed row
     * to make the wire straight. */
    GArray *wishes;
    GArray *groups; /* of Group */
    guint n_settled_wishes;
} Stack;

static Stack init_stack(void)
{
    return (Stack){ .packed = g_array_new(FALSE, FALSE, sizeof(int)),
                    .wishes = g_array_new(FALSE, FALSE, sizeof(int)),
                    .groups = g_array_new(FALSE, FALSE, sizeof(Group)) };
}

static void clear_stack(Stack *stack)
{
    g_array_unref(stack->packed);
    g_array_unref(stack->wishes);
    g_array_unref(stack->groups);
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* Returns the median of the numbers in `wishes`, from the index `first` to the end. With an even
 * count there are two middle numbers, and it returns the one that is nearer to `present`. */
static int find_median(GArray *wishes, guint first, int present)
{
    int *sorted = &g_array_index(wishes, int, first);
    const guint count = wishes->len - first;
    qsort(sorted, count, sizeof *sorted, compare_ints);
    const int low = sorted[(count - 1) / 2], high = sorted[count / 2];
    return abs(high - present) < abs(low - present) ? high : low;
}

/* For each wire of `terminal`, appends the shift that would make that wire straight. `packed_row`
 * is the terminal's row with no shift. */
static void add_rows_that_would_straighten_wires(Stack *stack, const Terminal *terminal,
                                                 int packed_row)
{
    for (guint i = 0; i < terminal->joint->len; i++) {
        const Terminal *other = terminal->joint->pdata[i];
        const int wish = terminal_get_row(other) - packed_row;
        if (other->side != terminal->side)
            g_array_append_val(stack->wishes, wish);
    }
}

/* Places the next node or terminal below those that are already in the stack, and chooses its row.
 * The caller must first append the item's preferred shifts, which would make its wires straight, to
 * the stack's wishes. An item with no wires stays in its present row if it can. */
static void add_item_to_stack(Stack *stack, int packed_row, int present_row)
{
    const int present = present_row - packed_row;
    if (stack->wishes->len == stack->n_settled_wishes)
        g_array_append_val(stack->wishes, present);
    Group group = { .first_item = stack->packed->len, .first_wish = stack->n_settled_wishes };
    group.shift = find_median(stack->wishes, group.first_wish, present);
    while (stack->groups->len > 0) {
        const Group above = g_array_index(stack->groups, Group, stack->groups->len - 1);
        if (above.shift <= group.shift)
            break;
        g_array_set_size(stack->groups, stack->groups->len - 1);
        group = above;
        group.shift = find_median(stack->wishes, group.first_wish, present);
    }
    g_array_append_val(stack->groups, group);
    g_array_append_val(stack->packed, packed_row);
    stack->n_settled_wishes = stack->wishes->len;
}

static int get_row_shift(const Stack *stack, guint item)
{
    guint g = stack->groups->len - 1;
    while (g_array_index(stack->groups, Group, g).first_item > item)
        g--;
    return g_array_index(stack->groups, Group, g).shift;
}

static void align_terminals_with_their_wires(Node *chip, Side side)
{
    const GPtrArray *terminals = chip->sides[side];
    const int spare_rows = chip->n_rows - HEADER_ROWS - (int)terminals->len;
    if (spare_rows == 0)
        return;
    Stack stack = init_stack();
    for (guint t = 0; t < terminals->len; t++) {
        const int packed_row = chip->row + HEADER_ROWS + (int)t;
        add_rows_that_would_straighten_wires(&stack, terminals->pdata[t], packed_row);
        add_item_to_stack(&stack, packed_row, terminal_get_row(terminals->pdata[t]));
    }
    for (guint t = 0; t < terminals->len; t++) {
        Terminal *terminal = terminals->pdata[t];
        const int shift = get_row_shift(&stack, t);
        terminal->offset = HEADER_ROWS + (int)t + CLAMP(shift, 0, spare_rows);
    }
    clear_stack(&stack);
}

/* Moves a column's nodes up or down, so that their wires are straight. It looks at the wires on the
 * side `only`, or on both sides if `only` is N_SIDES. */
static void align_nodes_with_their_wires(Column *column, Side only)
{
    Stack stack = init_stack();
    int packed_row = 0;
    for (guint n = 0; n < column->nodes->len; n++) {
        const Node *node = column->nodes->pdata[n];
        const bool follows_chip = n > 0 && node_is_chip(column->nodes->pdata[n - 1]);
        if (follows_chip && node_is_chip(node))
            packed_row++;
        for (Side side = 0; side < N_SIDES; side++) {
            const guint n_heard = only == N_SIDES || only == side ? node->sides[side]->len : 0;
            for (guint t = 0; t < n_heard; t++) {
                const Terminal *terminal = node->sides[side]->pdata[t];
                add_rows_that_would_straighten_wires(&stack, terminal,
                                                     packed_row + terminal->offset);
            }
        }
        add_item_to_stack(&stack, packed_row, node->row);
        packed_row += node->n_rows;
    }
    for (guint n = 0; n < column->nodes->len; n++) {
        Node *node = column->nodes->pdata[n];
        node->row = g_array_index(stack.packed, int, n) + get_row_shift(&stack, n);
        if (node_is_chip(node)) {
            align_terminals_with_their_wires(node, SIDE_LEFT);
            align_terminals_with_their_wires(node, SIDE_RIGHT);
        }
    }
    clear_stack(&stack);
}

static void align_nodes_of_each_column(Graph *graph, Side from, Side only)
{
    for (int i = 0; i < graph->n_columns; i++)
        align_nodes_with_their_wires(
            &graph->columns[from == SIDE_LEFT ? i : graph->n_columns - 1 - i], only);
}

static int measure_cost_of_bends(const Graph *graph)
{
    int cost = 0;
    for (guint t = 0; t < graph->terminals->len; t++) {
        const Terminal *terminal = graph->terminals->pdata[t];
        for (guint i = 0; i < terminal->joint->len; i++) {
            const int rise =
                terminal_get_row(terminal->joint->pdata[i]) - terminal_get_row(terminal);
            cost += rise > 0 ? BEND_COST + rise : 0;
        }
    }
    return cost;
}

static void shift_all_nodes_to_top(Graph *graph)
{
    int top = G_MAXINT;
    for (guint n = 0; n < graph->nodes->len; n++) {
        const Node *node = graph->nodes->pdata[n];
        top = MIN(top, node->row);
    }
    for (guint n = 0; n < graph->nodes->len; n++) {
        Node *node = graph->nodes->pdata[n];
        node->row -= top;
    }
}

void mux_layout_choose_rows(Graph *graph)
{
    int least = G_MAXINT;
    for (int round = 0; round < N_ROUNDS; round++) {
        /* This pass considers the wires on one side only. If both sides were considered, they could
         * balance each other and keep a node in a bad row. */
        const Side from = round % 2 == 0 ? SIDE_LEFT : SIDE_RIGHT;
        align_nodes_of_each_column(graph, from, from);
        align_nodes_of_each_column(graph, from == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT, N_SIDES);
        align_nodes_of_each_column(graph, from, N_SIDES);
        const int cost = measure_cost_of_bends(graph);
        if (cost < least) {
            least = cost;
            mux_layout_save_best_order(graph);
        }
    }
    mux_layout_restore_best_order(graph);
    shift_all_nodes_to_top(graph);
}
