/* Builds a YAML tree from libyaml's events, and enforces the limits on size and nesting. */
#include "base/text.h"
#include "base/yaml-tree.h"

#include <string.h>
#include <yaml.h>

#define MOST_DIRECTIVES 100
#define NO_BREAK_SPACE "\xc2\xa0"

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event; /* the event that libyaml returned last */
    const char *text, *file;
    GHashTable *anchors; /* maps each anchor to a copy of its node */
    size_t n_nodes, n_bytes;
    GArray *mistakes; /* a list of MuxYamlMistake; NULL if the first mistake ends the reading */
    size_t most_mistakes;
} Reader;

static void free_node(void *node)
{
    mux_yaml_free(node);
}

static bool fail_at_line(const Reader *reader, size_t line, const char *message, GError **error)
{
    return mux_fail(error, MUX_ERROR_INPUT, "%s:%zu: %s", reader->file, line, message);
}

static const char *find_syntax_remedy(const char *problem, const char *line)
{
    if (memchr(line, '\t', strspn(line, " \t-")) || strstr(problem, "tab"))
        return "This line is indented with a tab, which YAML does not allow: use spaces.";
    if (strstr(problem, "mapping values"))
        return "Put quotes around a text that contains ': ', and give the keys of one level the "
               "same indentation.";
    if (strstr(problem, "expected ':'"))
        return "Write the entry as 'key: value', with a space after the colon.";
    if (strstr(problem, "escape") || strstr(problem, "hexdecimal"))
        return "Use single quotes around a text that holds a backslash.";
    if (strstr(problem, "end of stream") || strstr(problem, "document indicator"))
        return "Close the quote that opens here.";
    if (strstr(problem, "expected ','"))
        return "Close the bracket that opens here, and put commas between its items.";
    return "Give the keys of one level the same indentation, and put quotes around a text that "
           "starts with punctuation.";
}

static bool fail_syntax(const Reader *reader, GError **error)
{
    const yaml_parser_t *parser = &reader->parser;
    const char *problem = parser->problem ? parser->problem : "out of memory";
    if (parser->error == YAML_READER_ERROR) {
        size_t line = 1;
        for (size_t i = 0; i < parser->problem_offset && reader->text[i]; i++)
            line += reader->text[i] == '\n';
        return fail_at_line(
            reader, line, "this line holds a control character\nDelete it, or type the line again.",
            error);
    }

    /* libyaml reports an unclosed quote or bracket at a later line. Report the line where it was
     * opened, because the user must fix that line. */
    bool left_open = parser->context &&
                     (strstr(parser->context, "simple key") ||
                      strstr(parser->context, "quoted scalar") || strstr(problem, "expected ','"));
    size_t index = left_open ? parser->context_mark.line : parser->problem_mark.line;
    const char *line = reader->text;
    for (size_t i = 0; i < index && strchr(line, '\n'); i++)
        line = strchr(line, '\n') + 1;
    return mux_fail(error, MUX_ERROR_INPUT, "%s:%zu: this is not valid YAML: %s\n%s", reader->file,
                    index + 1, problem, find_syntax_remedy(problem, line));
}

static bool read_next_event(Reader *reader, GError **error)
{
    yaml_event_delete(&reader->event);
    return yaml_parser_parse(&reader->parser, &reader->event) || fail_syntax(reader, error);
}

static size_t get_line(const Reader *reader)
{
    return reader->event.start_mark.line + 1;
}

/* Creates a node, and checks the limits on size and nesting. All nodes are created here, including
 * the copies for aliases. */
static MuxYaml *make_node(Reader *reader, MuxYamlKind kind, const char *text, size_t depth,
                          GError **error)
{
    reader->n_bytes += text ? strlen(text) : 0;
    if (depth > MUX_YAML_MAX_DEPTH) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s:%zu: the file is nested deeper than the limit of %d levels\n"
                 "Check the brackets and the indentation.",
                 reader->file, get_line(reader), MUX_YAML_MAX_DEPTH);
        return NULL;
    }
    if (++reader->n_nodes > MUX_YAML_MAX_NODES || reader->n_bytes > MUX_YAML_MAX_EXPANDED) {
        mux_fail(
            error, MUX_ERROR_INPUT,
            "%s:%zu: after its YAML aliases are expanded, the file is larger than the limit of %d "
            "items or %d MiB\n"
            "Check that this is the file you meant, and that no alias contains many other aliases.",
            reader->file, get_line(reader), MUX_YAML_MAX_NODES, MUX_YAML_MAX_EXPANDED >> 20);
        return NULL;
    }
    MuxYaml *node = g_new0(MuxYaml, 1);
    node->kind = kind;
    node->file = g_ref_string_acquire((char *)reader->file);
    node->line = (uint32_t)get_line(reader);
    node->start = reader->event.start_mark.index;
    node->end = reader->event.end_mark.index;
    node->key_start = node->key_end = node->start;
    node->text = g_strdup(text);
    return node;
}

