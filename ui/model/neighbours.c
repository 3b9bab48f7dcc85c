#include "model/neighbours.h"

/* The tables use ids and not pointers as keys, because the board and the window may have different
 * descriptions of a chip. */
struct MuxNeighbours {
    /* what is wired to each input ("BLOCK.INPUT") and to each route (by its id) */
    GHashTable *names;
};

const char *mux_device_get_title(const MuxDevice *device)
{
    return device->is_named ? device->name : device->chip->name;
}

const char *mux_device_get_label(const MuxDevice *device, const char *id, const char *label)
{
    const char *own = g_hash_table_lookup(device->labels, id);
    return own ? own : label;
}

/* Free the result. */
static char *make_input_key(const MuxChip *chip, const MuxInput *input)
{
    for (size_t b = 0; b < chip->n_blocks; b++) {
        const MuxBlock *block = &chip->blocks[b];
        for (size_t i = 0; i < block->n_inputs; i++) {
            if (&block->inputs[i] == input)
                return g_strconcat(block->id, ".", input->id, NULL);
        }
    }
    return g_strdup("");
}

static void add_neighbour_name(MuxNeighbours *neighbours, const char *key, const char *name)
{
    const char *earlier = g_hash_table_lookup(neighbours->names, key);
    g_hash_table_insert(neighbours->names, g_strdup(key),
                        earlier ? g_strconcat(earlier, ", ", name, NULL) : g_strdup(name));
}

static void add_source(MuxNeighbours *neighbours, MuxChipInput to, const char *name)
{
    g_autofree char *key = make_input_key(to.device->device->chip, to.input);
    add_neighbour_name(neighbours, key, name);
}

/* Returns a name for a chip's input or output, such as "front Out 1". Free the result. */
static char *name_pin(const MuxBoardDevice *owner, const char *id, const char *label)
{
    return g_strconcat(mux_device_get_title(owner->device), " ",
                       mux_device_get_label(owner->device, id, label), NULL);
}

static void add_connectors(MuxNeighbours *neighbours, const MuxBoard *board,
                           const MuxBoardDevice *own)
{
    for (guint i = 0; i < board->inputs->len; i++) {
        const MuxBoardInput *input = board->inputs->pdata[i];
        for (guint k = 0; k < input->to->len; k++) {
            const MuxChipInput to = g_array_index(input->to, MuxChipInput, k);
            if (to.device == own)
                add_source(neighbours, to, input->label);
        }
    }
    for (guint i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        if (output->from.device == own)
            add_neighbour_name(neighbours, output->from.route->id, output->label);
    }
}

static void add_link(MuxNeighbours *neighbours, const MuxBoardLink *link, const MuxBoardDevice *own)
{
    const MuxField *route = link->from.route;
    if (link->to.device == own) {
        g_autofree char *name = name_pin(link->from.device, route->id, route->label);
        add_source(neighbours, link->to, name);
    }
    if (link->from.device == own) {
        g_autofree char *name =
            name_pin(link->to.device, link->to.input->id, link->to.input->label);
        add_neighbour_name(neighbours, route->id, name);
    }
}

MuxNeighbours *mux_neighbours_new_from_board_wiring(const MuxBoard *board, const MuxDevice *device)
{
    g_return_val_if_fail(board && device, NULL);
    MuxNeighbours *neighbours = g_new0(MuxNeighbours, 1);
    neighbours->names = mux_labels_new();
    const MuxBoardDevice *own = mux_board_find_device_at_path(board, &device->path);
    if (!own || !mux_device_is_same(own->device, device))
        return neighbours;
    add_connectors(neighbours, board, own);
    for (guint i = 0; i < board->links->len; i++)
        add_link(neighbours, board->links->pdata[i], own);
    return neighbours;
}

void mux_neighbours_free(MuxNeighbours *neighbours)
{
    if (!neighbours)
        return;
    g_hash_table_unref(neighbours->names);
    g_free(neighbours);
}

static guint count_neighbour_names(const MuxNeighbours *neighbours)
{
    return neighbours ? g_hash_table_size(neighbours->names) : 0;
}

bool mux_neighbours_equal(const MuxNeighbours *a, const MuxNeighbours *b)
{
    if (!a || !b || count_neighbour_names(a) != count_neighbour_names(b))
        return count_neighbour_names(a) == count_neighbour_names(b);
    GHashTableIter iter;
    g_hash_table_iter_init(&iter, a->names);
    for (void *key, *name; g_hash_table_iter_next(&iter, &key, &name);) {
        if (g_strcmp0(name, g_hash_table_lookup(b->names, key)) != 0)
            return false;
    }
    return true;
}

const char *mux_neighbours_get_source(const MuxNeighbours *neighbours, const MuxChip *chip,
                                      const MuxInput *input)
{
    if (!count_neighbour_names(neighbours))
        return NULL;
    g_autofree char *key = make_input_key(chip, input);
    return g_hash_table_lookup(neighbours->names, key);
}

const char *mux_neighbours_get_targets(const MuxNeighbours *neighbours, const MuxField *route)
{
    return neighbours ? g_hash_table_lookup(neighbours->names, route->id) : NULL;
}
