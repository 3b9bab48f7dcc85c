#include "board/save.h"

#include "board/save-device.h"

static void put_devices(MuxYaml *root, const MuxBoard *board, const GPtrArray *names,
                        const char *path)
{
    MuxYaml *devices = mux_yaml_ensure_list_or_map(root, "devices", MUX_YAML_MAP, MUX_YAML_BLOCK);
    for (size_t i = 0; i < board->devices->len; i++) {
        const MuxBoardDevice *own = board->devices->pdata[i];
        const bool has_labels = g_hash_table_size(own->device->labels) > 0;
        MuxYaml *entry = mux_yaml_ensure_list_or_map(devices, names->pdata[i], MUX_YAML_MAP,
                                                     has_labels ? MUX_YAML_BLOCK : MUX_YAML_FLOW);
        mux_board_put_device(entry, board, names, own->device, path);
    }
}

/* The input's name gets its block as a prefix, but only if two blocks of the chip have an input
 * with this id. */
static void put_chip_input(MuxYaml *parent, const char *key, const GPtrArray *names,
                           MuxChipInput end)
{
    const MuxChip *chip = end.device->device->chip;
    const MuxBlock *own = NULL;
    size_t n_with_id = 0;
    for (const MuxBlock *block = chip->blocks; block < chip->blocks + chip->n_blocks; block++) {
        for (size_t i = 0; i < block->n_inputs; i++) {
            n_with_id += g_str_equal(block->inputs[i].id, end.input->id);
            own = &block->inputs[i] == end.input ? block : own;
        }
    }
    const char *name = names->pdata[end.device->index];
    g_autofree char *text = own && n_with_id > 1
                                ? g_strjoin(".", name, own->id, end.input->id, NULL)
                                : g_strjoin(".", name, end.input->id, NULL);
    mux_yaml_put(parent, key, text);
}

static void put_chip_output(MuxYaml *entry, const GPtrArray *names, MuxChipOutput end)
{
    g_autofree char *text = g_strjoin(".", names->pdata[end.device->index], end.route->id, NULL);
    mux_yaml_put(entry, "from", text);
}

static MuxYaml *add_connector(MuxYaml *root, const char *section, const char *name)
{
    MuxYaml *connectors = mux_yaml_ensure_list_or_map(root, section, MUX_YAML_MAP, MUX_YAML_BLOCK);
    return mux_yaml_ensure_list_or_map(connectors, name, MUX_YAML_MAP, MUX_YAML_FLOW);
}

static void put_label(MuxYaml *connector, const char *label)
{
    if (!g_str_equal(connector->key, label))
        mux_yaml_put(connector, "label", label);
}

static void put_input(MuxYaml *root, const GPtrArray *names, const MuxBoardInput *input)
{
    MuxYaml *entry = add_connector(root, "inputs", input->name);
    MuxYaml *list = input->to->len > 1
                        ? mux_yaml_ensure_list_or_map(entry, "to", MUX_YAML_LIST, MUX_YAML_FLOW)
                        : NULL;
    for (size_t i = 0; i < input->to->len; i++)
        put_chip_input(list ? list : entry, list ? NULL : "to", names,
                       g_array_index(input->to, MuxChipInput, i));
    put_label(entry, input->label);
}

char *mux_board_format(const MuxBoard *board, const char *name, const char *path)
{
    g_return_val_if_fail(board && name, NULL);
    g_autoptr(MuxYaml) root = mux_yaml_new();
    g_autoptr(GPtrArray) names = mux_board_list_unique_device_names(board);
    mux_yaml_put(root, "format", G_STRINGIFY(MUX_BOARD_FORMAT));
    mux_yaml_put(root, "board", name);
    g_autofree char *speed = board->hz % 1000 ? g_strdup_printf("%u", board->hz)
                                              : g_strdup_printf("%uk", board->hz / 1000);
    mux_yaml_put(root, "speed", board->hz ? speed : NULL);
    put_devices(root, board, names, path);
    for (size_t i = 0; i < board->inputs->len; i++)
        put_input(root, names, board->inputs->pdata[i]);
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        MuxYaml *entry = add_connector(root, "outputs", output->name);
        put_chip_output(entry, names, output->from);
        put_label(entry, output->label);
    }
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        MuxYaml *links = mux_yaml_ensure_list_or_map(root, "links", MUX_YAML_LIST, MUX_YAML_BLOCK);
        MuxYaml *entry = mux_yaml_ensure_list_or_map(links, NULL, MUX_YAML_MAP, MUX_YAML_FLOW);
        put_chip_output(entry, names, link->from);
        put_chip_input(entry, "to", names, link->to);
    }
    return mux_yaml_format(root);
}
