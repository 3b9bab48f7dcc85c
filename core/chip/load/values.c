/* A field's values: a list, a map, a shared table or a range. */
#include "chip/load/loader.h"

#include "base/words.h"

#include <math.h>

/* With no values given, a field this wide is offered as a slider rather than a list. */
#define RAW_RANGE_WIDTH 4
#define MAX_MAGNITUDE 1e9

typedef struct {
    MuxLoader *loader;
    MuxField *field;
    uint32_t n_codes;
    GHashTable *by_id;
} Values;

static bool check_code(Values *values, const MuxYaml *node, size_t code)
{
    return code < values->n_codes ||
           mux_load_fail(values->loader, node,
                         "code %zu is too wide for %s, whose %u bit%s\nIts codes are 0 to %u. "
                         "Correct the values or the bits.",
                         code, values->field->id, values->field->width,
                         values->field->width == 1 ? " is too few" : "s are too few",
                         values->n_codes - 1);
}

/* Gives `code` to the value named `name`, which is made if it is new. */
static MuxValue *add_code(Values *values, const MuxYaml *node, const char *name, size_t code)
{
    MuxLoader *loader = values->loader;
    MuxField *field = values->field;
    g_autofree char *id = mux_id_normalize(name);
    if (!*id || strspn(id, G_CSET_a_2_z G_CSET_DIGITS "_.-%") != strlen(id))
        mux_load_fail(loader, node,
                      "\"%s\" cannot be the id of a value\nUse letters, digits and _ . - %%; a "
                      "\"label\" may hold anything.",
                      name);
    if (loader->error || !check_code(values, node, code))
        return NULL;
    if (field->by_code[code]) {
        mux_load_fail(loader, node, "code %zu of %s is both %s and %s\nGive a code to one value.",
                      code, field->id, field->by_code[code]->id, id);
        return NULL;
    }

    MuxValue *value = g_hash_table_lookup(values->by_id, id);
    if (!value) {
        value = &field->values[field->n_values++];
        value->id = mux_load_printf(loader, "%s", id);
        value->label = mux_load_label(loader, node, id);
        value->code = (uint16_t)code;
        g_hash_table_insert(values->by_id, value->id, value);
    }
    value->code = MIN(value->code, (uint16_t)code);
    field->by_code[code] = value;
    return value;
}

/* A datasheet's 010 is two, and would be taken for ten. */
static bool looks_binary(const char *word)
{
    return word[0] == '0' && word[1] && word[strspn(word, "01")] == '\0';
}

/* "5", "26-31" or "26..31". */
static bool read_code_span(Values *values, const MuxYaml *node, uint32_t *first, uint32_t *last)
{
    if (!mux_load_expect(values->loader, node, MUX_YAML_SCALAR))
        return false;
    g_autofree char *span = mux_id_normalize(node->text);
    g_auto(GStrv) ends = g_strsplit(span, strchr(span, '-') ? "-" : "..", 3);
    const unsigned n = g_strv_length(ends);
    if (n < 1 || n > 2 || !mux_parse_number(ends[0], UINT32_MAX, first, NULL) ||
        !mux_parse_number(ends[n - 1], UINT32_MAX, last, NULL) || *first > *last)
        return mux_load_fail(values->loader, node,
                             "\"%s\" is not a code\nWrite the value first and then its codes: "
                             "\"mute: 5\", \"mute: 0b101\" or \"mute: [0, 26-31]\".",
                             node->text);
    if (looks_binary(ends[0]) || looks_binary(ends[n - 1]))
        return mux_load_fail(values->loader, node,
                             "code %s could be binary or decimal\n"
                             "Put 0b before a binary code, and no 0 before a decimal one.",
                             node->text);
    return check_code(values, node, *last);
}

static void read_list(Values *values, const MuxYaml *list)
{
    for (size_t code = 0; code < list->n_items; code++) {
        const MuxYaml *item = list->items[code];
        if (mux_load_expect(values->loader, item, MUX_YAML_SCALAR) &&
            g_ascii_strcasecmp(item->text, "prohibited") != 0)
            add_code(values, item, item->text, code);
    }
}

static void read_map_entry(Values *values, const MuxYaml *entry)
{
    MuxLoader *loader = values->loader;
    const MuxYaml *codes = entry;
    if (entry->kind == MUX_YAML_MAP) {
        mux_load_keys(loader, entry, MUX_WORDS("code", "label"));
        codes = mux_load_need(loader, entry, "code", "2");
    }
    g_autofree char *id = mux_id_normalize(entry->key);
    if (g_hash_table_contains(values->by_id, id) || mux_load_count(codes) == 0)
        mux_load_fail(loader, entry,
                      "the value %s needs one entry that holds its codes\nWrite \"%s: [0, 3]\".",
                      id, id);
    for (size_t i = 0; i < mux_load_count(codes); i++) {
        uint32_t first = 0, last = 0;
        if (!read_code_span(values, mux_load_item(codes, i), &first, &last))
            return;
        for (uint32_t code = first; code <= last && !g_str_equal(id, "prohibited"); code++)
            if (!add_code(values, entry, entry->key, code))
                return;
    }
}

