#include "chip/safe-path.h"

#include "chip/rules.h"
#include "chip/safety.h"
#include "chip/state-private.h"
#include "chip/wire.h"

#define MAX_NODES 2048
#define MAX_MOVES_PER_REGISTER 256

static bool set_register_and_test_if_safe(MuxState *state, size_t index, uint32_t value)
{
    mux_state_set_live(state, index, value, MUX_SOURCE_READ);
    return !mux_safety_register_may_be_prohibited(state, index);
}

bool mux_safe_path_try_nth_write(MuxState *state, const MuxOrder *order, size_t n,
                                 const MuxState *goal)
{
    const MuxRegisterRules *rules = state->chip->rules->registers;
    const size_t index = order->indexes[n];
    const MuxCommit *commit = rules[index].commit;
    const bool starts = commit && (n == 0 || rules[order->indexes[n - 1]].commit != commit);
    if (starts) {
        for (size_t k = n + 1; k < order->count; k++) {
            if (rules[order->indexes[k]].commit != commit)
                break;
            mux_state_set_live(state, order->indexes[k],
                               mux_state_get_live(goal, order->indexes[k]).value, MUX_SOURCE_READ);
        }
    }
    return set_register_and_test_if_safe(state, index, mux_state_get_live(goal, index).value);
}

size_t mux_safe_path_count_leading_safe_writes(const MuxState *state, const MuxOrder *order,
                                               const MuxState *goal)
{
    g_autoptr(MuxState) trial = mux_state_copy(state);
    size_t n = 0;
    while (n < order->count && mux_safe_path_try_nth_write(trial, order, n, goal))
        n++;
    return n;
}

typedef struct {
    size_t index;
    uint32_t flips; /* the bits in which the written value differs from the final value */
} CandidateWrite;

/* Applies one candidate write to `state`, and returns whether the new state is allowed. Some chips
 * always write several registers together. The other registers then keep their values if that is
 * safe. If not, the bits in them that appear in a prohibition are set to their power-on values. */
static bool try_write_on_state(MuxState *state, const MuxState *goal, CandidateWrite move)
{
    const MuxChip *chip = state->chip;
    size_t first;
    const size_t count = mux_wire_get_registers_written_together(chip, move.index, &first);
    for (size_t i = first; i < first + count; i++) {
        const uint32_t value = i == move.index ? mux_state_get_live(goal, i).value ^ move.flips
                                               : mux_state_get_live(state, i).value;
        if (set_register_and_test_if_safe(state, i, value))
            continue;
        const uint32_t tied = mux_safety_get_bits_in_cross_register_rules(chip, i);
        if (count == 1 || !set_register_and_test_if_safe(
                              state, i, (value & ~tied) | (chip->registers[i].power_on & tied)))
            return false;
    }
    return true;
}

static int compare_candidate_writes(const void *a, const void *b)
{
    const CandidateWrite *x = a, *y = b;
    return x->flips < y->flips ? -1 : x->flips > y->flips;
}

/* Writing the register `stuck` now would cause a prohibited state. This lists other writes that
 * could be made first. Writes of final values are listed before writes of temporary values, because
 * a temporary value costs one more write later. */
static GArray *list_candidate_writes(const MuxChip *chip, size_t stuck, const bool *usable)
{
    g_autofree bool *related = mux_register_flags_new(chip);
    g_autofree bool *followed = mux_register_flags_new(chip);
    size_t first;
    const size_t count = mux_wire_get_registers_written_together(chip, stuck, &first);
    memset(related + first, true, count);
    for (size_t i = 0; i < chip->n_registers;) {
        if (followed[i] || !related[i]) {
            i++;
            continue;
        }
        followed[i] = true;
        mux_safety_mark_related_registers(chip, i, related);
        i = 0;
    }

    GArray *moves = g_array_new(FALSE, FALSE, sizeof(CandidateWrite));
    for (size_t i = 0; i < chip->n_registers; i++) {
        const uint32_t tied =
            related[i] && usable[i] ? mux_safety_get_bits_in_cross_register_rules(chip, i) : 0;
        CandidateWrite move = { .index = i, .flips = 0 };
        if (tied) {
            for (size_t n = 0; n < MAX_MOVES_PER_REGISTER; n++) {
                if (n != 0 && !move.flips)
                    break;
                g_array_append_val(moves, move);
                move.flips = (move.flips - tied) & tied;
            }
        }
    }
    g_array_sort(moves, compare_candidate_writes);
    return moves;
}

typedef struct Node {
    MuxState *state;
    const struct Node *parent;
    size_t index;
} Node;

static void free_node(void *data)
{
    Node *node = data;
    mux_state_free(node->state);
    g_free(node);
}

static void free_step_members(void *data)
{
    const MuxSafeStep *step = data;
    mux_state_free(step->after);
}

static GArray *list_steps_of_path(const Node *node)
{
    GArray *path = g_array_new(FALSE, FALSE, sizeof(MuxSafeStep));
    g_array_set_clear_func(path, free_step_members);
    for (; node->parent; node = node->parent) {
        const MuxSafeStep step = { .index = node->index, .after = mux_state_copy(node->state) };
        g_array_prepend_val(path, step);
    }
    return path;
}

static unsigned hash_state(const void *data)
{
    const MuxState *state = data;
    unsigned hash = 0;
    MUX_FOR_EACH_CELL (cell, &state->cells)
        hash = hash * 263 + cell.value * 5 + cell.source;
    return hash;
}

static gboolean is_same_state(const void *a, const void *b)
{
    return mux_state_equal(a, b);
}

GArray *mux_safe_path_find_extra_writes(const MuxState *start, const MuxOrder *order,
                                        const MuxState *goal, const bool *usable)
{
    const size_t safe = mux_safe_path_count_leading_safe_writes(start, order, goal);
    g_autoptr(GArray) moves = list_candidate_writes(start->chip, order->indexes[safe], usable);
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func(free_node);
    g_autoptr(GHashTable) seen = g_hash_table_new(hash_state, is_same_state);
    g_ptr_array_add(nodes, g_memdup2(&(Node){ .state = mux_state_copy(start) }, sizeof(Node)));

    for (size_t n = 0; n < nodes->len; n++) {
        if (nodes->len >= MAX_NODES)
            break;
        const Node *parent = nodes->pdata[n];
        for (size_t i = 0; i < moves->len; i++) {
            const CandidateWrite move = g_array_index(moves, CandidateWrite, i);
            g_autoptr(MuxState) state = mux_state_copy(parent->state);
            if (!try_write_on_state(state, goal, move) || g_hash_table_contains(seen, state))
                continue;
            Node *node = g_new(Node, 1);
            *node =
                (Node){ .state = g_steal_pointer(&state), .parent = parent, .index = move.index };
            g_ptr_array_add(nodes, node);
            g_hash_table_add(seen, node->state);
            if (mux_safe_path_count_leading_safe_writes(node->state, order, goal) > safe)
                return list_steps_of_path(node);
        }
    }
    return NULL;
}
