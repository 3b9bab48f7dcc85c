#include "base/yaml-tree.h"

#include "base/words.h"

#include <string.h>

#define LONGEST_MESSAGE 2000

static const MuxYaml *find_item(const MuxYaml *map, const char *key)
{
    /* The first letters are compared first, because that is quick and rules out most keys. */
    if (!map || map->kind != MUX_YAML_MAP)
        return NULL;
    for (size_t i = 0; i < map->n_items; i++)
        if ((*map->items[i]->key | ' ') == (*key | ' ') &&
            g_ascii_strcasecmp(map->items[i]->key, key) == 0)
            return map->items[i];
    return NULL;
}

const MuxYaml *mux_yaml_get(const MuxYaml *map, const char *key)
{
    const MuxYaml *item = find_item(map, key);
    return item && item->kind != MUX_YAML_NULL ? item : NULL;
}

bool mux_yaml_fail(const MuxYaml *node, GError **error, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_propagate_error(error, g_error_new_valist(MUX_ERROR, MUX_ERROR_INPUT, format, args));
    va_end(args);
    return mux_yaml_add_location_to_error(node, error);
}

/* Shortens a very long error message. A message may quote a word from the file, and in a wrong file
 * that word can be megabytes long. */
static void shorten_message(GError *error)
{
    g_autofree char *whole = g_utf8_make_valid(error->message, -1);
    const glong length = g_utf8_strlen(whole, -1);
    if (length <= LONGEST_MESSAGE)
        return;
    g_autofree char *head = g_utf8_substring(whole, 0, LONGEST_MESSAGE / 4);
    const char *tail = g_utf8_offset_to_pointer(whole, length - LONGEST_MESSAGE / 2);
    g_free(error->message);
    error->message = g_strconcat(head, "…", tail, NULL);
}

bool mux_yaml_add_location_to_error(const MuxYaml *node, GError **error)
{
    if (error && *error)
        shorten_message(*error);
    g_prefix_error(error, "%s:%u: ", node->file, node->line);
    return false;
}

bool mux_yaml_expect(const MuxYaml *node, MuxYamlKind kind, GError **error)
{
    static const struct {
        const char *name, *remedy;
    } kinds[] = {
        [MUX_YAML_NULL] = { .name = "empty", .remedy = "Delete its value." },
        [MUX_YAML_SCALAR] = { .name = "a single value",
                              .remedy =
                                  "Write one value after the colon, in quotes if it starts with "
                                  "punctuation or holds ': '." },
        [MUX_YAML_LIST] = { .name = "a list",
                            .remedy = "Start each item on a line of its own with '- '." },
        [MUX_YAML_MAP] = { .name = "keys with values",
                           .remedy = "Write each entry as 'key: value' on a line of its own, with "
                                     "a space after the colon." },
    };
    if (node->kind == kind)
        return true;
    g_autofree char *subject = node->key ? g_strdup_printf("'%s'", node->key) : g_strdup("this");
    return mux_yaml_fail(node, error, "%s should be %s, but it is %s\n%s", subject,
                         kinds[kind].name, kinds[node->kind].name, kinds[kind].remedy);
}

bool mux_yaml_check_keys(const MuxYaml *map, const char *const *keys, GError **error)
{
    if (!mux_yaml_expect(map, MUX_YAML_MAP, error))
        return false;
    for (size_t i = 0; i < map->n_items; i++) {
        const MuxYaml *item = map->items[i];
        size_t k = 0;
        while (keys[k] && g_ascii_strcasecmp(keys[k], item->key) != 0)
            k++;
        if (!keys[k]) {
            g_autofree char *remedy = mux_suggest_similar_words(item->key, keys);
            return mux_yaml_fail(item, error, "unknown key '%s'\n%s", item->key, remedy);
        }
    }
    return true;
}