static const MuxYaml *find_table(MuxLoader *loader, const MuxYaml *name)
{
    const MuxYaml *tables = mux_load_get(loader->root, "tables");
    const MuxYaml *table = mux_load_get(tables, name->text);
    if (table && table->kind != MUX_YAML_SCALAR)
        return table;

    const size_t n = tables && tables->kind == MUX_YAML_MAP && !table ? tables->n_items : 0;
    g_autofree const char **names = g_new0(const char *, n + 1);
    for (size_t i = 0; i < n; i++)
        names[i] = tables->items[i]->key;
    g_autofree char *remedy =
        n ? mux_suggest(name->text, names)
          : g_strdup("Write the values in brackets, [off, on], here or under \"tables\".");
    mux_load_fail(loader, name, "there is no table \"%s\"\n%s", name->text, remedy);
    return NULL;
}

static void read_table(Values *values, const MuxYaml *node)
{
    const MuxYaml *table = node->kind == MUX_YAML_SCALAR ? find_table(values->loader, node) : node;
    if (table && table->kind == MUX_YAML_LIST)
        read_list(values, table);
    for (size_t i = 0; table && table->kind == MUX_YAML_MAP && i < table->n_items; i++)
        read_map_entry(values, table->items[i]);
}

/* It may repeat the range's unit. */
static double read_real(MuxLoader *loader, const MuxYaml *range, const char *key, double fallback)
{
    const char *text = mux_load_text(loader, range, key);
    if (!text)
        return fallback;
    const char *unit = mux_load_text(loader, range, "unit");
    g_autofree char *word = mux_id_normalize(text);
    char *end;
    const double number = g_ascii_strtod(word, &end);
    if (end != word && (!*end || (unit && g_ascii_strcasecmp(end, unit) == 0)) &&
        fabs(number) < MAX_MAGNITUDE)
        return number;
    mux_load_fail(loader, mux_load_get(range, key),
                  "\"%s\" is not a number\nWrite it as 6 or -1.5, and its unit under \"unit\".",
                  text);
    return fallback;
}

static void format_real(char text[G_ASCII_DTOSTR_BUF_SIZE], double number)
{
    g_ascii_formatd(text, G_ASCII_DTOSTR_BUF_SIZE, "%.6f", fabs(number) < 5e-7 ? 0 : number);
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    text[text[length - 1] == '.' ? length - 1 : length] = '\0';
}

/* `range` may be NULL: the codes themselves. */
static void read_range(Values *values, const MuxYaml *range)
{
    MuxLoader *loader = values->loader;
    mux_load_keys(loader, range, MUX_WORDS("from", "step", "unit", "codes"));
    const double from = read_real(loader, range, "from", 0);
    const double step = read_real(loader, range, "step", 1);
    const char *unit = mux_load_text(loader, range, "unit");
    uint32_t first = 0, last = values->n_codes - 1;
    read_code_span(values, mux_load_get(range, "codes"), &first, &last);
    if (fabs(step) < 1e-5)
        mux_load_fail(loader, range, "the range has no step\nGive what one code adds, as in -2.");

    for (uint32_t code = first; code <= last && !loader->error; code++) {
        const double amount = from + step * (code - first);
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        format_real(number, amount);
        g_autofree char *id = g_strconcat(number, unit, NULL);
        MuxValue *value = add_code(values, range, id, code);
        if (value && unit && g_ascii_strcasecmp(unit, "db") != 0)
            value->label = mux_load_printf(loader, "%s %s", number, unit);
    }
}

/* [no, yes] and [false, true] are how people, and YAML's own tools, also spell [off, on]. */
static void respell_switch(MuxLoader *loader, MuxField *field)
{
    static const char *const spellings[2][4] = { { "off", "false", "no" },
                                                 { "on", "true", "yes" } };
    if (field->n_values != 2)
        return;
    const size_t first = g_strv_contains(spellings[1], field->values[0].id);
    if (!g_strv_contains(spellings[first], field->values[0].id) ||
        !g_strv_contains(spellings[!first], field->values[1].id))
        return;
    for (size_t i = 0; i < 2; i++) {
        MuxValue *value = &field->values[i];
        const char *id = spellings[i ^ first][0];
        if (g_ascii_strcasecmp(value->label, value->id) == 0)
            value->label = mux_load_label(loader, NULL, id);
        value->id = mux_load_printf(loader, "%s", id);
    }
}

bool mux_load_values(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    g_autoptr(GHashTable) by_id = g_hash_table_new(g_str_hash, g_str_equal);
    Values values = { loader, field, 1U << field->width, by_id };
    field->values = mux_load_alloc(loader, values.n_codes, sizeof(MuxValue));
    field->by_code = mux_load_alloc(loader, values.n_codes, sizeof(MuxValue *));

    const MuxYaml *table = mux_load_get(node, "values");
    const MuxYaml *range = mux_load_get(node, "range");
    if (range || (!table && field->width > 1)) {
        read_range(&values, range);
        field->is_range = !table && (range || field->width >= RAW_RANGE_WIDTH);
    } else if (!table) {
        add_code(&values, NULL, "off", 0);
        add_code(&values, NULL, "on", 1);
    }
    if (table)
        read_table(&values, table);
    respell_switch(loader, field);
    if (field->n_values == 0)
        mux_load_fail(loader, node, "%s has no values\nList them by code: \"values: [off, on]\".",
                      field->id);
    return !loader->error;
}
