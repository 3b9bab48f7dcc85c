/* Each signal switch can carry only one signal. So N different signals need N paths that share no
 * switch. This file counts how many such paths exist between the outputs and the inputs. It ignores
 * which input each output asked for. The count is a maximum flow, computed with augmenting
 * paths. */
#include "board/search-crowding.h"

typedef struct Node Node;

/* A node in the graph of the maximum-flow search. It stands for a route of a chip, a board input,
 * or the output of one requested signal. Paths in this graph run backwards, from the outputs to the
 * inputs. */
struct Node {
    GPtrArray *sources; /* of Node */
    bool is_input;
    /* the previous node on the path that goes through this node; NULL if no path uses this node */
    Node *user;
    size_t last_round;
};

typedef struct {
    GHashTable *nodes; /* maps a switch, an input or a path's start to its Node */
    GHashTable *goals; /* the goals that already have a node */
    size_t round, n_steps;
} Network;

static void free_node(void *data)
{
    g_autofree Node *node = data;
    g_ptr_array_unref(node->sources);
}

static Node *get_node(Network *network, const void *key)
{
    Node *node = g_hash_table_lookup(network->nodes, key);
    if (!node) {
        node = g_new(Node, 1);
        *node = (Node){ .sources = g_ptr_array_new() };
        g_hash_table_insert(network->nodes, (void *)key, node);
    }
    return node;
}

/* Whether one route can carry two different signals at once. That happens if another setting can
 * force a different input onto the output pin. Other routes inside the chip then still get the
 * input that the route selects. */
static bool may_carry_two_signals(const MuxField *route)
{
    for (size_t i = 0; i < route->n_blockers; i++)
        if (route->blockers[i].forces)
            return true;
    return false;
}

static Node *add_goal_to_flow_network(Network *network, const MuxGoal *goal)
{
    Node *node = may_carry_two_signals(goal->at.route) ? get_node(network, goal)
                                                       : get_node(network, goal->selection);
    if (!g_hash_table_add(network->goals, (void *)goal))
        return node;
    for (size_t i = 0; i < goal->alternatives->len; i++) {
        const MuxAlternative *alternative = &g_array_index(goal->alternatives, MuxAlternative, i);
        if (!alternative->is_open)
            continue;
        network->n_steps++;
        Node *source = alternative->next ? add_goal_to_flow_network(network, alternative->next)
                                         : get_node(network, goal->input);
        source->is_input = !alternative->next;
        if (!g_ptr_array_find(node->sources, source, NULL))
            g_ptr_array_add(node->sources, source);
    }
    return node;
}

/* Searches for a path from `node` to a board input that no other path uses. It may reroute other
 * paths to free a node. This is the augmenting step of a maximum-flow search. */
static bool find_augmenting_path(Network *network, Node *node)
{
    if (node->last_round == network->round)
        return false;
    node->last_round = network->round;
    network->n_steps++;
    for (size_t i = 0; i < node->sources->len; i++) {
        Node *source = node->sources->pdata[i];
        if (source->user ? find_augmenting_path(network, source->user)
                         : source->is_input || find_augmenting_path(network, source)) {
            source->user = node;
            return true;
        }
    }
    /* Another path already uses this node. Try to move that path to another branch, which would
     * free the node. */
    if (!node->user || !find_augmenting_path(network, node->user))
        return false;
    node->user = NULL;
    return true;
}

bool mux_goals_cannot_all_be_met(const GPtrArray *goals, size_t *n_steps)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new_full(NULL, NULL, NULL, free_node);
    g_autoptr(GHashTable) added = g_hash_table_new(NULL, NULL);
    Network network = { .nodes = nodes, .goals = added };
    bool is_crowded = false;
    for (size_t i = 0; i < goals->len; i++) {
        Node *start = get_node(&network, &goals->pdata[i]);
        g_ptr_array_add(start->sources, add_goal_to_flow_network(&network, goals->pdata[i]));
        network.round++;
        is_crowded = !find_augmenting_path(&network, start);
        if (is_crowded)
            break;
    }
    *n_steps += network.n_steps;
    return is_crowded;
}
