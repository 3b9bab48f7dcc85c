#include "reader.h"

#include "base/words.h"
#include "chip/values.h"

#include <math.h>
#include <string.h>

static const struct {
    const char *key;
    size_t limit;
} sections[] = {
    [MUX_NAMED_DEVICE] = { .key = "devices", .limit = MUX_BOARD_MAX_DEVICES },
    [MUX_NAMED_INPUT] = { .key = "inputs", .limit = MUX_BOARD_MAX_ITEMS },
    [MUX_NAMED_OUTPUT] = { .key = "outputs", .limit = MUX_BOARD_MAX_ITEMS },
    [MUX_NAMED_PIN] = { .key = "pins", .limit = MUX_BOARD_MAX_ITEMS },
    [MUX_NAMED_SEQUENCE] = { .key = "sequences", .limit = MUX_BOARD_MAX_ITEMS },
};

/* Records a mistake, and takes ownership of `error`. The error's message must already have the file
 * and the line. */
static void add_mistake(MuxBoardReader *reader, const MuxYaml *node, GError *error)
{
    bool is_new = reader->mistakes->len < MUX_BOARD_MAX_MISTAKES;
    for (size_t i = 0; i < reader->mistakes->len; i++) {
        if (!is_new)
            break;
        const MuxYamlMistake *other = &g_array_index(reader->mistakes, MuxYamlMistake, i);
        is_new = !g_str_equal(other->error->message, error->message);
    }
    const MuxYamlMistake mistake = { .error = error, .line = node->line };
    if (is_new)
        g_array_append_val(reader->mistakes, mistake);
    else
        g_error_free(error);
}

bool mux_reader_record_error(MuxBoardReader *reader, const MuxYaml *node, GError **error)
{
    if (!*error)
        return true;
    mux_yaml_add_location_to_error(node, error);
    add_mistake(reader, node, g_steal_pointer(error));
    return false;
}

bool mux_reader_fail(MuxBoardReader *reader, const MuxYaml *node, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *error = g_error_new_valist(MUX_ERROR, MUX_ERROR_INPUT, format, args);
    va_end(args);
    return mux_reader_record_error(reader, node, &error);
}

void mux_reader_add_note(MuxBoardReader *reader, const MuxYaml *node, const char *text)
{
    g_ptr_array_add(reader->notes, g_strdup_printf("%s:%u: %s", node->file, node->line, text));
}

bool mux_reader_expect(MuxBoardReader *reader, const MuxYaml *node, MuxYamlKind kind)
{
    GError *error = NULL;
    if (node && !mux_yaml_expect(node, kind, &error))
        add_mistake(reader, node, error);
    return node && node->kind == kind;
}

static bool is_key_in_list(const char *key, const char *const *keys)
{
    while (*keys && g_ascii_strcasecmp(*keys, key) != 0)
        keys++;
    return *keys != NULL;
}

bool mux_reader_check_keys(MuxBoardReader *reader, const MuxYaml *map, const char *const *keys)
{
    bool are_known = true;
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *item = map->items[i], *before = i ? map->items[i - 1] : NULL;
        if (is_key_in_list(item->key, keys))
            continue;
        are_known = false;
        if (reader->mistakes->len == MUX_BOARD_MAX_MISTAKES)
            break;
        /* YAML reads {to: a, b} as "to: a" and a key b with no value. The user meant a list. */
        const bool follows_comma = item->kind == MUX_YAML_NULL && before && before->text &&
                                   before->line == item->line && !strchr(item->key, ':');
        g_autofree char *remedy = mux_suggest_similar_words(item->key, keys);
        if (follows_comma)
            mux_reader_fail(reader, item,
                            "a comma ends the value of '%s', so '%s' was read as a new key\n"
                            "Put [ ] around a list, and quotes around a text that holds a comma.",
                            before->key, item->key);
        else
            mux_reader_fail(reader, item, "unknown key '%s'\n%s", item->key, remedy);
    }
    return are_known;
}

bool mux_reader_check_map_has_valid_keys(MuxBoardReader *reader, const MuxYaml *node,
                                         const char *const *keys, size_t n_required,
                                         const char *example)
{
    g_autofree char *subject =
        node->key ? g_strdup_printf("'%s'", node->key) : g_strdup("this item");
    if (node->kind != MUX_YAML_MAP)
        return mux_reader_fail(reader, node,
                               "%s should be a map of keys and values\n"
                               "Write it like %s.",
                               subject, example);
    /* After an unknown key, a missing key is not reported: the unknown key is probably the missing
     * one, mistyped. */
    if (!mux_reader_check_keys(reader, node, keys))
        return false;
    for (size_t i = 0; i < n_required; i++)
        if (!mux_yaml_get(node, keys[i]))
            mux_reader_fail(reader, node, "%s has no '%s'\nWrite it like %s.", subject, keys[i],
                            example);
    return true;
}

bool mux_reader_check_count(MuxBoardReader *reader, const MuxYaml *node, size_t limit)
{
    return node->n_items <= limit || mux_reader_fail(reader, node,
                                                     "'%s' has %zu items, and the limit is %zu\n"
                                                     "Split the list, or remove some items.",
                                                     node->key, node->n_items, limit);
}

const MuxYaml *mux_reader_get_list(MuxBoardReader *reader, const char *key)
{
    const MuxYaml *list = mux_yaml_get(reader->root, key);
    const bool is_sound = mux_reader_expect(reader, list, MUX_YAML_LIST) &&
                          mux_reader_check_count(reader, list, MUX_BOARD_MAX_ITEMS);
    return is_sound ? list : NULL;
}

