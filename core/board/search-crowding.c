/* A switch carries one signal. So at each distance from the outputs, every signal that comes from
 * farther away needs a switch of its own. That is a matching of signals to switches, which is found
 * with augmenting paths. */
#include "board/search-crowding.h"

typedef struct {
    GPtrArray *goals; /* of MuxGoal: it must pass one of these. Empty if it need not */
    size_t last_round;
} Signal;

typedef struct {
    GHashTable *owners; /* the MuxVariable of a switch -> the Signal that has it */
    size_t round;
    size_t n_steps;
} Matching;

/* Moves the signal one switch nearer to its source. It drops out if it could have arrived. */
static void advance(Signal *signal, Matching *matching)
{
    g_autoptr(GPtrArray) nearer = signal->goals;
    signal->goals = g_ptr_array_new();
    for (size_t i = 0; i < nearer->len; i++) {
        const MuxGoal *goal = nearer->pdata[i];
        matching->n_steps++;
        for (size_t k = 0; k < goal->ways->len; k++) {
            const MuxWay *way = &g_array_index(goal->ways, MuxWay, k);
            if (way->is_open && !way->next) {
                g_ptr_array_set_size(signal->goals, 0);
                return;
            }
            if (way->is_open && !g_ptr_array_find(signal->goals, way->next, NULL))
                g_ptr_array_add(signal->goals, way->next);
        }
    }
}

/* Gives the signal a free switch, or else one whose owner can move to another. */
static bool find_switch(Signal *signal, Matching *matching)
{
    if (signal->last_round == matching->round)
        return false;
    signal->last_round = matching->round;
    for (int may_displace = 0; may_displace <= 1; may_displace++) {
        for (size_t i = 0; i < signal->goals->len; i++) {
            const MuxGoal *goal = signal->goals->pdata[i];
            Signal *owner = g_hash_table_lookup(matching->owners, goal->selection);
            matching->n_steps++;
            if (!owner || (may_displace && find_switch(owner, matching))) {
                g_hash_table_insert(matching->owners, goal->selection, signal);
                return true;
            }
        }
    }
    return false;
}

bool mux_goals_are_crowded(const GPtrArray *goals, size_t *n_steps)
{
    g_autofree Signal *signals = g_new0(Signal, goals->len);
    for (size_t i = 0; i < goals->len; i++) {
        signals[i].goals = g_ptr_array_new();
        g_ptr_array_add(signals[i].goals, goals->pdata[i]);
    }
    g_autoptr(GHashTable) owners = g_hash_table_new(NULL, NULL);
    Matching matching = { .owners = owners };
    bool is_crowded = false;
    for (size_t n_signals = goals->len; n_signals > 1 && !is_crowded;) {
        g_hash_table_remove_all(owners);
        n_signals = 0;
        for (size_t i = 0; i < goals->len && !is_crowded; i++) {
            matching.round++;
            is_crowded = signals[i].goals->len > 0 && !find_switch(&signals[i], &matching);
        }
        for (size_t i = 0; i < goals->len; i++) {
            advance(&signals[i], &matching);
            n_signals += signals[i].goals->len > 0;
        }
    }
    for (size_t i = 0; i < goals->len; i++)
        g_ptr_array_unref(signals[i].goals);
    *n_steps += matching.n_steps;
    return is_crowded;
}
