/* Expands a description's repeats, its "$" names and expressions, and lists such as "in0..in15". */
#include "chip/load/expression.h"
#include "chip/load/loader.h"

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_"
#define MAX_NAMES 32

typedef struct {
    MuxLoader *loader;
    const MuxScope *parameters;
    size_t n_nodes, n_bytes; /* how many nodes and bytes the expansion has added so far */
    bool in_registers;       /* true while the current node is inside a section "registers" */
} Expander;

static bool add_to_size_and_check_limit(Expander *expander, const MuxYaml *node, size_t nodes,
                                        size_t bytes)
{
    expander->n_nodes += nodes;
    expander->n_bytes += bytes;
    if (expander->n_nodes <= MUX_YAML_MAX_NODES && expander->n_bytes <= MUX_YAML_MAX_EXPANDED)
        return true;
    return mux_loader_fail(
        expander->loader, node,
        "after its repeats are expanded, the description is larger than the limit "
        "of %d items or %d MiB\n"
        "Use fewer or shorter repeats.",
        MUX_YAML_MAX_NODES, MUX_YAML_MAX_EXPANDED >> 20);
}

/* Returns a copy of `node` that lacks its item `without`. `without` may be NULL. */
static MuxYaml *copy_node(Expander *expander, const MuxYaml *node, const MuxYaml *without)
{
    MuxYaml *copy = g_memdup2(node, sizeof *node);
    copy->file = g_ref_string_acquire((char *)node->file);
    copy->key = g_strdup(node->key);
    copy->text = g_strdup(node->text);
    copy->items = g_new(MuxYaml *, node->n_items);
    copy->n_items = 0;
    expander->n_nodes++;
    expander->n_bytes +=
        (node->key ? strlen(node->key) : 0) + (node->text ? strlen(node->text) : 0);
    for (size_t i = 0; i < node->n_items; i++)
        if (node->items[i] != without)
            copy->items[copy->n_items++] = copy_node(expander, node->items[i], NULL);
    return copy;
}

static bool has_key(const MuxYaml *node, const char *const *keys)
{
    if (!node->key)
        return false;
    for (; *keys; keys++)
        if (g_ascii_strcasecmp(node->key, *keys) == 0)
            return true;
    return false;
}

/* Whether the node's YAML key is one that takes a floating-point value, such as a scale. An
 * expression for such a key must not use integer division. */
static bool key_takes_floating_point_value(const MuxYaml *node)
{
    return has_key(node, MUX_WORDS("from", "step", "min", "max"));
}

/* Whether the node is a register's number or value. A number such as 10 is refused in those,
 * because it could be decimal or hexadecimal. */
static bool must_be_written_as_hex_or_binary(const Expander *expander, const MuxYaml *node)
{
    return expander->in_registers ? !has_key(node, MUX_WORDS("label"))
                                  : has_key(node, MUX_WORDS("register", "registers", "value"));
}

/* Whether the text has a number such as 10, which its writer may have meant as hexadecimal. */
static bool has_ambiguous_number(const char *sum)
{
    return g_regex_match_simple("\\b[0-9]{2,}\\b", sum, G_REGEX_RAW, 0);
}

/* Calculates the expression `sum`, and appends the result to `out`. A suffix such as ":2" pads the
 * result to that many digits. `is_whole_word` is false if the result is only a part of a longer
 * name or number. */
static void append_expression_result(Expander *expander, const MuxYaml *node, char *sum,
                                     bool is_whole_word, const MuxScope *scope, GString *out)
{
    char *colon = strrchr(sum, ':');
    const bool pads = colon && g_ascii_isdigit(colon[1]) && !colon[2];
    const int digits = pads ? g_ascii_digit_value(colon[1]) : 1;
    if (pads)
        *colon = '\0';
    const char *word = pads ? NULL : mux_scope_find(scope, sum, strlen(sum));
    MuxNumber number;
    GError *cause = NULL;
    char real[G_ASCII_DTOSTR_BUF_SIZE];
    if (word)
        g_string_append(out, word);
    else if (!mux_evaluate(sum, scope, key_takes_floating_point_value(node), &number, &cause))
        mux_loader_record_error(expander->loader, node, cause);
    else if (number.is_real)
        g_string_append(out, g_ascii_formatd(real, sizeof real, "%.12g", number.value));
    else if (number.is_hex && number.value >= 0)
        g_string_append_printf(out, "0x%0*llx", MAX(digits, 2), (unsigned long long)number.value);
    else if (number.value > 9 && is_whole_word &&
             must_be_written_as_hex_or_binary(expander, node) && !has_ambiguous_number(sum))
        g_string_append_printf(out, "0x%02llx", (unsigned long long)number.value);
    else
        g_string_append_printf(out, "%0*lld", digits, (long long)number.value);
}