bool mux_board_check_name(const char *name, bool is_device, GError **error)
{
    const size_t length = strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-");
    /* A device's name must not start with a digit, because it could then be mistaken for an
     * address. */
    const bool starts_well = is_device ? g_ascii_isalpha(*name) : g_ascii_isalnum(*name);
    if (!starts_well || name[length] || length > MUX_BOARD_MAX_NAME)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' cannot be a name\nStart with a letter%s, and use only letters, "
                        "digits, _ and -, %d at most.",
                        name, is_device ? "" : " or a digit", MUX_BOARD_MAX_NAME);
    if (g_ascii_strcasecmp(name, "none") == 0 || g_ascii_strcasecmp(name, "unknown") == 0)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "'%s' cannot be a name, because that word is reserved for routes\n"
                        "Choose another name.",
                        name);
    return true;
}

const MuxYaml *mux_reader_get_section(MuxBoardReader *reader, MuxNamed what)
{
    const MuxYaml *map = mux_yaml_get(reader->root, sections[what].key);
    if (!map) {
        reader->is_unread[what] = reader->has_unknown_section;
        return NULL;
    }
    if (map->kind == MUX_YAML_LIST && !map->n_items)
        return NULL;
    if (map->kind != MUX_YAML_MAP)
        mux_reader_fail(
            reader, map,
            "'%s' should have a name for each item\n"
            "Start each item on a line of its own with 'NAME:', and with no '- ' before it.",
            map->key);
    if (map->kind != MUX_YAML_MAP || !mux_reader_check_count(reader, map, sections[what].limit)) {
        reader->is_unread[what] = true;
        return NULL;
    }
    for (size_t i = 0; i < map->n_items; i++) {
        GError *error = NULL;
        mux_board_check_name(map->items[i]->key, what == MUX_NAMED_DEVICE, &error);
        mux_reader_record_error(reader, map->items[i], &error);
    }
    return map;
}

const MuxYaml *mux_reader_get_scalar(MuxBoardReader *reader, const MuxYaml *map, const char *key)
{
    const MuxYaml *node = mux_yaml_get(map, key);
    return mux_reader_expect(reader, node, MUX_YAML_SCALAR) ? node : NULL;
}

GPtrArray *mux_reader_list_scalars(MuxBoardReader *reader, const MuxYaml *node)
{
    GPtrArray *scalars = g_ptr_array_new();
    if (!node || !mux_reader_check_count(reader, node, MUX_BOARD_MAX_ITEMS))
        return scalars;
    const bool is_list = node->kind == MUX_YAML_LIST;
    for (size_t i = 0; i < (is_list ? node->n_items : 1); i++) {
        const MuxYaml *item = is_list ? node->items[i] : node;
        if (mux_reader_expect(reader, item, MUX_YAML_SCALAR))
            g_ptr_array_add(scalars, (void *)item);
    }
    return scalars;
}

uint32_t mux_reader_read_time(MuxBoardReader *reader, const MuxYaml *node, uint32_t fallback_us)
{
    static const struct {
        const char *name;
        double us;
    } units[] = { { .name = "us", .us = 1 },
                  { .name = "ms", .us = 1e3 },
                  { .name = "s", .us = 1e6 },
                  { .name = "min", .us = 60e6 } };
    if (!mux_reader_expect(reader, node, MUX_YAML_SCALAR))
        return fallback_us;
    g_autofree char *word = mux_values_normalize(node->text);
    char *unit;
    const double amount = g_ascii_strtod(word, &unit);
    const bool is_number = unit != word && unit == word + strspn(word, G_CSET_DIGITS ".");
    if (is_number && amount == 0 && !*unit)
        return 0;
    if (is_number) {
        for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
            const double us = amount * units[i].us;
            if (g_str_equal(unit, units[i].name) && us <= MUX_BOARD_MAX_WAIT_S * 1e6)
                return (uint32_t)lround(us);
        }
    }
    mux_reader_fail(reader, node,
                    "'%s' is not a time from 0 to %d s\nWrite a number with its unit: 500 us, "
                    "50 ms or 2 s.",
                    node->text, MUX_BOARD_MAX_WAIT_S);
    return fallback_us;
}

void mux_reader_mark_definition_had_mistake(MuxBoardReader *reader, MuxNamed what, const char *name)
{
    g_hash_table_add(reader->faulty[what], g_ascii_strdown(name, -1));
}

bool mux_reader_definition_had_mistake(const MuxBoardReader *reader, MuxNamed what,
                                       const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    /* Once the maximum number of mistakes is reached, treat every item as faulty. The rest of the
     * file is then skipped quickly. */
    return reader->is_unread[what] || reader->mistakes->len == MUX_BOARD_MAX_MISTAKES ||
           g_hash_table_contains(reader->faulty[what], g_strstrip(lower));
}

const MuxBoardDevice *mux_reader_find_device(MuxBoardReader *reader, const MuxYaml *node,
                                             const char *name)
{
    if (mux_reader_definition_had_mistake(reader, MUX_NAMED_DEVICE, name))
        return NULL;
    GError *error = NULL;
    const MuxBoardDevice *device = mux_board_find_device(reader->board, name, &error);
    mux_reader_record_error(reader, node, &error);
    return device;
}

const MuxBoardDevice *mux_reader_parse_device_prefix(MuxBoardReader *reader, const MuxYaml *node,
                                                     const char *text, const char *form,
                                                     const char **rest)
{
    const char *dot = strchr(text, '.');
    if (!dot) {
        mux_reader_fail(reader, node,
                        "'%s' must name a device and one of its inputs, outputs, pins or fields\n"
                        "Write %s.",
                        text, form);
        return NULL;
    }
    *rest = dot + 1 + strspn(dot + 1, " ");
    g_autofree char *name = g_strstrip(g_strndup(text, (size_t)(dot - text)));
    return mux_reader_find_device(reader, node, name);
}
