/* Edits a YAML text with as few changes as possible. It compares the original tree with the changed
 * tree, and pairs their nodes by position in the old text. It copies the old text, and writes new
 * text only for the nodes that differ. As a check, the result is parsed again and compared with the
 * changed tree. That check can fail if a YAML alias refers to a changed node. The edit is then
 * repeated with all aliases expanded. If that fails too, the whole file is written from the
 * tree. */
#include "base/yaml-edit.h"

#include <string.h>

#define NO_POSITION SIZE_MAX
#define INDENT 2

/* The functions that change a tree */

MuxYaml *mux_yaml_new(void)
{
    MuxYaml *node = g_new(MuxYaml, 1);
    *node = (MuxYaml){ .kind = MUX_YAML_MAP,
                       .file = g_ref_string_new_intern(""),
                       .key_start = NO_POSITION };
    return node;
}

MuxYaml *mux_yaml_find_item_ignoring_case(MuxYaml *map, const char *key)
{
    if (!map || map->kind != MUX_YAML_MAP)
        return NULL;
    for (size_t i = 0; i < map->n_items; i++)
        if (g_ascii_strcasecmp(map->items[i]->key, key) == 0)
            return map->items[i];
    return NULL;
}

static MuxYaml *find_or_add_node(MuxYaml *parent, const char *key)
{
    MuxYaml *item = key ? mux_yaml_find_item_ignoring_case(parent, key) : NULL;
    if (item)
        return item;
    item = mux_yaml_new();
    item->kind = MUX_YAML_NULL;
    item->key = g_strdup(key);
    parent->items = g_renew(MuxYaml *, parent->items, parent->n_items + 1);
    parent->items[parent->n_items++] = item;
    return item;
}

static void reset_node(MuxYaml *node, MuxYamlKind kind)
{
    while (node->n_items)
        mux_yaml_free(node->items[--node->n_items]);
    g_clear_pointer(&node->text, g_free);
    node->kind = kind;
}

MuxYaml *mux_yaml_ensure_list_or_map(MuxYaml *parent, const char *key, MuxYamlKind kind,
                                     MuxYamlStyle style)
{
    MuxYaml *node = find_or_add_node(parent, key);
    if (node->kind != kind || !node->n_items) {
        reset_node(node, kind);
        node->is_flow = parent->is_flow || style == MUX_YAML_FLOW;
    }
    return node;
}

void mux_yaml_put(MuxYaml *parent, const char *key, const char *text)
{
    if (text)
        mux_yaml_set_text(find_or_add_node(parent, key), text);
    else
        mux_yaml_remove(parent, mux_yaml_find_item_ignoring_case(parent, key));
}

void mux_yaml_set_text(MuxYaml *node, const char *text)
{
    char *copy = g_utf8_make_valid(text, -1);
    reset_node(node, MUX_YAML_SCALAR);
    node->text = copy;
}

void mux_yaml_set_key(MuxYaml *node, const char *key)
{
    char *copy = g_utf8_make_valid(key, -1);
    g_free(node->key);
    node->key = copy;
}

void mux_yaml_remove(MuxYaml *parent, MuxYaml *item)
{
    if (!item)
        return;
    size_t n_kept = 0;
    for (size_t i = 0; i < parent->n_items; i++)
        if (parent->items[i] != item)
            parent->items[n_kept++] = parent->items[i];
    parent->n_items = n_kept;
    mux_yaml_free(item);
}

/* Writing anew */

static void write_scalar(GString *out, const char *text, bool is_in_flow)
{
    const bool needs_quotes = is_in_flow && strpbrk(text, ",:?");
    g_autofree char *quoted = needs_quotes ? mux_yaml_quote_always(text) : mux_yaml_quote(text);
    g_string_append(out, quoted);
}

static void write_flow_item(GString *out, const MuxYaml *item);

