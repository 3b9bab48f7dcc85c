/* Loads the parameters: the numbers that depend on the board. Each has a default. The user's
 * placements file overrides the default, and a board or a preset overrides both. */
#include "chip/parameters.h"
#include "chip/load/loader.h"

#include <math.h>

#define MAX_PARAMETERS 32

/* The chip's parameters, each with the text that replaces "$NAME" in the description. */
typedef struct {
    MuxLoader *loader;
    MuxScope *scopes; /* one for each of the chip's `parameters`, in the same order */
} Reader;

/* Adds the parameter that `node` describes, and returns it. Returns NULL if it has a mistake. */
static MuxParameter *add_parameter(Reader *reader, const MuxYaml *node)
{
    MuxLoader *loader = reader->loader;
    MuxChip *chip = loader->chip;
    if (chip->n_parameters == MAX_PARAMETERS)
        mux_loader_fail(loader, node,
                        "a chip has at most %d parameters\n"
                        "Remove some parameters.",
                        MAX_PARAMETERS);
    else if (mux_chip_find_parameter(chip, node->key, NULL))
        mux_loader_fail(
            loader, node,
            "the parameter %s is defined under both \"parameters\" and the older key \"board\"\n"
            "Remove one of the two definitions.",
            node->key);
    if (loader->error)
        return NULL;
    const size_t index = chip->n_parameters++;
    g_autofree char *lower = g_ascii_strdown(node->key, -1);
    char *id = mux_loader_strdup(loader, lower);
    chip->parameters[index] = (MuxParameter){
        .id = id,
        .label = mux_loader_read_label(loader, node, id),
        .min = -INFINITY,
        .max = INFINITY,
    };
    reader->scopes[index] = (MuxScope){
        .name = id,
        .text = "0",
        .outer = index ? &reader->scopes[index - 1] : NULL,
    };
    return &chip->parameters[index];
}

static void set_value(Reader *reader, MuxParameter *parameter, double value)
{
    g_autofree char *text = mux_parameter_format_number(value);
    parameter->value = value;
    reader->scopes[parameter - reader->loader->chip->parameters].text =
        mux_loader_strdup(reader->loader, text);
}

/* Reads a number for `parameter` into `value`. If `node` is NULL, `value` is not changed. */
static void read_amount(MuxLoader *loader, const MuxYaml *node, const MuxParameter *parameter,
                        double *value)
{
    GError *cause = NULL;
    double amount = 0;
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return;
    if (mux_parameter_parse(parameter, node->text, &amount, &cause))
        *value = amount;
    mux_loader_record_error(loader, node, cause);
}

/* Reads the value of a parameter. If it is a plain number, its text is kept as the user wrote it.
 * An expression that uses the parameter prints its result in the same base, so "0x10" must not
 * become "16". */
static void read_value(Reader *reader, const MuxYaml *node, MuxParameter *parameter)
{
    MuxLoader *loader = reader->loader;
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return;
    MuxNumber number;
    const bool is_plain = mux_evaluate(node->text, NULL, false, &number, NULL) &&
                          number.value >= parameter->min && number.value <= parameter->max;
    if (is_plain) {
        parameter->value = number.value;
        reader->scopes[parameter - loader->chip->parameters].text =
            mux_loader_strdup(loader, node->text);
        return;
    }
    double value = 0;
    read_amount(loader, node, parameter, &value);
    set_value(reader, parameter, value);
}

static void read_parameter(Reader *reader, const MuxYaml *node)
{
    MuxLoader *loader = reader->loader;
    MuxParameter *parameter = add_parameter(reader, node);
    if (!parameter)
        return;
    const MuxYaml *value = node;
    if (node->kind == MUX_YAML_MAP) {
        mux_loader_read_id(loader, node, node->key);
        mux_loader_check_keys(loader, node,
                              MUX_WORDS("default", "label", "unit", "help", "min", "max"));
        parameter->unit = mux_loader_get_text(loader, node, "unit");
        parameter->help = mux_loader_get_text(loader, node, "help");
        read_amount(loader, mux_loader_get_node(node, "min"), parameter, &parameter->min);
        read_amount(loader, mux_loader_get_node(node, "max"), parameter, &parameter->max);
        value = mux_loader_get_required_node(loader, node, "default", "0.1");
    }
    read_value(reader, value, parameter);
    parameter->default_value = parameter->value;
}

static MuxParameter *find_parameter(MuxChip *chip, const char *id)
{
    const MuxParameter *found = mux_chip_find_parameter(chip, id, NULL);
    return found ? &chip->parameters[found - chip->parameters] : NULL;
}

static void read_users_own_parameter_value(Reader *reader, const MuxYaml *node)
{
    MuxParameter *parameter = find_parameter(reader->loader->chip, node->key);
    if (!parameter) {
        mux_loader_fail(reader->loader, node,
                        "the description has no parameter %s\nRemove this entry.", node->key);
        return;
    }
    read_value(reader, node, parameter);
    parameter->is_local = true;
}

static void read_map(Reader *reader, const MuxYaml *map,
                     void (*read_entry)(Reader *reader, const MuxYaml *node))
{
    const size_t n =
        mux_loader_expect_node_kind(reader->loader, map, MUX_YAML_MAP) ? map->n_items : 0;
    for (size_t i = 0; i < MIN(n, MAX_PARAMETERS + 1); i++) {
        read_entry(reader, map->items[i]);
        mux_loader_move_error_to_mistakes(reader->loader);
    }
    mux_loader_move_error_to_mistakes(reader->loader);
}

const MuxScope *mux_load_parameters(MuxLoader *loader, const MuxYaml *local, GHashTable *given)
{
    MuxChip *chip = loader->chip;
    chip->parameters = mux_loader_alloc(loader, MAX_PARAMETERS, sizeof(MuxParameter));
    Reader reader = {
        .loader = loader,
        .scopes = mux_loader_alloc(loader, MAX_PARAMETERS, sizeof(MuxScope)),
    };
    read_map(&reader, mux_loader_get_node(loader->root, "parameters"), read_parameter);
    /* "board" is the older name of the key "parameters", and is still accepted. */
    read_map(&reader, mux_loader_get_node(loader->root, "board"), read_parameter);
    read_map(&reader, local, read_users_own_parameter_value);

    for (size_t i = 0; i < chip->n_parameters; i++) {
        MuxParameter *parameter = &chip->parameters[i];
        const char *text = given ? g_hash_table_lookup(given, parameter->id) : NULL;
        if (!text)
            continue;
        set_value(&reader, parameter, g_ascii_strtod(text, NULL));
        parameter->is_given = true;
        parameter->is_local = false;
    }
    return chip->n_parameters ? &reader.scopes[chip->n_parameters - 1] : NULL;
}
