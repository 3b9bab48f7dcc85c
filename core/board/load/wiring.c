/* Reads the sections `inputs`, `outputs` and `links` of a board file. They describe the wires that
 * carry signals. */
#include "reader.h"

#include "base/words.h"
#include "chip/settings.h"

#include <string.h>

/* What feeds one chip input. */
typedef struct {
    const MuxYaml *node;
    /* the chip output that feeds the input; its `device` is NULL if a connector feeds it */
    MuxChipOutput from;
} Feed;

typedef struct {
    MuxBoardReader *reader;
    GPtrArray *feeds; /* for each device, a table from a MuxInput to its Feed */
} Wiring;

typedef enum { MATCH_EXACT_ID, MATCH_ID, MATCH_LABEL, N_MATCHES } Match;

static bool normalized_text_equals(const char *text, const char *normal)
{
    g_autofree char *own = text ? mux_id_normalize(text) : NULL;
    return own && g_str_equal(own, normal);
}

static bool input_matches(const MuxDevice *device, const MuxInput *input, const char *normal,
                          Match match)
{
    if (match == MATCH_EXACT_ID)
        return g_str_equal(input->id, normal);
    if (match == MATCH_ID)
        return normalized_text_equals(input->id, normal);
    return normalized_text_equals(input->label, normal) ||
           normalized_text_equals(g_hash_table_lookup(device->labels, input->id), normal);
}

static bool can_be_wired(const MuxInput *input)
{
    return !input->from && input->kind != MUX_KIND_NONE;
}

/* If `text` has the form "BLOCK.INPUT", returns that block and moves `text` to INPUT. Otherwise it
 * returns NULL. */
static const MuxBlock *take_block_name_prefix(const MuxChip *chip, const char **text)
{
    const char *dot = strchr(*text, '.');
    g_autofree char *typed = dot ? g_strndup(*text, (size_t)(dot - *text)) : NULL;
    g_autofree char *normal = dot ? mux_id_normalize(typed) : NULL;
    if (!dot)
        return NULL;
    for (size_t i = 0; i < chip->n_blocks; i++) {
        if (normalized_text_equals(chip->blocks[i].id, normal)) {
            *text = dot + 1;
            return &chip->blocks[i];
        }
    }
    return NULL;
}

static char *suggest_input(const MuxChip *chip, const MuxBlock *only, const char *text)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (const MuxBlock *block = chip->blocks; block < chip->blocks + chip->n_blocks; block++) {
        if (!only || block == only) {
            for (size_t i = 0; i < block->n_inputs; i++) {
                const MuxInput *input = &block->inputs[i];
                if (can_be_wired(input) &&
                    !g_ptr_array_find_with_equal_func(ids, input->id, g_str_equal, NULL))
                    g_ptr_array_add(ids, input->id);
            }
        }
    }
    return ids->len ? mux_suggest_similar_words(text, (const char *const *)ids->pdata)
                    : g_strdup("That chip switches no signals; name another device.");
}

static const MuxInput *find_input(const MuxDevice *device, const char *text, GError **error)
{
    const MuxChip *chip = device->chip;
    const MuxBlock *only = take_block_name_prefix(chip, &text);
    g_autofree char *normal = mux_id_normalize(text);
    g_autoptr(GString) choices = g_string_new(NULL);
    const MuxInput *found = NULL;
    size_t n_found = 0;
    for (Match match = 0; match < N_MATCHES; match++) {
        if (found)
            break;
        for (const MuxBlock *block = chip->blocks; block < chip->blocks + chip->n_blocks; block++) {
            if (!only || block == only) {
                for (size_t i = 0; i < block->n_inputs; i++) {
                    if (!input_matches(device, &block->inputs[i], normal, match))
                        continue;
                    found = &block->inputs[i];
                    g_string_append_printf(choices, "%s%s.%s.%s", n_found++ ? " or " : "",
                                           device->name, block->id, found->id);
                }
            }
        }
    }
    if (n_found == 1)
        return found;
    g_autofree char *remedy = found ? NULL : suggest_input(chip, only, text);
    if (found)
        mux_fail(error, MUX_ERROR_INPUT, "%s has %zu inputs called '%s'\nWrite %s.", device->name,
                 n_found, text, choices->str);
    else
        mux_fail(error, MUX_ERROR_INPUT, "%s has no input '%s'\n%s", device->name, text, remedy);
    return NULL;
}

