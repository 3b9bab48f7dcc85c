/* Loads the matrix of a description: its blocks, their inputs and their routes. */
#include "chip/load/loader.h"

#include "base/words.h"
#include "chip/route.h"

#define MAX_INPUTS 256
#define MAX_BLOCKS 256

static const char *const kind_headings[] = { "",       "Composite", "Y/C",     "Component",
                                             "RGB",    "Audio",     "Control", "Internal",
                                             "Analog", "Digital" };

static MuxKind read_kind(MuxLoader *loader, const MuxYaml *node, MuxKind fallback)
{
    const char *names[G_N_ELEMENTS(kind_headings) + 1] = { NULL };
    for (size_t i = 0; i < G_N_ELEMENTS(kind_headings); i++)
        names[i] = mux_kind_name((MuxKind)i);
    return (MuxKind)mux_loader_read_choice(loader, node, "kind", names, fallback);
}

static MuxInput *find_input(const MuxBlock *block, const char *id)
{
    for (size_t i = 0; i < block->n_inputs; i++)
        if (g_str_equal(block->inputs[i].id, id))
            return &block->inputs[i];
    return NULL;
}

/* Adds an input to a block. `node` is the input's own YAML entry, or NULL. Any mistake is reported
 * at the node `where`. */
static MuxInput *add_input(MuxLoader *loader, MuxBlock *block, const MuxYaml *block_node,
                           const char *name, const MuxYaml *node, const MuxYaml *where)
{
    g_autofree char *id = mux_id_normalize(name);
    if (find_input(block, id))
        mux_loader_fail(loader, where, "the input %s is given twice\nKeep one of the two.", id);
    if (block->n_inputs == MAX_INPUTS)
        mux_loader_fail(loader, where,
                        "the block %s has more than %d inputs\n"
                        "Split the block in two.",
                        block->id, MAX_INPUTS);
    if (loader->error)
        return NULL;

    MuxInput *input = &block->inputs[block->n_inputs++];
    const bool silent = g_strv_contains(MUX_WORDS("mute", "off", "none"), id);
    input->id = mux_loader_strdup(loader, id);
    input->label = mux_loader_read_label(loader, node, id);
    input->pins = mux_loader_read_pin_names(loader, node);
    input->help = mux_loader_get_text(loader, node, "help");
    input->certainty = mux_loader_read_certainty(loader, node);
    input->kind = read_kind(
        loader, node, silent ? MUX_KIND_NONE : read_kind(loader, block_node, MUX_KIND_INTERNAL));
    input->group = mux_loader_get_text(loader, node, "group");
    if (!input->group) {
        const bool has_kind =
            silent || mux_loader_get_node(node, "kind") || mux_loader_get_node(block_node, "kind");
        input->group = mux_loader_strdup(loader, has_kind ? kind_headings[input->kind] : "Inputs");
    }
    input->from = mux_loader_find_named_field(loader, mux_loader_get_node(node, "from"), false);
    return input;
}

static MuxBlock *add_block(MuxLoader *loader, const char *id, const MuxYaml *node)
{
    MuxBlock *block = &loader->chip->blocks[loader->chip->n_blocks++];
    block->id = mux_loader_strdup(loader, id);
    block->label = mux_loader_read_label(loader, node, id);
    block->inputs = mux_loader_alloc(loader, MAX_INPUTS, sizeof(MuxInput));
    return block;
}

static void read_block(MuxLoader *loader, const MuxYaml *node)
{
    mux_loader_check_keys(loader, node, MUX_WORDS("label", "kind", "inputs"));
    MuxBlock *block = add_block(loader, mux_loader_read_id(loader, node, node->key), node);
    const MuxYaml *inputs = mux_loader_get_node(node, "inputs");
    if (!mux_loader_expect_node_kind(loader, inputs, MUX_YAML_MAP))
        return;
    for (size_t i = 0; i < inputs->n_items; i++) {
        if (loader->error)
            break;
        const MuxYaml *entry = inputs->items[i];
        if (mux_loader_check_keys(
                loader, entry,
                MUX_WORDS("label", "pins", "help", "kind", "group", "certainty", "from")))
            add_input(loader, block, node, entry->key, entry, entry);
    }
}

/* Finds a block. If the description has no "matrix" section, a block is made when it is first
 * named. */