static void add_item(MuxYaml *parent, MuxYaml *item)
{
    size_t count = parent->n_items++;
    if ((count & (count - 1)) == 0)
        parent->items = g_renew(MuxYaml *, parent->items, MAX(1, 2 * count));
    parent->items[count] = item;
}

static MuxYaml *copy_node(Reader *reader, const MuxYaml *from, size_t depth, GError **error)
{
    g_autoptr(MuxYaml) node = make_node(reader, from->kind, from->text, depth, error);
    if (!node)
        return NULL;
    node->is_flow = from->is_flow;
    node->is_borrowed = true;
    for (size_t i = 0; i < from->n_items; i++) {
        const char *key = from->items[i]->key;
        reader->n_bytes += key ? strlen(key) : 0;
        MuxYaml *item = copy_node(reader, from->items[i], depth + 1, error);
        if (!item)
            return NULL;
        item->key = g_strdup(key);
        item->line = from->items[i]->line;
        add_item(node, item);
    }
    return g_steal_pointer(&node);
}

static MuxYaml *read_node(Reader *reader, size_t depth, GError **error);

static char *normalize_key(const char *key)
{
    return g_str_is_ascii(key) ? g_ascii_strdown(key, -1) : g_utf8_casefold(key, -1);
}

/* Implements the merge key "<<: *base": copies each key of `base` that `map` does not have. */
static bool merge_keys(MuxYaml *map, MuxYaml *base, GHashTable *seen, GError **error)
{
    if (base->kind != MUX_YAML_MAP && base->kind != MUX_YAML_LIST)
        return mux_yaml_expect(base, MUX_YAML_MAP, error);
    for (size_t i = 0; i < base->n_items; i++) {
        MuxYaml *item = base->items[i];
        if (base->kind == MUX_YAML_LIST) {
            if (!merge_keys(map, item, seen, error))
                return false;
        } else if (g_hash_table_insert(seen, normalize_key(item->key), item)) {
            add_item(map, g_steal_pointer(&base->items[i]));
        }
    }
    return true;
}

/* Reports a key that is given twice. Returns true if parsing can skip the second entry and
 * continue. It cannot continue after a repeated top-level key: skipping a whole section would cause
 * false errors elsewhere in the file. */
static bool report_repeated_key(const Reader *reader, const MuxYaml *key, const char *name,
                                const MuxYaml *first, size_t depth, GError **error)
{
    const bool goes_on = reader->mistakes && depth > 0;
    if (goes_on && reader->mistakes->len >= reader->most_mistakes)
        return true;
    MuxYamlMistake mistake = { .line = key->line };
    mux_yaml_fail(key, goes_on ? &mistake.error : error,
                  "the key '%s' is given twice, first on line %u\n"
                  "Delete one of the two.",
                  name, first->line);
    if (goes_on)
        g_array_append_val(reader->mistakes, mistake);
    return goes_on;
}

/* Returns the text of the current event exactly as it was written, or NULL if it is no scalar. */
static char *copy_scalar(const Reader *reader)
{
    if (reader->event.type != YAML_SCALAR_EVENT)
        return NULL;
    return g_strdup((const char *)reader->event.data.scalar.value);
}

static MuxYaml *read_next_node(Reader *reader, size_t depth, GError **error)
{
    return read_next_event(reader, error) ? read_node(reader, depth, error) : NULL;
}

