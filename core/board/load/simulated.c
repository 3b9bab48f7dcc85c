/* Reads the section `simulated` of a board file. */
#include "reader.h"

#include "base/words.h"
#include "chip/simulate.h"

/* Returns the item of `inputs` that has this id. If there is none, it records a mistake at `node`
 * and returns NULL. */
static const MuxStatusInput *find_input(MuxBoardReader *reader, const MuxYaml *node,
                                        const GArray *inputs, const char *id)
{
    g_autofree const char **ids = g_new0(const char *, inputs->len + 1);
    for (size_t i = 0; i < inputs->len; i++) {
        const MuxStatusInput *input = &g_array_index(inputs, MuxStatusInput, i);
        if (g_ascii_strcasecmp(input->id, id) == 0)
            return input;
        ids[i] = input->id;
    }
    g_autofree char *hint =
        inputs->len ? mux_suggest_similar_words(id, ids)
                    : g_strdup("This chip has no status, so it has no simulated inputs.");
    mux_reader_fail(reader, node, "the simulated chip has no input '%s'\n%s", id, hint);
    return NULL;
}

static void read_input(MuxBoardReader *reader, const MuxYaml *node)
{
    const char *id;
    const MuxBoardDevice *device =
        mux_reader_parse_device_prefix(reader, node, node->key, "DEVICE.INPUT", &id);
    if (!device || !mux_reader_expect(reader, node, MUX_YAML_SCALAR))
        return;
    g_autoptr(GArray) inputs = mux_simulate_list_status_inputs(device->device->chip);
    const MuxStatusInput *input = find_input(reader, node, inputs, id);
    if (!input)
        return;
    GError *error = NULL;
    const MuxSimulatedInput simulated = {
        .device = device,
        .id = g_intern_string(input->id),
        .value = mux_field_find_value(input->field, node->text, &error),
    };
    if (mux_reader_record_error(reader, node, &error))
        g_ptr_array_add(reader->board->simulated, g_memdup2(&simulated, sizeof simulated));
}

void mux_reader_read_simulated_inputs(MuxBoardReader *reader)
{
    const MuxYaml *map = mux_yaml_get(reader->root, "simulated");
    if (!mux_reader_expect(reader, map, MUX_YAML_MAP) ||
        !mux_reader_check_count(reader, map, MUX_BOARD_MAX_ITEMS))
        return;
    for (size_t i = 0; i < map->n_items; i++)
        read_input(reader, map->items[i]);
}