/* Evaluates the expression in brackets that starts at `at`, and appends its result. Returns the
 * number of characters that it used, including the brackets. */
static size_t append_bracketed_expression(Expander *expander, const MuxYaml *node, const char *at,
                                          const MuxScope *scope, GString *out)
{
    size_t length = 1, n_open = 1;
    while (n_open && at[length]) {
        if (strchr("({", at[length]))
            n_open++;
        else if (strchr(")}", at[length]))
            n_open--;
        length++;
    }
    const bool is_closed = length > 1 && strchr(")}", at[length - 1]);
    if (!is_closed) {
        mux_loader_fail(expander->loader, node,
                        "a bracket after $ is not closed\n"
                        "Close the bracket. If the text is inside YAML's { } or [ ], put quotes "
                        "around the whole text.");
        return length;
    }
    g_autofree char *expression = g_strndup(at + 1, length - 2);
    const bool starts_word = !out->len || !g_ascii_isalnum(out->str[out->len - 1]);
    const bool ends_word = !g_ascii_isalnum(at[length]) && at[length] != '$';
    append_expression_result(expander, node, expression, starts_word && ends_word, scope, out);
    return length;
}

/* Appends the value of the name or the expression that follows a "$". Returns the number of
 * characters that it used. */
static size_t append_dollar_expansion(Expander *expander, const MuxYaml *node, const char *at,
                                      const MuxScope *scope, GString *out)
{
    if (*at == '(' || *at == '{')
        return append_bracketed_expression(expander, node, at, scope, out);
    if (!g_ascii_isalpha(*at)) {
        g_string_append_c(out, '$');
        return *at == '$';
    }
    /* A name may be followed by an underscore and more text, so the longest defined name is used.
     * For example, "$n_gain" means the variable n and then "_gain". */
    const size_t whole = strspn(at, NAME_CHARACTERS);
    for (size_t length = MIN(whole, 64); length > 0; length--) {
        const char *text =
            length == whole || at[length] == '_' ? mux_scope_find(scope, at, length) : NULL;
        if (text) {
            g_string_append(out, text);
            return length;
        }
    }
    mux_loader_fail(expander->loader, node,
                    "the variable $%.*s is not defined under \"repeat\" or \"parameters\"\n"
                    "If letters follow a variable, put its name in brackets, as in $(n)db. Write "
                    "$$ for a dollar sign.",
                    (int)whole, at);
    return whole;
}

static void substitute_variables(Expander *expander, const MuxYaml *node, char **text,
                                 const MuxScope *scope)
{
    if (!*text || !strchr(*text, '$'))
        return;
    GString *out = g_string_new(NULL);
    for (const char *at = *text; *at; at++) {
        if (out->len > MUX_YAML_MAX_SIZE)
            break;
        if (*at == '$')
            at += append_dollar_expansion(expander, node, at + 1, scope, out);
        else
            g_string_append_c(out, *at);
    }
    add_to_size_and_check_limit(expander, node, 0, out->len);
    g_free(*text);
    *text = g_string_free(out, FALSE);
}

/* Returns where the digits at the end of the text start. The text has `length` characters. */
static size_t find_start_of_trailing_digits(const char *text, size_t length)
{
    while (length && g_ascii_isdigit(text[length - 1]))
        length--;
    return length;
}

/* If the node has the form "in0..in15", adds one item for each number, and returns true. Otherwise
 * it returns false. */