static bool is_bus_channel(const MuxChip *chip, const MuxInput *input)
{
    if (!chip->channels)
        return false;
    for (size_t i = 0; i < chip->channels->n_crosspoints; i++)
        if (chip->channels->crosspoints[i].input == input)
            return true;
    return false;
}

static bool fail_wire_to_bus_switch_channel(MuxBoardReader *reader, const MuxYaml *node)
{
    return mux_reader_fail(reader, node,
                           "%s is a channel of a bus switch, so it cannot carry a board's signal\n"
                           "To put a device behind that channel, give the device a 'via'.",
                           node->text);
}

static bool read_chip_input(MuxBoardReader *reader, const MuxYaml *node, MuxChipInput *end)
{
    const char *rest;
    end->device = mux_reader_parse_device_prefix(reader, node, node->text, "DEVICE.INPUT", &rest);
    if (!end->device)
        return false;
    GError *error = NULL;
    end->input = find_input(end->device->device, rest, &error);
    if (!end->input)
        return mux_reader_record_error(reader, node, &error);
    if (end->input->from)
        return mux_reader_fail(reader, node,
                               "nothing can be wired to %s, because it is an internal signal that "
                               "comes from the route %s\n"
                               "Wire the signal to one of the inputs of %s instead.",
                               node->text, end->input->from->id, end->input->from->id);
    if (end->input->kind == MUX_KIND_NONE)
        return mux_reader_fail(
            reader, node,
            "%s is not an input pin, but a setting such as mute, so nothing can be wired to it\n"
            "Name an input that is a pin of the chip.",
            node->text);
    return !is_bus_channel(end->device->device->chip, end->input) ||
           fail_wire_to_bus_switch_channel(reader, node);
}

static char *suggest_route(const MuxChip *chip, const char *text)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    for (size_t i = 0; i < chip->n_fields; i++)
        if (chip->fields[i].block)
            g_ptr_array_add(ids, chip->fields[i].id);
    return ids->len ? mux_suggest_similar_words(text, (const char *const *)ids->pdata)
                    : g_strdup("That chip switches no signals; name another device.");
}

/* Reads the key "from", which is DEVICE.OUTPUT. If the key is missing or has a mistake, the
 * result's `device` is NULL. */
static MuxChipOutput read_chip_output(MuxBoardReader *reader, const MuxYaml *map)
{
    const MuxYaml *node = mux_reader_get_scalar(reader, map, "from");
    const char *rest;
    const MuxBoardDevice *owner =
        node ? mux_reader_parse_device_prefix(reader, node, node->text, "DEVICE.OUTPUT", &rest)
             : NULL;
    if (!owner)
        return (MuxChipOutput){ 0 };
    const MuxDevice *device = owner->device;
    const MuxField *route = mux_settings_find_field(device->chip, device->labels, rest, NULL);
    if (route && route->block && route != device->chip->channels)
        return (MuxChipOutput){ .device = owner, .route = route };

    g_autofree char *remedy = suggest_route(device->chip, rest);
    if (route && route == device->chip->channels)
        fail_wire_to_bus_switch_channel(reader, node);
    else
        mux_reader_fail(reader, node, "%s has no output '%s'\n%s", device->name, rest, remedy);
    return (MuxChipOutput){ 0 };
}

/* Reads the key `to` of a connector or a link, and returns the chip inputs (a list of MuxChipInput)
 * that it lists. It records that `from` feeds those inputs. */