static bool read_map(Reader *reader, MuxYaml *map, size_t depth, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(MuxYaml) base = NULL;
    while (read_next_event(reader, error)) {
        if (reader->event.type == YAML_MAPPING_END_EVENT)
            return !base || merge_keys(map, base, seen, error);

        g_autofree char *word = copy_scalar(reader);
        g_autoptr(MuxYaml) key = read_node(reader, depth + 1, error);
        if (!key)
            return false;
        const char *name = word ? word : key->text;
        if (!name)
            return mux_yaml_fail(key, error,
                                 "a key must be a word, and not a list or a mapping\n"
                                 "Write the line as 'key: value'.");
        g_autofree char *folded = normalize_key(name);
        const MuxYaml *first = g_hash_table_lookup(seen, folded);
        if (first && !report_repeated_key(reader, key, name, first, depth, error))
            return false;

        MuxYaml *value = read_next_node(reader, depth + 1, error);
        if (!value)
            return false;
        if (first) {
            mux_yaml_free(value);
            continue;
        }
        value->key = word ? g_steal_pointer(&word) : g_strdup(name);
        value->line = key->line;
        value->key_start = key->start;
        value->key_end = key->end;
        map->end = value->end;
        const bool is_merge_key = g_str_equal(name, "<<");
        map->is_borrowed |= is_merge_key;
        g_hash_table_insert(seen, g_steal_pointer(&folded), value);
        if (is_merge_key && !base)
            base = value;
        else
            add_item(map, value);
    }
    return false;
}

static bool read_list(Reader *reader, MuxYaml *list, size_t depth, GError **error)
{
    while (read_next_event(reader, error)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT)
            return true;
        MuxYaml *item = read_node(reader, depth + 1, error);
        if (!item)
            return false;
        list->end = item->end;
        add_item(list, item);
    }
    return false;
}

static MuxYaml *read_scalar(Reader *reader, size_t depth, GError **error)
{
    static const char *const nulls[] = { "", "~", "null", "Null", "NULL", NULL };
    const char *text = (const char *)reader->event.data.scalar.value;
    if (!g_utf8_validate_len(text, reader->event.data.scalar.length, NULL)) {
        fail_at_line(reader, get_line(reader),
                     "a text cannot hold the character \\0\n"
                     "Delete that character.",
                     error);
        return NULL;
    }
    if (reader->event.data.scalar.plain_implicit && g_strv_contains(nulls, text))
        return make_node(reader, MUX_YAML_NULL, NULL, depth, error);
    return make_node(reader, MUX_YAML_SCALAR, text, depth, error);
}

static MuxYaml *read_alias(Reader *reader, size_t depth, GError **error)
{
    const char *name = (const char *)reader->event.data.alias.anchor;
    const MuxYaml *anchored = g_hash_table_lookup(reader->anchors, name);
    if (anchored)
        return copy_node(reader, anchored, depth, error);
    mux_fail(error, MUX_ERROR_INPUT,
             "%s:%zu: the alias *%s has no matching anchor above it, or is inside its own anchor\n"
             "Mark the value that you want to repeat with &%s, or put quotes around a text that "
             "starts with *.",
             reader->file, get_line(reader), name, name);
    return NULL;
}

/* Reads a node, from the current event to the node's last event. */
static MuxYaml *read_node(Reader *reader, size_t depth, GError **error)
{
    const yaml_event_t *event = &reader->event;
    g_autofree char *anchor = NULL;
    g_autoptr(MuxYaml) node = NULL;
    bool whole, is_flow = false;
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(reader, depth, error);
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = g_strdup((const char *)event->data.scalar.anchor);
        node = read_scalar(reader, depth, error);
        whole = node != NULL;
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        anchor = g_strdup((const char *)event->data.sequence_start.anchor);
        is_flow = event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
        node = make_node(reader, MUX_YAML_LIST, NULL, depth, error);
        whole = node && read_list(reader, node, depth, error);
    } else {
        anchor = g_strdup((const char *)event->data.mapping_start.anchor);
        is_flow = event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
        node = make_node(reader, MUX_YAML_MAP, NULL, depth, error);
        whole = node && read_map(reader, node, depth, error);
    }
    if (!whole)
        return NULL;
    node->is_flow = is_flow;
    if (is_flow)
        node->end = event->end_mark.index;
    if (anchor) {
        /* Store a copy of the node for its anchor (&name). The node itself may be freed by a merge
         * ("<<") before an alias (*name) refers to it. */
        MuxYaml *copy = copy_node(reader, node, 0, error);
        if (!copy)
            return NULL;
        g_hash_table_insert(reader->anchors, g_steal_pointer(&anchor), copy);
    }
    return g_steal_pointer(&node);
}