/* Writes the value on one line. */
static void write_value(GString *out, const MuxYaml *node, bool is_in_flow)
{
    if (node->kind == MUX_YAML_NULL) {
        g_string_append(out, "null");
    } else if (node->kind == MUX_YAML_SCALAR) {
        write_scalar(out, node->text, is_in_flow);
    } else {
        g_string_append_c(out, node->kind == MUX_YAML_MAP ? '{' : '[');
        for (size_t i = 0; i < node->n_items; i++) {
            g_string_append(out, i ? ", " : "");
            write_flow_item(out, node->items[i]);
        }
        g_string_append_c(out, node->kind == MUX_YAML_MAP ? '}' : ']');
    }
}

static void write_flow_item(GString *out, const MuxYaml *item)
{
    if (item->key) {
        write_scalar(out, item->key, true);
        g_string_append(out, ": ");
    }
    write_value(out, item, true);
}

static bool is_block_style(const MuxYaml *node)
{
    return node->n_items && !node->is_flow;
}

/* Writes one item of a block list or map on a new line. It adds no line break at the end. */
static void write_block_item(GString *out, const MuxYaml *item, size_t indent)
{
    if (item->key && !indent && is_block_style(item))
        g_string_append_c(out, '\n');
    g_string_append_printf(out, "\n%*s", (int)indent, "");
    if (item->key)
        write_scalar(out, item->key, false);
    g_string_append(out, item->key ? ":" : "-");
    if (item->key && is_block_style(item)) {
        for (size_t i = 0; i < item->n_items; i++)
            write_block_item(out, item->items[i], indent + INDENT);
    } else {
        g_string_append_c(out, ' ');
        write_value(out, item, false);
    }
}

char *mux_yaml_format(const MuxYaml *root)
{
    GString *out = g_string_new(NULL);
    for (size_t i = 0; i < root->n_items; i++)
        write_block_item(out, root->items[i], 0);
    g_string_append_c(out, '\n');
    return g_strchug(g_string_free(out, FALSE));
}

/* The functions that edit the old text to match the changed tree */

typedef struct {
    const gunichar *old; /* the old text; all positions in it count characters, not bytes */
    size_t at;           /* all text before this position has been copied or skipped */
    GString *out;
    bool expands_aliases;
} Rewriter;

static void copy_old_text_up_to(Rewriter *rewriter, size_t end)
{
    for (; rewriter->at < end; rewriter->at++)
        g_string_append_unichar(rewriter->out, rewriter->old[rewriter->at]);
}

static void skip_old_text_up_to(Rewriter *rewriter, size_t end)
{
    rewriter->at = MAX(rewriter->at, end);
}

static size_t find_line_start(const Rewriter *rewriter, size_t position)
{
    while (position && rewriter->old[position - 1] != '\n')
        position--;
    return position;
}

/* Returns the position of the line break that ends the last line of `node`, after any comment. */
static size_t find_line_end(const Rewriter *rewriter, const MuxYaml *node)
{
    size_t position = node->end;
    /* The end of a block scalar includes the white space up to the next key, so that space is
     * skipped. */
    while (position > node->start && g_unichar_isspace(rewriter->old[position - 1]))
        position--;
    while (rewriter->old[position] && rewriter->old[position] != '\n')
        position++;
    return position;
}

/* Returns the column at which an item starts: the column of its key, or of its dash in a list. */
static size_t find_indent(const Rewriter *rewriter, const MuxYaml *item)
{
    const size_t line = find_line_start(rewriter, item->key_start);
    size_t position = item->key_start;
    while (!item->key && position > line && rewriter->old[position] != '-')
        position--;
    return position - line;
}

/* Whether the node is an empty list, an empty map, or a key with no value. */
static bool is_empty(const MuxYaml *node)
{
    return node->kind != MUX_YAML_SCALAR && !node->n_items;
}

