#include "wiring.h"

#include "board/trace.h"

#include <stdio.h>

/* Returns the input's id. If two blocks have an input with that id, it returns "BLOCK.INPUT". Free
 * the result. */
static char *name_input(const MuxChip *chip, const MuxInput *input)
{
    const MuxBlock *own_block = NULL;
    size_t n_with_id = 0;
    for (size_t i = 0; i < chip->n_blocks; i++) {
        const MuxBlock *block = &chip->blocks[i];
        for (size_t k = 0; k < block->n_inputs; k++) {
            n_with_id += g_str_equal(block->inputs[k].id, input->id);
            if (&block->inputs[k] == input)
                own_block = block;
        }
    }
    if (own_block && n_with_id > 1)
        return g_strjoin(".", own_block->id, input->id, NULL);
    return g_strdup(input->id);
}

char *mux_wiring_format_input(MuxChipInput at)
{
    g_autofree char *name = name_input(at.device->device->chip, at.input);
    return g_strjoin(".", at.device->device->name, name, NULL);
}

char *mux_wiring_format_output(MuxChipOutput at)
{
    return g_strjoin(".", at.device->device->name, at.route->id, NULL);
}

/* Prints what feeds the chip input `at`. Returns false if nothing feeds it. */
static bool show_input_source(GString *json, const MuxBoard *board, MuxChipInput at)
{
    const MuxBoardLink *link = mux_board_find_link(board, at);
    const MuxBoardInput *connector = mux_board_find_connector(board, at);
    if (!link && !connector)
        return false;
    g_autofree char *name = name_input(at.device->device->chip, at.input);
    g_autofree char *feed = link ? mux_wiring_format_output(link->from) : g_strdup(connector->name);
    if (json)
        mux_json_add_text(json, name, feed);
    else
        printf("# %s is fed by %s\n", name, feed);
    return true;
}

static bool is_same_output(MuxChipOutput a, MuxChipOutput b)
{
    return a.device == b.device && a.route == b.route;
}

/* Returns the connectors and chip inputs that the output goes to. Free the result. */
static GStrv list_destinations(const MuxBoard *board, MuxChipOutput at)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (size_t i = 0; i < board->outputs->len; i++) {
        const MuxBoardOutput *output = board->outputs->pdata[i];
        if (is_same_output(output->from, at))
            g_strv_builder_add(names, output->name);
    }
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        if (is_same_output(link->from, at)) {
            g_autofree char *name = mux_wiring_format_input(link->to);
            g_strv_builder_add(names, name);
        }
    }
    return g_strv_builder_end(names);
}

/* Prints where the chip output `at` goes. Returns false if it goes nowhere. */
static bool show_destinations(GString *json, const MuxBoard *board, MuxChipOutput at)
{
    g_auto(GStrv) names = list_destinations(board, at);
    if (!names[0])
        return false;
    if (!json) {
        g_autofree char *list = g_strjoinv(", ", names);
        printf("# %s goes to %s\n", at.route->id, list);
        return true;
    }
    mux_json_open(json, at.route->id, '[');
    for (size_t i = 0; names[i]; i++)
        mux_json_add_text(json, NULL, names[i]);
    mux_json_close(json, ']');
    return true;
}

void mux_wiring_show(GString *json, const MuxBoard *board, const MuxBoardDevice *device)
{
    const MuxChip *chip = device->device->chip;
    size_t n_shown = 0;
    if (json)
        mux_json_open(json, "fed_by", '{');
    for (size_t i = 0; i < chip->n_blocks; i++) {
        for (size_t k = 0; k < chip->blocks[i].n_inputs; k++) {
            const MuxChipInput at = { .device = device, .input = &chip->blocks[i].inputs[k] };
            n_shown += show_input_source(json, board, at);
        }
    }
    if (json) {
        mux_json_close(json, '}');
        mux_json_open(json, "goes_to", '{');
    }
    for (size_t i = 0; i < chip->n_fields; i++) {
        const MuxChipOutput at = { .device = device, .route = &chip->fields[i] };
        n_shown += show_destinations(json, board, at);
    }
    if (json)
        mux_json_close(json, '}');
    else if (n_shown > 0)
        putchar('\n');
}