/* Reads the file's YAML document. Empty documents, such as an extra "---" creates, are ignored. */
static MuxYaml *read_single_document(Reader *reader, GError **error)
{
    g_autoptr(MuxYaml) root = make_node(reader, MUX_YAML_NULL, NULL, 0, error);
    while (root && read_next_event(reader, error)) {
        if (reader->event.type == YAML_STREAM_END_EVENT)
            return g_steal_pointer(&root);
        if (reader->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        size_t line = get_line(reader);
        g_autoptr(MuxYaml) node =
            read_next_event(reader, error) ? read_node(reader, 0, error) : NULL;
        if (!node)
            return NULL;
        if (node->kind == MUX_YAML_NULL)
            continue;
        if (root->kind != MUX_YAML_NULL) {
            fail_at_line(reader, line,
                         "a second document starts here\n"
                         "Put each YAML document in a file of its own.",
                         error);
            return NULL;
        }
        mux_yaml_free(root);
        root = g_steal_pointer(&node);
    }
    return NULL;
}

/* Repairs YAML that was copied from a web page. A line with ``` becomes a comment. No-break spaces
 * in the indentation, and around a key's colon, become ordinary spaces. No character moves, so the
 * positions in messages stay right. */
static char *clean_pasted_text(const char *text)
{
    GString *out = g_string_new(NULL);
    for (const char *at = text; *at;) {
        if (strncmp(at, "```", 3) == 0) {
            g_string_append_c(out, '#');
            at++;
        }
        for (bool past_colon = false;;) {
            if (strncmp(at, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0) {
                g_string_append_c(out, ' ');
                at += strlen(NO_BREAK_SPACE);
            } else if (!past_colon && *at && (g_ascii_isalnum(*at) || strchr(" -_.:", *at))) {
                past_colon = *at == ':';
                g_string_append_c(out, *at++);
            } else {
                break;
            }
        }
        const char *end = strchrnul(at, '\n');
        end += *end == '\n';
        g_string_append_len(out, at, end - at);
        at = end;
    }
    return g_string_free(out, FALSE);
}

/* Refuses a file with too many %TAG lines. libyaml compares each such line with all earlier ones,
 * which would take very long. */
static bool check_number_of_tag_directives(const Reader *reader, GError **error)
{
    size_t line = 1, count = 0;
    for (const char *at = strpbrk(reader->text, "%\n"); at; at = strpbrk(at + 1, "%\n")) {
        line += *at == '\n';
        if (strncmp(at, "%TAG", strlen("%TAG")) == 0 && ++count > MOST_DIRECTIVES)
            return fail_at_line(
                reader, line,
                "the file has more than " G_STRINGIFY(
                    MOST_DIRECTIVES) " %TAG lines\n"
                                     "Delete those lines: muxbench does not use YAML tags.",
                error);
    }
    return true;
}

MuxYaml *mux_yaml_parse_leniently(const char *text, const char *name, GArray *mistakes,
                                  size_t limit, GError **error)
{
    size_t length = strlen(text);
    if (length > MUX_YAML_MAX_SIZE) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s: the file is larger than the limit of %d MiB\n"
                 "Check that this is the file you meant.",
                 name, MUX_YAML_MAX_SIZE >> 20);
        return NULL;
    }
    g_autofree char *shown = g_filename_display_name(name);
    g_autoptr(GRefString) file = g_ref_string_new(shown);
    g_autoptr(GHashTable) anchors =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_node);
    g_autofree char *cleaned = clean_pasted_text(text);
    Reader reader = { .text = cleaned,
                      .file = file,
                      .anchors = anchors,
                      .mistakes = mistakes,
                      .most_mistakes = limit };
    if (!yaml_parser_initialize(&reader.parser))
        g_error("out of memory");
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)cleaned, strlen(cleaned));
    MuxYaml *root = check_number_of_tag_directives(&reader, error)
                        ? read_single_document(&reader, error)
                        : NULL;
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}

MuxYaml *mux_yaml_parse(const char *text, const char *name, GError **error)
{
    return mux_yaml_parse_leniently(text, name, NULL, 0, error);
}

MuxYaml *mux_yaml_load(const char *path, GError **error)
{
    g_autofree char *text = mux_text_load(path, MUX_YAML_MAX_SIZE, error);
    return text ? mux_yaml_parse(text, strcmp(path, "-") == 0 ? "standard input" : path, error)
                : NULL;
}

void mux_yaml_free(MuxYaml *root)
{
    if (!root)
        return;
    for (size_t i = 0; i < root->n_items; i++)
        mux_yaml_free(root->items[i]);
    g_ref_string_release((char *)root->file);
    g_free(root->items);
    g_free(root->key);
    g_free(root->text);
    g_free(root);
}