bool mux_yaml_check_format_version(const MuxYaml *root, uint32_t newest, GError **error)
{
    if (root->kind == MUX_YAML_NULL)
        return mux_yaml_fail(root, error,
                             "the file is empty\n"
                             "The file must start with 'format: %u'.",
                             newest);
    if (!mux_yaml_expect(root, MUX_YAML_MAP, error))
        return false;
    const MuxYaml *node = mux_yaml_get(root, "format");
    if (!node)
        return mux_yaml_fail(root, error,
                             "'format' is missing\nAdd the line 'format: %u' at the top.", newest);

    char *end = NULL;
    double format = node->text ? g_ascii_strtod(node->text, &end) : 0;
    if (end && *end == '\0' && format > newest)
        return mux_yaml_fail(node, error,
                             "format %s is newer than this muxbench, which reads format %u\n"
                             "Update muxbench to open it.",
                             node->text, newest);
    if (!end || *end != '\0' || !(format >= 1) || format != (uint32_t)format)
        return mux_yaml_fail(node, error, "'format' is not a known version\nWrite 'format: %u'.",
                             newest);
    return true;
}

/* Whether YAML accepts the character unescaped. YAML reads U+2028 and U+2029 as line ends. */
static bool is_printable(gunichar c)
{
    return !g_unichar_iscntrl(c) && c != 0x2028 && c != 0x2029 && c != 0xfeff && c != 0xfffe &&
           c != 0xffff;
}

static bool needs_no_quotes(const char *text)
{
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        if (!is_printable(g_utf8_get_char(at)))
            return false;
    bool negative = text[0] == '-' && g_ascii_isalnum(text[1]);
    return *text && (negative || !strchr("-?:,#&*!|>'\"%@`~<= ", *text)) &&
           !strpbrk(text, "[]{}") && !strstr(text, ": ") && !strstr(text, " #") &&
           !strchr(": ", text[strlen(text) - 1]) && g_ascii_strcasecmp(text, "null") != 0;
}

static char *quote_text(const char *text, bool always)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (!always && needs_no_quotes(valid))
        return g_steal_pointer(&valid);

    GString *out = g_string_new("\"");
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c == '"' || c == '\\')
            g_string_append_printf(out, "\\%c", *at);
        else if (c == '\n')
            g_string_append(out, "\\n");
        else if (!is_printable(c))
            g_string_append_printf(out, "\\u%04x", c);
        else
            g_string_append_unichar(out, c);
    }
    g_string_append_c(out, '"');
    return g_string_free(out, FALSE);
}

char *mux_yaml_quote(const char *text)
{
    return quote_text(text, false);
}

char *mux_yaml_quote_always(const char *text)
{
    return quote_text(text, true);
}

char *mux_yaml_replace_top_level_value(const char *text, const MuxYaml *root, const char *key,
                                       const char *value, const char *after, GError **error)
{
    const MuxYaml *old = find_item(root, key), *place = old ? old : find_item(root, after);
    const char *from = g_utf8_offset_to_pointer(text, (glong)place->start);
    const char *to = g_utf8_offset_to_pointer(text, (glong)place->end);
    const char *line = from;
    while (line > text && line[-1] != '\n')
        line--;
    bool in_braces = *g_utf8_offset_to_pointer(text, (glong)root->start) == '{';
    g_autofree char *quoted = quote_text(value, in_braces);
    g_autofree char *piece = NULL;
    if (old) {
        /* The end of a block scalar includes the white space up to the next key. That space must
         * not be replaced. */
        while (to > from && g_ascii_isspace(to[-1]))
            to--;
        piece = g_strconcat(from == to ? " " : "", quoted, NULL);
    } else if (in_braces) {
        from = to;
        piece = g_strdup_printf(", \"%s\": %s", key, quoted);
    } else {
        from = to = strchrnul(to, '\n');
        piece = g_strdup_printf("\n%*s%s: %s", (int)strspn(line, " "), "", key, quoted);
    }

    g_autofree char *result = g_strdup_printf("%.*s%s%s", (int)(from - text), text, piece, to);
    g_autoptr(MuxYaml) check = mux_yaml_parse(result, root->file, NULL);
    const MuxYaml *changed = mux_yaml_get(check, key);
    if (changed && g_strcmp0(changed->text, value) == 0 && check->n_items == root->n_items + !old)
        return g_steal_pointer(&result);
    mux_yaml_fail(place, error,
                  "muxbench cannot edit the key '%s' in the form that the file uses\n"
                  "Change that key in a text editor.",
                  key);
    return NULL;
}