static bool have_equal_values(const MuxYaml *a, const MuxYaml *b)
{
    if (is_empty(a) && is_empty(b))
        return true;
    if (a->kind != b->kind || a->n_items != b->n_items || g_strcmp0(a->text, b->text) != 0)
        return false;
    for (size_t i = 0; i < a->n_items; i++)
        if (g_strcmp0(a->items[i]->key, b->items[i]->key) != 0 ||
            !have_equal_values(a->items[i], b->items[i]))
            return false;
    return true;
}

/* Replaces the old text from `start` to `end`, a scalar or a key, with `text`. If the old text had
 * double quotes, the new text gets them too. */
static void replace_text(Rewriter *rewriter, size_t start, size_t end, const char *text,
                         bool is_in_flow)
{
    copy_old_text_up_to(rewriter, start);
    g_autofree char *quoted = rewriter->old[start] == '"' ? mux_yaml_quote_always(text) : NULL;
    if (quoted)
        g_string_append(rewriter->out, quoted);
    else
        write_scalar(rewriter->out, text, is_in_flow);
    while (end > start && g_unichar_isspace(rewriter->old[end - 1]))
        end--;
    skip_old_text_up_to(rewriter, end);
}

static void replace_value(Rewriter *rewriter, const MuxYaml *old, const MuxYaml *changed,
                          bool is_in_flow)
{
    if (old->kind == MUX_YAML_SCALAR && changed->kind == MUX_YAML_SCALAR) {
        replace_text(rewriter, old->start, old->end, changed->text, is_in_flow);
        return;
    }
    copy_old_text_up_to(rewriter, old->key ? old->key_end : old->start);
    skip_old_text_up_to(rewriter, old->end);
    if (!old->key || is_in_flow || !is_block_style(changed)) {
        g_string_append(rewriter->out, old->key ? ": " : "");
        write_value(rewriter->out, changed, is_in_flow);
        return;
    }
    g_string_append_c(rewriter->out, ':');
    copy_old_text_up_to(rewriter, find_line_end(rewriter, old));
    for (size_t i = 0; i < changed->n_items; i++)
        write_block_item(rewriter->out, changed->items[i], find_indent(rewriter, old) + INDENT);
}

static void rewrite_item(Rewriter *rewriter, const MuxYaml *old, const MuxYaml *changed,
                         bool is_in_flow);

/* Whether `old_item` is still in `changed`. The test is simple, because an edit never reorders
 * items, and always adds new items at the end. */
static bool item_survives_edit(const MuxYaml *old_item, const MuxYaml *changed, size_t n_kept)
{
    return n_kept < changed->n_items && changed->items[n_kept]->key_start == old_item->key_start;
}

static void rewrite_list_or_map_in_brackets(Rewriter *rewriter, const MuxYaml *old,
                                            const MuxYaml *changed)
{
    size_t n_kept = 0;
    copy_old_text_up_to(rewriter, old->items[0]->key_start);
    for (size_t i = 0; i < old->n_items; i++) {
        const MuxYaml *item = old->items[i];
        /* When an item is removed, the comma before it is removed too. The first remaining item
         * must have no comma before it. */
        if (!n_kept)
            skip_old_text_up_to(rewriter, item->key_start);
        if (item_survives_edit(item, changed, n_kept)) {
            rewrite_item(rewriter, item, changed->items[n_kept++], true);
            copy_old_text_up_to(rewriter, item->end);
        }
        skip_old_text_up_to(rewriter, item->end);
    }
    for (size_t i = n_kept; i < changed->n_items; i++) {
        g_string_append(rewriter->out, i ? ", " : "");
        write_flow_item(rewriter->out, changed->items[i]);
    }
}