static MuxBlock *find_block(MuxLoader *loader, const MuxYaml *name)
{
    MuxChip *chip = loader->chip;
    const char *id = mux_loader_read_id(loader, name, name->text);
    g_autofree char *mark = g_strconcat("matrix.", id, NULL);
    if (!mux_loader_check_id_had_no_mistake(loader, mark))
        return NULL;
    g_autofree const char **ids = g_new0(const char *, chip->n_blocks + 1);
    for (size_t i = 0; i < chip->n_blocks; i++) {
        ids[i] = chip->blocks[i].id;
        if (g_str_equal(ids[i], id))
            return &chip->blocks[i];
    }
    if (!mux_loader_get_node(loader->root, "matrix") && chip->n_blocks < MAX_BLOCKS)
        return add_block(loader, id, NULL);
    g_autofree char *remedy = mux_suggest_similar_words(id, ids);
    mux_loader_fail(loader, name, "the matrix has no block \"%s\"\n%s", name->text, remedy);
    return NULL;
}

/* Returns the input `id` of the route's block. If the description gives the block no list of
 * inputs, this adds the input, with `label` if that is not NULL. */
static const MuxInput *find_or_add_block_input(MuxLoader *loader, const MuxYaml *name,
                                               MuxBlock *block, const MuxField *field,
                                               const char *id, const char *label)
{
    const MuxYaml *block_node =
        mux_loader_get_node(mux_loader_get_node(loader->root, "matrix"), block->id);
    MuxInput *input = find_input(block, id);
    if (!input && !mux_loader_get_node(block_node, "inputs")) {
        input = add_input(loader, block, block_node, id, NULL, name);
        if (input && label)
            input->label = mux_loader_strdup(loader, label);
    }
    if (!input)
        mux_loader_fail(loader, name,
                        "%s has the value %s, which is not an input of the block %s\n"
                        "Add it to that block's \"inputs\", or correct its spelling.",
                        field->id, id, block->id);
    return input;
}

static void read_single_input_route(MuxLoader *loader, const MuxYaml *name, MuxBlock *block,
                                    MuxField *field)
{
    field->crosspoints =
        mux_loader_alloc(loader, MIN(field->n_values, MAX_INPUTS), sizeof(MuxCrosspoint));
    for (size_t i = 0; i < field->n_values; i++) {
        MuxValue *value = mux_loader_get_mutable_value(field, mux_field_get_nth_value(field, i));
        value->input = find_or_add_block_input(loader, name, block, field, value->id, value->label);
        if (!value->input)
            return;
        mux_loader_set_value_label(field, value, value->input->label);
        field->crosspoints[field->n_crosspoints++] =
            (MuxCrosspoint){ .input = value->input, .make = { .field = field, .value = value } };
    }
}

static void read_multi_input_route(MuxLoader *loader, const MuxYaml *node, const MuxYaml *name,
                                   MuxBlock *block, MuxField *field)
{
    const char *ids[MUX_MAX_WIDTH];
    const size_t count = mux_load_crosspoints(loader, node, field, ids);
    for (size_t i = 0; i < count; i++) {
        MuxCrosspoint *crosspoint = &field->crosspoints[i];
        crosspoint->input = find_or_add_block_input(loader, name, block, field, ids[i], NULL);
        if (!crosspoint->input)
            return;
        field->n_values = ++field->n_crosspoints + 1;
        crosspoint->make = (MuxSetting){ .field = field,
                                         .value = mux_field_decode(field, UINT32_C(1) << i),
                                         .op = MUX_ADD };
    }
}

static void read_route(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *name = field->is_set
                              ? mux_loader_get_required_node(loader, node, "route", "switches")
                              : mux_loader_get_node(node, "route");
    MuxBlock *block = mux_loader_expect_node_kind(loader, name, MUX_YAML_SCALAR)
                          ? find_block(loader, name)
                          : NULL;
    field->block = block;
    if (block && field->is_set)
        read_multi_input_route(loader, node, name, block, field);
    else if (block)
        read_single_input_route(loader, name, block, field);
}

/* Inside a chip, one route can feed another, so routes form chains. This describes the chains that
 * end at one route. `length` is the greatest length of such a chain, and `blockers` is the greatest
 * number of blockers in one. */
typedef struct {
    bool open, done;
    size_t length, blockers;
} ChainInfo;

