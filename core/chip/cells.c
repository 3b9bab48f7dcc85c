/* Stores register values in a tree with 16 children for each node, so that copying a state is
 * cheap. Each level of the tree uses one hexadecimal digit of the register's index. A chip with up
 * to 16 registers needs one node, and the largest chip needs four levels. Copies share their nodes,
 * and a shared node is copied before it is changed. An empty node is removed, so that equal
 * contents always give trees of the same shape. */
#include "chip/cells.h"

#define DIGIT_BITS 4
#define N_SLOTS (1U << DIGIT_BITS)

typedef struct MuxCellNode Node;

struct MuxCellNode {
    int n_owners;  /* atomic */
    unsigned used; /* a bit for each slot that is in use; unused slots are all zeros */
    union {
        MuxRegisterCell cells[N_SLOTS]; /* used in a leaf of the tree */
        Node *children[N_SLOTS];        /* used in any other node */
    };
};

static unsigned get_child_slot_at_height(size_t index, unsigned height)
{
    return (index >> height * DIGIT_BITS) % N_SLOTS;
}

static bool is_slot_used(const Node *node, unsigned slot)
{
    return node && node->used >> slot & 1;
}

static Node *ref_node(Node *node)
{
    if (node)
        g_atomic_int_inc(&node->n_owners);
    return node;
}

static void unref_node(Node *node, unsigned height)
{
    if (!node || !g_atomic_int_dec_and_test(&node->n_owners))
        return;
    if (height > 0) {
        for (unsigned slot = 0; slot < N_SLOTS; slot++)
            unref_node(node->children[slot], height - 1);
    }
    g_free(node);
}

/* Makes `node` safe to change: if another set shares it, this returns a private copy, and otherwise
 * `node` itself. It takes over the caller's reference to `node`, which may be NULL. */
static Node *copy_node_if_shared(Node *node, unsigned height)
{
    if (node && g_atomic_int_get(&node->n_owners) == 1)
        return node;
    Node *own = g_new0(Node, 1);
    own->n_owners = 1;
    if (!node)
        return own;
    own->used = node->used;
    for (unsigned slot = 0; slot < N_SLOTS; slot++) {
        if (height == 0)
            own->cells[slot] = node->cells[slot];
        else
            own->children[slot] = ref_node(node->children[slot]);
    }
    unref_node(node, height);
    return own;
}

MuxCells mux_cells_new(size_t n_registers)
{
    MuxCells cells = { .height = 0 };
    for (size_t capacity = N_SLOTS; capacity < n_registers; capacity *= N_SLOTS)
        cells.height++;
    return cells;
}

MuxCells mux_cells_copy(const MuxCells *cells)
{
    return (MuxCells){ .root = ref_node(cells->root), .height = cells->height };
}

void mux_cells_clear(MuxCells *cells)
{
    unref_node(g_steal_pointer(&cells->root), cells->height);
}

static bool is_same_tree(const Node *a, const Node *b, unsigned height)
{
    if (a == b)
        return true;
    if (!a || !b || a->used != b->used)
        return false;
    if (height == 0)
        return memcmp(a->cells, b->cells, sizeof a->cells) == 0;
    for (unsigned slot = 0; slot < N_SLOTS; slot++)
        if (!is_same_tree(a->children[slot], b->children[slot], height - 1))
            return false;
    return true;
}

bool mux_cells_equal(const MuxCells *a, const MuxCells *b)
{
    return is_same_tree(a->root, b->root, a->height);
}

/* Appends to `indexes` the index of each cell that differs between the subtrees `a` and `b`.
 * `prefix` is the leading digits that all indexes in these subtrees share. */
static void add_differences(const Node *a, const Node *b, unsigned height, size_t prefix,
                            GArray *indexes)
{
    static const Node empty = { .used = 0 };
    if (a == b)
        return;
    a = a ? a : &empty;
    b = b ? b : &empty;
    for (unsigned slot = 0; slot < N_SLOTS; slot++) {
        const size_t index = prefix << DIGIT_BITS | slot;
        if (height > 0)
            add_differences(a->children[slot], b->children[slot], height - 1, index, indexes);
        else if (is_slot_used(a, slot) != is_slot_used(b, slot) ||
                 memcmp(&a->cells[slot], &b->cells[slot], sizeof(MuxRegisterCell)) != 0)
            g_array_append_val(indexes, index);
    }
}

GArray *mux_cells_list_differences(const MuxCells *a, const MuxCells *b)
{
    GArray *indexes = g_array_new(FALSE, FALSE, sizeof(size_t));
    add_differences(a->root, b->root, a->height, 0, indexes);
    return indexes;
}

const MuxRegisterCell *mux_cells_get(const MuxCells *cells, size_t index)
{
    const Node *node = cells->root;
    for (unsigned height = cells->height; height > 0; height--) {
        if (!node)
            break;
        node = node->children[get_child_slot_at_height(index, height)];
    }
    const unsigned slot = get_child_slot_at_height(index, 0);
    return is_slot_used(node, slot) ? &node->cells[slot] : NULL;
}

/* Returns the first used cell in the subtree `node` whose index is at least `from`, or NULL. `from`
 * is relative to the start of that subtree. */
static const MuxRegisterCell *find_first_cell_from_index(const Node *node, unsigned height,
                                                         size_t from)
{
    const size_t slot_size = (size_t)1 << height * DIGIT_BITS;
    size_t from_in_slot = from % slot_size;
    for (size_t slot = from / slot_size; slot < N_SLOTS; slot++, from_in_slot = 0) {
        if (!is_slot_used(node, (unsigned)slot))
            continue;
        if (height == 0)
            return &node->cells[slot];
        const MuxRegisterCell *found =
            find_first_cell_from_index(node->children[slot], height - 1, from_in_slot);
        if (found)
            return found;
    }
    return NULL;
}

bool mux_cells_find_next(const MuxCells *cells, size_t from, MuxRegisterCell *cell)
{
    const MuxRegisterCell *found =
        cells->root ? find_first_cell_from_index(cells->root, cells->height, from) : NULL;
    if (found)
        *cell = *found;
    return found != NULL;
}

/* Sets the cell `index` in the tree below `node`, or removes it if `cell` is NULL. It takes over
 * the caller's reference to `node`, and returns the new node. */
static Node *replace_cell(Node *node, unsigned height, size_t index, const MuxRegisterCell *cell)
{
    node = copy_node_if_shared(node, height);
    const unsigned slot = get_child_slot_at_height(index, height);
    bool is_filled = cell != NULL;
    if (height == 0) {
        node->cells[slot] = cell ? *cell : (MuxRegisterCell){ 0 };
    } else {
        node->children[slot] = replace_cell(node->children[slot], height - 1, index, cell);
        is_filled = node->children[slot] != NULL;
    }
    node->used = is_filled ? node->used | 1U << slot : node->used & ~(1U << slot);
    if (node->used)
        return node;
    g_free(node);
    return NULL;
}

void mux_cells_set(MuxCells *cells, MuxRegisterCell cell)
{
    const MuxRegisterCell *old = mux_cells_get(cells, cell.index);
    if (!old || memcmp(old, &cell, sizeof cell) != 0)
        cells->root = replace_cell(cells->root, cells->height, cell.index, &cell);
}

void mux_cells_remove(MuxCells *cells, size_t index)
{
    if (mux_cells_get(cells, index))
        cells->root = replace_cell(cells->root, cells->height, index, NULL);
}