static bool expand_numbered_range(Expander *expander, const MuxYaml *node, GPtrArray *items)
{
    const char *text = node->text,
               *dots = text && g_ascii_isalpha(*text) ? strstr(text, "..") : NULL;
    if (!dots)
        return false;
    const size_t head = (size_t)(dots - text), stem = find_start_of_trailing_digits(text, head);
    if (stem == head || strncmp(text, dots + 2, stem) != 0)
        return false;
    const char *last_digits = dots + 2 + stem;
    if (!*last_digits || last_digits[strspn(last_digits, G_CSET_DIGITS)])
        return false;
    const guint64 first = g_ascii_strtoull(text + stem, NULL, 10);
    const guint64 last = g_ascii_strtoull(last_digits, NULL, 10);
    if (MAX(first, last) > UINT16_MAX)
        return mux_loader_fail(expander->loader, node,
                               "the range %s goes above %d\n"
                               "Shorten the range. If the field's values are many numbers, use the "
                               "key \"range\" instead.",
                               text, UINT16_MAX);
    const int digits = (int)MIN(head - stem, strlen(last_digits));
    for (guint64 n = first; add_to_size_and_check_limit(expander, node, 0, 0);
         n += first < last ? 1 : -1) {
        MuxYaml *item = copy_node(expander, node, NULL);
        g_free(item->text);
        item->text = g_strdup_printf("%.*s%0*u", (int)stem, text, digits, (unsigned)n);
        g_ptr_array_add(items, item);
        if (n == last)
            break;
    }
    return true;
}

/* One counter of a repeat: its name, and its value in each repetition. */
typedef struct {
    const char *name;
    const MuxYaml *list; /* the list of values; if NULL, the values count up from `first` */
    uint32_t first;
    bool is_hex;
} Counter;

/* Reads one counter of a repeat, and returns its number of values. */
static size_t read_counter(MuxLoader *loader, const MuxYaml *node, const char *name,
                           Counter *counter)
{
    *counter = (Counter){ .name = name, .list = node->kind == MUX_YAML_LIST ? node : NULL };
    if (counter->list) {
        for (size_t i = 0; i < node->n_items; i++)
            mux_loader_expect_node_kind(loader, node->items[i], MUX_YAML_SCALAR);
    }
    if (counter->list)
        return node->n_items;
    g_auto(GStrv) ends = g_strsplit(node->text ? node->text : "", "-", 2);
    MuxNumber first, last;
    if (!ends[0] || !ends[1] || !mux_evaluate(ends[0], NULL, false, &first, NULL) ||
        !mux_evaluate(ends[1], NULL, false, &last, NULL) || first.is_real || last.is_real ||
        first.value > last.value)
        return mux_loader_fail(
            loader, node,
            "this is not a valid \"repeat\"\n"
            "Write a range, as in 0-15, or names with lists: {side: [left, right]}.");
    if (last.value > UINT16_MAX)
        return mux_loader_fail(loader, node,
                               "the range %s goes above %d\n"
                               "Shorten the range.",
                               node->text, UINT16_MAX);
    counter->first = (uint32_t)first.value;
    counter->is_hex = first.is_hex;
    return (size_t)(last.value - first.value) + 1;
}

/* Reads the counters (loop variables) of a repeat, and returns the number of repetitions. The first
 * counter is also available as $n, unless another counter is named n. */
static size_t read_counters(MuxLoader *loader, const MuxYaml *repeat, Counter *counters, size_t *n)
{
    *n = 1;
    if (repeat->kind != MUX_YAML_MAP)
        return read_counter(loader, repeat, "n", counters);
    counters[0] = (Counter){ .name = "n" };
    size_t count = 0;
    if (repeat->n_items >= MAX_NAMES)
        return mux_loader_fail(loader, repeat,
                               "a repeat can have at most %d names\n"
                               "Remove some names.",
                               MAX_NAMES - 1);
    for (size_t i = 0; i < repeat->n_items; i++) {
        const MuxYaml *item = repeat->items[i];
        const size_t length = read_counter(loader, item, item->key, &counters[(*n)++]);
        if (i > 0 && length != count)
            mux_loader_fail(
                loader, item,
                "the list %s has %zu items, but %s has %zu\n"
                "Each repetition takes one item from each list, so give them the same length.",
                item->key, length, repeat->items[0]->key, count);
        count = length;
    }
    return count;
}

static void expand_node(Expander *expander, MuxYaml *node, const MuxScope *scope);