static bool check_chain_of_feeding_routes(MuxLoader *loader, ChainInfo *reaches,
                                          const MuxField *field, size_t depth)
{
    const size_t index = (size_t)(field - loader->chip->fields);
    const MuxYaml *node = loader->field_nodes[index];
    ChainInfo *reach = &reaches[index];
    if (reach->done)
        return true;
    if (reach->open)
        return mux_loader_fail(loader, node,
                               "the route %s feeds its own input, through a loop of other routes\n"
                               "Correct the key \"from\" of the route's inputs.",
                               field->id);
    reach->open = true;
    for (size_t i = 0; i < field->n_crosspoints; i++) {
        const MuxField *from = field->crosspoints[i].input->from;
        if (!from)
            continue;
        /* Stop following the chain of routes as soon as it is known to be too long. */
        if (depth > MAX_INPUTS) {
            reach->length = MUX_MAX_CHAIN;
            break;
        }
        if (!check_chain_of_feeding_routes(loader, reaches, from, depth + 1))
            return false;
        reach->length = MAX(reach->length, reaches[from - loader->chip->fields].length);
        reach->blockers = MAX(reach->blockers, reaches[from - loader->chip->fields].blockers);
    }
    reach->length++;
    reach->blockers += mux_loader_count_items(mux_loader_get_node(node, "blocked_by"));
    reach->done = true;
    if (reach->length > MUX_MAX_CHAIN)
        return mux_loader_fail(
            loader, node,
            "the route %s is at the end of a chain of more than %d routes that feed each other\n"
            "Remove one \"from\" in that chain.",
            field->id, MUX_MAX_CHAIN);
    if (reach->blockers > MUX_MAX_BLOCKERS)
        return mux_loader_fail(loader, node,
                               "the route %s has more than %d blockers, including the blockers of "
                               "the routes that feed it\n"
                               "Remove some blockers.",
                               field->id, MUX_MAX_BLOCKERS);
    return true;
}

static bool has_route(const MuxChip *chip, const MuxBlock *block)
{
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block == block)
            return true;
    return false;
}

void mux_load_matrix(MuxLoader *loader)
{
    MuxChip *chip = loader->chip;
    const MuxYaml *matrix = mux_loader_get_node(loader->root, "matrix");
    size_t n_listed =
        mux_loader_expect_node_kind(loader, matrix, MUX_YAML_MAP) ? matrix->n_items : 0;
    if (n_listed > MAX_BLOCKS) {
        mux_loader_fail(loader, matrix,
                        "the matrix has more than %d blocks\n"
                        "Merge some blocks.",
                        MAX_BLOCKS);
        n_listed = 0;
    }
    mux_loader_move_error_to_mistakes(loader);
    chip->blocks = mux_loader_alloc(loader, MAX_BLOCKS, sizeof(MuxBlock));
    for (size_t i = 0; i < n_listed; i++) {
        read_block(loader, matrix->items[i]);
        g_autofree char *mark = g_strconcat("matrix.", matrix->items[i]->key, NULL);
        if (!mux_loader_move_error_to_mistakes(loader))
            mux_loader_mark_id_had_mistake(loader, mark);
    }
    for (size_t i = 0; i < chip->n_fields; i++) {
        read_route(loader, loader->field_nodes[i], &chip->fields[i]);
        if (!mux_loader_move_error_to_mistakes(loader))
            mux_loader_mark_id_had_mistake(loader, chip->fields[i].id);
    }
    for (size_t i = 0; i < n_listed; i++) {
        if (g_hash_table_size(loader->faulty))
            break;
        if (!has_route(chip, &chip->blocks[i]))
            mux_loader_fail(loader, matrix->items[i],
                            "the block %s has no routes\n"
                            "Add \"route: %s\" to a field, or remove the block.",
                            chip->blocks[i].id, chip->blocks[i].id);
        mux_loader_move_error_to_mistakes(loader);
    }

    g_autofree ChainInfo *reaches = g_new0(ChainInfo, chip->n_fields);
    for (size_t i = 0; i < chip->n_fields; i++) {
        if (loader->error)
            break;
        check_chain_of_feeding_routes(loader, reaches, &chip->fields[i], 0);
    }
    mux_loader_move_error_to_mistakes(loader);
}
