#include "chip/detour.h"

#include "chip/safety.h"

#define MAX_NODES 2048

bool mux_belief_write(MuxBelief *belief, const MuxChip *chip, size_t index, uint8_t byte)
{
    belief->bytes[index] = byte;
    belief->vague[index] = 0;
    return !mux_safety_is_at_risk(chip, belief->bytes, belief->vague, index);
}

size_t mux_belief_count_safe(const MuxBelief *belief, const MuxChip *chip, const MuxOrder *order,
                             const uint8_t *goal)
{
    MuxBelief trial = *belief;
    size_t n = 0;
    while (n < order->count &&
           mux_belief_write(&trial, chip, order->indexes[n], goal[order->indexes[n]]))
        n++;
    return n;
}

typedef struct {
    uint8_t index, byte;
} Move;

/* The other bytes of a block go along: as they are believed to be, or failing that with their tied
 * bits as at power-on. */
static bool make_move(MuxBelief *belief, const MuxChip *chip, Move move)
{
    if (chip->write_mode != MUX_WRITE_BLOCK)
        return mux_belief_write(belief, chip, move.index, move.byte);
    for (size_t i = 0; i < chip->n_registers; i++) {
        const uint8_t byte = i == move.index ? move.byte : belief->bytes[i];
        if (mux_belief_write(belief, chip, i, byte))
            continue;
        const uint8_t tied = mux_safety_get_tied_bits(chip, i);
        const uint8_t meek = (uint8_t)((byte & ~tied) | (chip->registers[i].power_on & tied));
        if (!mux_belief_write(belief, chip, i, meek))
            return false;
    }
    return true;
}

/* Every byte that could matter to register `stuck`. The registers' own goals come first, since
 * any other byte has to be put right afterwards. */
static GArray *list_moves(const MuxChip *chip, size_t stuck, const uint8_t *goal,
                          const bool *usable)
{
    bool related[MUX_MAX_REGISTERS] = { false }, followed[MUX_MAX_REGISTERS] = { false };
    uint8_t tied[MUX_MAX_REGISTERS] = { 0 };
    related[stuck] = true;
    for (size_t i = 0; i < chip->n_registers;) {
        /* A block is rewritten whole, so each of its bytes can be in the way. */
        if (followed[i] || !(related[i] || chip->write_mode == MUX_WRITE_BLOCK)) {
            i++;
            continue;
        }
        followed[i] = true;
        tied[i] = mux_safety_get_tied_bits(chip, i);
        mux_safety_flag_related(chip, i, related);
        i = 0;
    }

    GArray *moves = g_array_new(FALSE, FALSE, sizeof(Move));
    for (unsigned flips = 0; flips <= UINT8_MAX; flips++) {
        for (size_t i = 0; i < chip->n_registers; i++) {
            const Move move = { (uint8_t)i, (uint8_t)(goal[i] ^ flips) };
            if (tied[i] && usable[i] && !(flips & ~tied[i]))
                g_array_append_val(moves, move);
        }
    }
    return moves;
}

typedef struct Node {
    MuxBelief belief;
    const struct Node *parent;
    Move move;
} Node;

static GArray *list_path(const Node *node)
{
    GArray *path = g_array_new(FALSE, FALSE, sizeof(MuxDetourStep));
    for (; node->parent; node = node->parent) {
        MuxDetourStep step = { node->move.index };
        memcpy(step.bytes, node->belief.bytes, sizeof step.bytes);
        g_array_prepend_val(path, step);
    }
    return path;
}

static void free_bytes(gpointer bytes)
{
    g_bytes_unref(bytes);
}

GArray *mux_detour_find(const MuxChip *chip, const MuxBelief *start, const MuxOrder *order,
                        const uint8_t *goal, const bool *usable)
{
    const size_t safe = mux_belief_count_safe(start, chip, order, goal);
    g_autoptr(GArray) moves = list_moves(chip, order->indexes[safe], goal, usable);
    g_autoptr(GHashTable) seen =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, free_bytes, NULL);
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(nodes, g_memdup2(&(Node){ *start }, sizeof(Node)));

    for (size_t n = 0; n < nodes->len && nodes->len < MAX_NODES; n++) {
        const Node *parent = nodes->pdata[n];
        for (size_t i = 0; i < moves->len; i++) {
            Node node = { parent->belief, parent, g_array_index(moves, Move, i) };
            if (!make_move(&node.belief, chip, node.move) ||
                !g_hash_table_add(seen, g_bytes_new(&node.belief, sizeof node.belief)))
                continue;
            if (mux_belief_count_safe(&node.belief, chip, order, goal) > safe)
                return list_path(&node);
            g_ptr_array_add(nodes, g_memdup2(&node, sizeof node));
        }
    }
    return NULL;
}