static GArray *read_destination_chip_inputs(Wiring *wiring, const MuxYaml *map, MuxChipOutput from)
{
    MuxBoardReader *reader = wiring->reader;
    const MuxYaml *to = mux_yaml_get(map, "to");
    if (to && to->kind == MUX_YAML_LIST && !to->n_items)
        mux_reader_fail(reader, to, "'to' is empty\nName a chip's input, as DEVICE.INPUT.");
    g_autoptr(GPtrArray) nodes = mux_reader_list_scalars(reader, to);
    GArray *ends = g_array_new(FALSE, FALSE, sizeof(MuxChipInput));
    for (size_t i = 0; i < nodes->len; i++) {
        const MuxYaml *node = nodes->pdata[i];
        MuxChipInput end = { 0 };
        if (!read_chip_input(reader, node, &end))
            continue;
        GHashTable *feeds = wiring->feeds->pdata[end.device->index];
        const Feed *other = g_hash_table_lookup(feeds, end.input);
        if (other) {
            const MuxYaml *first = other->node->line <= node->line ? other->node : node;
            mux_reader_fail(reader, first == node ? other->node : node,
                            "two signals are wired to %s, the first on line %u\n"
                            "A chip's input takes only one signal, so delete one of the two.",
                            node->text, first->line);
            continue;
        }
        const Feed feed = { .node = node, .from = from };
        g_hash_table_insert(feeds, (void *)end.input, g_memdup2(&feed, sizeof feed));
        g_array_append_val(ends, end);
    }
    return ends;
}

static char *read_label(MuxBoardReader *reader, const MuxYaml *map)
{
    const MuxYaml *label = mux_reader_get_scalar(reader, map, "label");
    return g_strdup(label && *label->text ? label->text : map->key);
}

static void read_input(Wiring *wiring, const MuxYaml *node)
{
    static const char *const keys[] = { "to", "label", NULL };
    mux_reader_check_map_has_valid_keys(wiring->reader, node, keys, 1, "{to: DEVICE.INPUT}");
    MuxBoardInput *input = g_new(MuxBoardInput, 1);
    *input =
        (MuxBoardInput){ .name = g_strdup(node->key),
                         .label = read_label(wiring->reader, node),
                         .to = read_destination_chip_inputs(wiring, node, (MuxChipOutput){ 0 }) };
    g_ptr_array_add(wiring->reader->board->inputs, input);
}

static void read_output(MuxBoardReader *reader, const MuxYaml *node)
{
    static const char *const keys[] = { "from", "label", NULL };
    mux_reader_check_map_has_valid_keys(reader, node, keys, 1, "{from: DEVICE.OUTPUT}");
    MuxBoardOutput *output = g_new(MuxBoardOutput, 1);
    *output = (MuxBoardOutput){ .name = g_strdup(node->key),
                                .label = read_label(reader, node),
                                .from = read_chip_output(reader, node) };
    g_ptr_array_add(reader->board->outputs, output);
}

static void read_link(Wiring *wiring, const MuxYaml *node)
{
    static const char *const keys[] = { "from", "to", NULL };
    mux_reader_check_map_has_valid_keys(wiring->reader, node, keys, 2,
                                        "{from: DEVICE.OUTPUT, to: DEVICE.INPUT}");
    const MuxChipOutput from = read_chip_output(wiring->reader, node);
    g_autoptr(GArray) ends = read_destination_chip_inputs(wiring, node, from);
    for (size_t i = 0; i < ends->len; i++) {
        const MuxBoardLink link = { .from = from, .to = g_array_index(ends, MuxChipInput, i) };
        g_ptr_array_add(wiring->reader->board->links, g_memdup2(&link, sizeof link));
    }
}

/* The search for loops walks from each chip output back towards the sources. There is a loop if a
 * signal can return to an output that it has already passed. Two chips that feed each other do not
 * always make a loop. */

typedef struct Visit Visit;
struct Visit {
    MuxChipOutput at;
    /* the link that takes the signal from the output `at` to the next chip; NULL if the next output
     * is in the same chip */
    Feed *link;
    const Visit *next; /* the next output that the signal reaches, or NULL */
};

typedef struct {
    const Wiring *wiring;
    /* For each device, a set of its routes. `open` has the routes that the search is visiting now,
     * and `done` those that it has finished. */
    GPtrArray *open, *done;
} LoopSearch;

/* Reports a loop of links. The mistake gets the line of the loop's last link in the file, because
 * that link was most likely added last. */