static void add_repeats(Expander *expander, const MuxYaml *node, MuxYaml *repeat,
                        const MuxScope *outer, GPtrArray *items)
{
    MuxLoader *loader = expander->loader;
    Counter counters[MAX_NAMES];
    size_t n_counters;
    expand_node(expander, repeat, outer);
    const size_t count = read_counters(loader, repeat, counters, &n_counters);
    if (count > MUX_MAX_FIELDS)
        mux_loader_fail(loader, repeat,
                        "this entry repeats more than %d times\n"
                        "Describe only what you need.",
                        MUX_MAX_FIELDS);
    if (count > 1 && node->key && !strchr(node->key, '$'))
        mux_loader_fail(loader, node,
                        "every repeat of %s would have the same name\n"
                        "Put $n in the name, to number the repeats.",
                        node->key);
    for (size_t n = 0; n < count; n++) {
        if (loader->error || !add_to_size_and_check_limit(expander, node, 0, 0))
            break;
        MuxScope scopes[MAX_NAMES];
        char numbers[MAX_NAMES][16];
        for (size_t i = 0; i < n_counters; i++) {
            const Counter *counter = &counters[i];
            g_snprintf(numbers[i], sizeof numbers[i], counter->is_hex ? "0x%02zx" : "%zu",
                       counter->first + n);
            scopes[i] =
                (MuxScope){ .name = counter->name,
                            .text = counter->list ? counter->list->items[n]->text : numbers[i],
                            .outer = i ? &scopes[i - 1] : outer };
        }
        MuxYaml *copy = copy_node(expander, node, repeat);
        expand_node(expander, copy, &scopes[n_counters - 1]);
        if (loader->error)
            mux_yaml_free(copy);
        else
            g_ptr_array_add(items, copy);
    }
}

static MuxYaml *find_repeat(const MuxYaml *node)
{
    if (node->kind != MUX_YAML_MAP)
        return NULL;
    for (size_t i = 0; i < node->n_items; i++) {
        MuxYaml *item = node->items[i];
        /* A field or a value may itself be called "repeat". Such an entry is not a repeat
         * instruction. */
        if (g_ascii_strcasecmp(item->key, "repeat") == 0 && !mux_loader_get_node(item, "bits") &&
            !(node->key && g_ascii_strcasecmp(node->key, "values") == 0))
            return item;
    }
    return NULL;
}

static void expand_node(Expander *expander, MuxYaml *node, const MuxScope *scope)
{
    substitute_variables(expander, node, &node->key, scope);
    substitute_variables(expander, node, &node->text, scope);
    if (!node->n_items)
        return;
    const bool was_in_registers = expander->in_registers;
    expander->in_registers = was_in_registers || has_key(node, MUX_WORDS("registers"));
    GPtrArray *items = g_ptr_array_sized_new((unsigned)node->n_items);
    for (size_t i = 0; i < node->n_items; i++) {
        MuxYaml *item = node->items[i], *repeat = find_repeat(item);
        if (repeat && !expander->loader->error)
            add_repeats(expander, item, repeat, scope, items);
        else if (!expander->loader->error)
            expand_node(expander, item, scope);
        if (repeat || (node->kind == MUX_YAML_LIST && expand_numbered_range(expander, item, items)))
            mux_yaml_free(item);
        else
            g_ptr_array_add(items, item);
        /* Record a mistake in a top-level entry and continue with the next entry, unless the size
         * limits were exceeded. */
        if (expander->n_nodes <= MUX_YAML_MAX_NODES && expander->n_bytes <= MUX_YAML_MAX_EXPANDED &&
            scope == expander->parameters)
            mux_loader_move_error_to_mistakes(expander->loader);
    }
    expander->in_registers = was_in_registers;
    g_free(node->items);
    node->n_items = items->len;
    node->items = (MuxYaml **)g_ptr_array_free(items, FALSE);
}

void mux_loader_expand_repeats_and_variables(MuxLoader *loader, MuxYaml *root,
                                             const MuxScope *parameters)
{
    expand_node(&(Expander){ .loader = loader, .parameters = parameters }, root, parameters);
    mux_loader_move_error_to_mistakes(loader);
}