static void rewrite_indented_list_or_map(Rewriter *rewriter, const MuxYaml *old,
                                         const MuxYaml *changed)
{
    size_t n_kept = 0;
    for (size_t i = 0; i < old->n_items; i++) {
        const MuxYaml *item = old->items[i];
        if (item_survives_edit(item, changed, n_kept)) {
            rewrite_item(rewriter, item, changed->items[n_kept++], false);
            copy_old_text_up_to(rewriter, find_line_end(rewriter, item));
        } else {
            /* The item's lines are removed together with the line break before them. */
            copy_old_text_up_to(rewriter, MAX(find_line_start(rewriter, item->key_start), 1) - 1);
            skip_old_text_up_to(rewriter, find_line_end(rewriter, item));
        }
    }
    for (size_t i = n_kept; i < changed->n_items; i++)
        write_block_item(rewriter->out, changed->items[i], find_indent(rewriter, old->items[0]));
}

static void rewrite_item(Rewriter *rewriter, const MuxYaml *old, const MuxYaml *changed,
                         bool is_in_flow)
{
    if (g_strcmp0(old->key, changed->key) != 0)
        replace_text(rewriter, old->key_start, old->key_end, changed->key, is_in_flow);
    const bool has_own_items = old->n_items && old->kind == changed->kind && !old->is_borrowed;
    if (has_own_items && old->is_flow)
        rewrite_list_or_map_in_brackets(rewriter, old, changed);
    else if (has_own_items)
        rewrite_indented_list_or_map(rewriter, old, changed);
    else if (!have_equal_values(old, changed) || (old->is_borrowed && rewriter->expands_aliases))
        replace_value(rewriter, old, changed, is_in_flow);
}

/* Clears each '#' that is inside a key or a scalar. Every '#' that remains then starts a
 * comment. */
static void erase_hash_signs_in_scalars(gunichar *text, const MuxYaml *node)
{
    for (size_t i = node->key_start; i < node->key_end; i++)
        text[i] = text[i] == '#' ? ' ' : text[i];
    if (node->kind == MUX_YAML_SCALAR) {
        for (size_t i = node->start; i < node->end; i++)
            text[i] = text[i] == '#' ? ' ' : text[i];
    }
    for (size_t i = 0; i < node->n_items; i++)
        erase_hash_signs_in_scalars(text, node->items[i]);
}

static size_t count_comments(const char *text, const MuxYaml *root)
{
    g_autofree gunichar *characters = g_utf8_to_ucs4_fast(text, -1, NULL);
    erase_hash_signs_in_scalars(characters, root);
    size_t count = 0;
    bool is_in_comment = false;
    for (const gunichar *at = characters; *at; at++) {
        count += *at == '#' && !is_in_comment;
        is_in_comment = *at == '#' || (is_in_comment && *at != '\n');
    }
    return count;
}

static char *write_changes_over_text(const char *text, const MuxYaml *old, const MuxYaml *changed,
                                     bool expands_aliases)
{
    glong length;
    g_autofree gunichar *characters = g_utf8_to_ucs4_fast(text, -1, &length);
    Rewriter rewriter = { .old = characters,
                          .out = g_string_new(NULL),
                          .expands_aliases = expands_aliases };
    rewrite_item(&rewriter, old, changed, false);
    copy_old_text_up_to(&rewriter, (size_t)length);
    return g_string_free(rewriter.out, FALSE);
}

char *mux_yaml_rewrite(const char *text, const MuxYaml *changed, bool *loses_comments)
{
    g_autoptr(MuxYaml) old = mux_yaml_parse(text, changed->file, NULL);
    g_return_val_if_fail(old, NULL);
    const size_t n_comments = count_comments(text, old);
    for (int attempt = 0; attempt < 2; attempt++) {
        g_autofree char *result = write_changes_over_text(text, old, changed, attempt > 0);
        g_autoptr(MuxYaml) again = mux_yaml_parse(result, changed->file, NULL);
        if (again && have_equal_values(again, changed)) {
            *loses_comments = count_comments(result, again) < n_comments;
            return g_steal_pointer(&result);
        }
    }
    *loses_comments = n_comments > 0;
    return mux_yaml_format(changed);
}