static void report_loop(MuxBoardReader *reader, const Visit *start)
{
    g_autoptr(GString) way = g_string_new(NULL);
    Feed *last = NULL;
    for (const Visit *visit = start; visit; visit = visit->next) {
        const MuxChipOutput at = visit->at;
        g_string_append_printf(way, "%s%s.%s", way->len ? " -> " : "", at.device->device->name,
                               at.route->id);
        if (visit != start && at.device == start->at.device && at.route == start->at.route)
            break;
        if (visit->link && (!last || visit->link->node->line > last->node->line))
            last = visit->link;
    }
    if (!last)
        return;
    mux_reader_fail(reader, last->node,
                    "the links make a loop: %s\n"
                    "Remove one of those links.",
                    way->str);
    /* Remove the link from the search, so that it is not reported again for another loop. */
    last->from.device = NULL;
}

static bool path_has_link_with_invalid_from_key(const Visit *visit)
{
    for (; visit; visit = visit->next)
        if (visit->link && !visit->link->from.device)
            return true;
    return false;
}

static void search_for_signal_loops(const LoopSearch *search, const Visit *visit)
{
    const size_t index = visit->at.device->index;
    const MuxField *route = visit->at.route;
    if (g_hash_table_contains(search->done->pdata[index], route))
        return;
    if (!g_hash_table_add(search->open->pdata[index], (void *)route)) {
        if (!path_has_link_with_invalid_from_key(visit))
            report_loop(search->wiring->reader, visit);
        return;
    }
    for (size_t i = 0; i < route->n_crosspoints; i++) {
        const MuxInput *input = route->crosspoints[i].input;
        Feed *link = g_hash_table_lookup(search->wiring->feeds->pdata[index], input);
        const MuxChipOutput inside = { .device = visit->at.device, .route = input->from };
        const Visit before = { .at = link ? link->from : inside, .link = link, .next = visit };
        if (before.at.device && before.at.route)
            search_for_signal_loops(search, &before);
    }
    g_hash_table_add(search->done->pdata[index], (void *)route);
}

static void free_table(void *table)
{
    g_hash_table_unref(table);
}

/* Returns an empty table of pointers for each device. */
static GPtrArray *new_hash_table_for_each_device(const MuxBoard *board, GDestroyNotify free_value)
{
    GPtrArray *tables = g_ptr_array_new_with_free_func(free_table);
    for (size_t i = 0; i < board->devices->len; i++)
        g_ptr_array_add(tables, g_hash_table_new_full(NULL, NULL, NULL, free_value));
    return tables;
}

static void check_links_have_no_loop(const Wiring *wiring)
{
    const MuxBoard *board = wiring->reader->board;
    g_autoptr(GPtrArray) open = new_hash_table_for_each_device(board, NULL);
    g_autoptr(GPtrArray) done = new_hash_table_for_each_device(board, NULL);
    const LoopSearch search = { .wiring = wiring, .open = open, .done = done };
    for (size_t i = 0; i < board->links->len; i++) {
        const MuxBoardLink *link = board->links->pdata[i];
        if (link->from.device)
            search_for_signal_loops(&search, &(Visit){ .at = link->from });
    }
}

void mux_reader_read_wiring(MuxBoardReader *reader)
{
    g_autoptr(GPtrArray) feeds = new_hash_table_for_each_device(reader->board, g_free);
    Wiring wiring = { .reader = reader, .feeds = feeds };
    const MuxYaml *inputs = mux_reader_get_section(reader, MUX_NAMED_INPUT);
    if (inputs) {
        for (size_t i = 0; i < inputs->n_items; i++)
            read_input(&wiring, inputs->items[i]);
    }
    const MuxYaml *outputs = mux_reader_get_section(reader, MUX_NAMED_OUTPUT);
    if (outputs) {
        for (size_t i = 0; i < outputs->n_items; i++)
            read_output(reader, outputs->items[i]);
    }
    const MuxYaml *links = mux_reader_get_list(reader, "links");
    if (links) {
        for (size_t i = 0; i < links->n_items; i++)
            read_link(&wiring, links->items[i]);
    }
    check_links_have_no_loop(&wiring);
}
