/* Reads a field's values. They are given as a list, a map, a shared table or ranges. */
#include "chip/load/loader.h"

#include "base/words.h"

#include <math.h>

/* If the description lists no values, a field with at least this many bits is shown as a slider and
 * not as a list. */
#define RAW_RANGE_WIDTH 4
#define MAX_RANGES 16
#define MAX_MAGNITUDE 1e9
#define SMALLEST_STEP 1e-10

typedef struct {
    MuxSpan span;
    const MuxYaml *node;
} Span;

typedef struct {
    MuxLoader *loader;
    MuxField *field;
    uint32_t last_code;
    int64_t power_on_code; /* the field's code at power-on; or -1 */
    bool keeps_reserved;
    GArray *spans;
    GPtrArray *named;
    GHashTable *by_id;
} Values;

static bool check_code_fits_field(Values *values, const MuxYaml *node, size_t code)
{
    return code <= values->last_code ||
           mux_loader_fail(values->loader, node,
                           "code %zu is too wide for %s, which has only %u bit%s\n"
                           "The field's codes are 0 to %u. Correct the values or the bits.",
                           code, values->field->id, values->field->width,
                           values->field->width == 1 ? "" : "s", values->last_code);
}

static bool check_id(MuxLoader *loader, const MuxYaml *node, const char *name, const char *id)
{
    return (*id && strspn(id, G_CSET_a_2_z G_CSET_DIGITS "_.-%") == strlen(id)) ||
           mux_loader_fail(loader, node,
                           "\"%s\" cannot be the id of a value\n"
                           "In an id, use only letters, digits and the signs _ . - %%. Put any "
                           "other text in a \"label\".",
                           name);
}

static void fail_two_values_have_same_code(Values *values, const MuxYaml *node, uint32_t code,
                                           const char *first, const char *second)
{
    mux_loader_fail(values->loader, node,
                    "code %u of %s is used for two values, %s and %s\n"
                    "Give each code to only one value.",
                    code, values->field->id, first, second);
}

/* Adds the codes from `first` to `last` to the value called `name`. Creates the value if it does
 * not exist yet. */
static void add_codes(Values *values, const MuxYaml *node, const char *name, uint32_t first,
                      uint32_t last)
{
    MuxLoader *loader = values->loader;
    const MuxField *field = values->field;
    g_autofree char *id = mux_values_normalize(name);
    if (g_str_equal(id, "prohibited") || !check_id(loader, node, name, id) || loader->error ||
        !check_code_fits_field(values, node, last))
        return;
    /* A reserved code is prohibited, unless it is the chip's power-on code. */
    if (g_str_equal(id, "reserved") && !values->keeps_reserved) {
        if (values->power_on_code < first || values->power_on_code > last)
            return;
        first = last = (uint32_t)values->power_on_code;
    }
    for (size_t i = 0; i < field->values->n_ranges; i++) {
        const MuxRange *range = &field->values->ranges[i];
        if (first <= range->last && last >= range->first)
            fail_two_values_have_same_code(
                values, node, MAX(first, range->first),
                mux_values_make_for_code(field, MAX(first, range->first))->id, id);
    }

    MuxValue *value = g_hash_table_lookup(values->by_id, id);
    if (!value)
        value = mux_values_find_in_ranges(field, id);
    if (!value) {
        value = mux_loader_alloc(loader, 1, sizeof *value);
        *value = (MuxValue){ .id = mux_loader_strdup(loader, id),
                             .label = mux_loader_read_label(loader, node, id),
                             .code = first };
        g_hash_table_insert(values->by_id, value->id, value);
        g_ptr_array_add(values->named, value);
    }
    value->code = MIN(value->code, first);
    g_array_append_vals(
        values->spans,
        &(Span){ .span = { .first = first, .last = last, .value = value }, .node = node }, 1);
}

/* Whether the text looks like a binary number without "0b". A datasheet's 010 means two, but the
 * loader would read it as ten. */
static bool looks_like_binary_number(const char *word)
{
    return word[0] == '0' && word[1] && word[strspn(word, "01")] == '\0';
}

/* Reads one code ("5") or a range of codes ("26-31" or "26..31"). */
static bool read_code_span(Values *values, const MuxYaml *node, uint32_t *first, uint32_t *last)
{
    if (!mux_loader_expect_node_kind(values->loader, node, MUX_YAML_SCALAR))
        return false;
    g_autofree char *span = mux_id_normalize(node->text);
    g_auto(GStrv) ends = g_strsplit(span, strchr(span, '-') ? "-" : "..", 3);
    const unsigned n = g_strv_length(ends);
    if (n < 1 || n > 2 || !mux_parse_number(ends[0], UINT32_MAX, first, NULL) ||
        !mux_parse_number(ends[n - 1], UINT32_MAX, last, NULL) || *first > *last)
        return mux_loader_fail(values->loader, node,
                               "\"%s\" is not a code\nWrite the value first and then its codes: "
                               "\"mute: 5\", \"mute: 0b101\" or \"mute: [0, 26-31]\".",
                               node->text);
    if (looks_like_binary_number(ends[0]) || looks_like_binary_number(ends[n - 1]))
        return mux_loader_fail(
            values->loader, node,
            "code %s could be binary or decimal\n"
            "Write a binary code with 0b, as in 0b10. Write a decimal code with no leading 0.",
            node->text);
    return check_code_fits_field(values, node, *last);
}

static void read_list(Values *values, const MuxYaml *list)
{
    for (uint32_t code = 0; code < list->n_items; code++)
        if (mux_loader_expect_node_kind(values->loader, list->items[code], MUX_YAML_SCALAR))
            add_codes(values, list->items[code], list->items[code]->text, code, code);
}

static void read_map_entry(Values *values, const MuxYaml *entry)
{
    MuxLoader *loader = values->loader;
    const MuxYaml *codes = entry;
    if (entry->kind == MUX_YAML_MAP) {
        mux_loader_check_keys(loader, entry, MUX_WORDS("code", "label"));
        codes = mux_loader_get_required_node(loader, entry, "code", "2");
    }
    g_autofree char *id = mux_values_normalize(entry->key);
    if (g_hash_table_contains(values->by_id, id) || mux_loader_count_items(codes) == 0)
        mux_loader_fail(loader, entry,
                        "the value %s is listed more than once, or without its codes\n"
                        "List the value once, with all its codes, as in \"%s: [0, 3]\".",
                        id, id);
    uint32_t first = 0, last = 0;
    for (size_t i = 0; i < mux_loader_count_items(codes); i++)
        if (read_code_span(values, mux_loader_get_item(codes, i), &first, &last))
            add_codes(values, entry, entry->key, first, last);
}

static const MuxYaml *find_table(MuxLoader *loader, const MuxYaml *name)
{
    const MuxYaml *tables = mux_loader_get_node(loader->root, "tables");
    const MuxYaml *table = mux_loader_get_node(tables, name->text);
    if (table && table->kind != MUX_YAML_SCALAR)
        return table;

    const size_t n = tables && tables->kind == MUX_YAML_MAP && !table ? tables->n_items : 0;
    g_autofree const char **names = g_new0(const char *, n + 1);
    for (size_t i = 0; i < n; i++)
        names[i] = tables->items[i]->key;
    g_autofree char *remedy =
        n ? mux_suggest_similar_words(name->text, names)
          : g_strdup("Write the values in brackets, [off, on], here or under \"tables\".");
    mux_loader_fail(loader, name, "there is no table \"%s\"\n%s", name->text, remedy);
    return NULL;
}

static void read_table(Values *values, const MuxYaml *node)
{
    const MuxYaml *table = node->kind == MUX_YAML_SCALAR ? find_table(values->loader, node) : node;
    if (table && table->kind == MUX_YAML_LIST)
        read_list(values, table);
    if (!table || table->kind != MUX_YAML_MAP)
        return;
    for (size_t i = 0; i < table->n_items; i++)
        read_map_entry(values, table->items[i]);
}

/* Reads a number from a key of a range. The range's unit may follow the number. */
static double read_real_number(MuxLoader *loader, const MuxYaml *range, const char *key,
                               double fallback)
{
    const char *text = mux_loader_get_text(loader, range, key);
    if (!text)
        return fallback;
    const char *unit = mux_loader_get_text(loader, range, "unit");
    g_autofree char *word = mux_id_normalize(text);
    char *end;
    const double number = g_ascii_strtod(word, &end);
    const bool ends_with_unit = unit && g_ascii_strcasecmp(end, unit) == 0;
    const bool is_number = end != word && (!*end || ends_with_unit);
    if (is_number && fabs(number) < MAX_MAGNITUDE)
        return number;
    mux_loader_fail(loader, mux_loader_get_node(range, key),
                    "\"%s\" is not a number\nWrite it as 6 or -1.5, and its unit under \"unit\".",
                    text);
    return fallback;
}

/* Adds a numeric range to the field's values. Only the codes that stand for a number from `min` to
 * `max` are added. */
static void add_range(Values *values, const MuxYaml *node, MuxRange range, double min, double max)
{
    MuxValues *all = values->field->values;
    const double to_min = (min - range.from) / range.step, to_max = (max - range.from) / range.step;
    const double skipped = MAX(0, ceil(MIN(to_min, to_max) - 1e-6));
    const double end = MIN(range.last - range.first, floor(MAX(to_min, to_max) + 1e-6));
    if (values->loader->error || skipped > end)
        return;
    range = (MuxRange){ .first = range.first + (uint32_t)skipped,
                        .last = range.first + (uint32_t)end,
                        .from = range.from + range.step * skipped,
                        .step = range.step };
    for (size_t i = 0; i < all->n_ranges; i++)
        if (range.first <= all->ranges[i].last && range.last >= all->ranges[i].first)
            mux_loader_fail(values->loader, node,
                            "code %u of %s is in two ranges\n"
                            "Give each range its own \"codes\".",
                            MAX(range.first, all->ranges[i].first), values->field->id);
    all->ranges[all->n_ranges++] = range;
}

static void read_unit(Values *values, const MuxYaml *node, bool first)
{
    MuxLoader *loader = values->loader;
    MuxField *field = values->field;
    char *unit = mux_loader_get_text(loader, node, "unit");
    if (!first && g_strcmp0(unit, field->unit) != 0)
        mux_loader_fail(loader, node,
                        "the ranges of %s have different units\n"
                        "Give all its ranges the same unit.",
                        field->id);
    field->unit = unit;
    g_autofree char *id = unit ? mux_values_normalize(unit) : NULL;
    if (id && (loader->format == 1 || strpbrk(id, ",=\"")))
        check_id(loader, node, unit, id);
    const MuxYaml *divisor = mux_loader_get_node(node, "divided_by");
    if (divisor && !field->is_status)
        mux_loader_fail(loader, divisor,
                        "\"divided_by\" is allowed only on a status field\n"
                        "Remove \"divided_by\".");
    else if (divisor)
        field->divisor = mux_loader_find_named_field(loader, divisor, false);
}

/* Reads a numeric range, which says what physical number each raw code stands for. If `node` is
 * NULL, each code stands for itself. */
static void read_range(Values *values, const MuxYaml *node, bool first)
{
    MuxLoader *loader = values->loader;
    mux_loader_check_keys(
        loader, node,
        MUX_WORDS("from", "step", "unit", "codes", "+signed", "+min", "+max", "+divided_by"));
    MuxRange range = { .first = 0,
                       .last = values->last_code,
                       .from = read_real_number(loader, node, "from", 0),
                       .step = read_real_number(loader, node, "step", 1) };
    const double min = read_real_number(loader, node, "min", -INFINITY);
    const double max = read_real_number(loader, node, "max", INFINITY);
    read_unit(values, node, first);
    read_code_span(values, mux_loader_get_node(node, "codes"), &range.first, &range.last);
    if (fabs(range.step) < SMALLEST_STEP)
        mux_loader_fail(
            loader, node,
            "the range's \"step\" is 0, or too small\n"
            "Set \"step\" to the change in the value from one code to the next, as in -2.");
    if (min > max)
        mux_loader_fail(loader, node,
                        "the range's min is above its max\n"
                        "Swap the two numbers.");
    if (!mux_loader_read_flag(loader, node, "signed")) {
        add_range(values, node, range, min, max);
        return;
    }
    if (mux_loader_get_node(node, "codes"))
        mux_loader_fail(loader, node,
                        "a signed range cannot have \"codes\"\n"
                        "Remove \"codes\", and limit the range with \"min\" and \"max\".");
    const uint32_t half = values->last_code / 2 + 1;
    add_range(values, node,
              (MuxRange){ .first = 0, .last = half - 1, .from = range.from, .step = range.step },
              min, max);
    add_range(values, node,
              (MuxRange){ .first = half,
                          .last = values->last_code,
                          .from = range.from - range.step * half,
                          .step = range.step },
              min, max);
}

static void read_ranges(Values *values, const MuxYaml *node)
{
    MuxLoader *loader = values->loader;
    const bool several = node && node->kind == MUX_YAML_LIST && loader->format > 1;
    const size_t count = several ? node->n_items : 1;
    if (count > MAX_RANGES) {
        mux_loader_fail(loader, node, "%s has more than %d ranges\nList its values instead.",
                        values->field->id, MAX_RANGES);
        return;
    }
    values->field->values->ranges = mux_loader_alloc(loader, 2 * count, sizeof(MuxRange));
    for (size_t i = 0; i < count; i++)
        read_range(values, several ? node->items[i] : node, i == 0);
}

/* Converts [no, yes] and [false, true] to [off, on]. People and YAML tools use all three
 * spellings. */
static void normalize_on_off(MuxLoader *loader, MuxField *field)
{
    static const char *const spellings[2][4] = { { "off", "false", "no" },
                                                 { "on", "true", "yes" } };
    if (field->values->n_named != 2 || field->values->n_ranges)
        return;
    MuxValue *const *named = field->values->named;
    const size_t first = g_strv_contains(spellings[1], named[0]->id);
    if (!g_strv_contains(spellings[first], named[0]->id) ||
        !g_strv_contains(spellings[!first], named[1]->id))
        return;
    for (size_t i = 0; i < 2; i++) {
        MuxValue *value = named[i];
        const char *id = spellings[i ^ first][0];
        if (g_ascii_strcasecmp(value->label, value->id) == 0)
            value->label = mux_loader_read_label(loader, NULL, id);
        value->id = mux_loader_strdup(loader, id);
    }
}

static int compare_code_spans(const void *a, const void *b)
{
    const Span *x = a, *y = b;
    return x->span.first < y->span.first ? -1 : x->span.first > y->span.first;
}

static void sort_and_store_code_spans(Values *values)
{
    MuxValues *all = values->field->values;
    uint64_t n_codes = 0;
    g_array_sort(values->spans, compare_code_spans);
    all->spans = mux_loader_alloc(values->loader, values->spans->len, sizeof(MuxSpan));
    for (size_t i = 0; i < values->spans->len; i++) {
        const Span *item = &g_array_index(values->spans, Span, i);
        if (i > 0 && item->span.first <= item[-1].span.last)
            fail_two_values_have_same_code(values, item->node, item->span.first,
                                           item[-1].span.value->id, item->span.value->id);
        all->spans[all->n_spans++] = item->span;
        n_codes += (uint64_t)item->span.last - item->span.first + 1;
    }
    for (size_t i = 0; i < all->n_ranges; i++)
        n_codes += (uint64_t)all->ranges[i].last - all->ranges[i].first + 1;
    all->has_gaps = n_codes <= values->last_code;
    all->n_named = values->named->len;
    all->named = mux_loader_alloc(values->loader, all->n_named, sizeof(MuxValue *));
    for (size_t i = 0; i < all->n_named; i++)
        all->named[i] = values->named->pdata[i];
}

static double get_lowest_amount(const MuxRun *run)
{
    if (!run->range)
        return run->value->is_number ? run->value->amount : -INFINITY;
    return run->range->from + run->range->step * (run->lowest - run->range->first);
}

static int compare_by_lowest_amount(const void *a, const void *b)
{
    return get_lowest_amount(a) < get_lowest_amount(b)
               ? -1
               : get_lowest_amount(a) > get_lowest_amount(b);
}

/* Gives each named value the number that is in its name, such as 6 for "6db". This is done only if
 * all such names have the same unit. */
static void derive_amounts_from_value_names(const MuxField *field)
{
    const MuxValues *all = field->values;
    if (!all->n_named)
        return;
    g_autofree char *range_unit =
        all->n_ranges ? mux_values_normalize(field->unit ? field->unit : "") : NULL;
    const char *unit = range_unit;
    bool alike = true;
    for (size_t i = 0; i < all->n_named; i++) {
        MuxValue *value = all->named[i];
        g_autofree char *number = g_strndup(value->id, strspn(value->id, "-." G_CSET_DIGITS));
        const char *rest = value->id + strlen(number);
        char *end;
        value->amount = g_ascii_strtod(number, &end);
        value->is_number = *number && !*end;
        if (value->is_number && !unit)
            unit = rest;
        alike = alike &&
                (!value->is_number || (g_str_equal(unit, rest) && !strpbrk(rest, G_CSET_DIGITS)));
    }
    if (alike)
        return;
    for (size_t i = 0; i < all->n_named; i++)
        all->named[i]->is_number = false;
}

/* Two ranges of one field can give the same physical number, such as -10 dB, with different codes.
 * This removes the repeated numbers from the start of the range `run`, so that each is listed once.
 * `highest` is the largest number in the earlier ranges, and `last_step` is the step of the
 * previous range. */
static void trim_overlap_with_earlier_ranges(MuxRun *run, double highest, double last_step)
{
    const double step = fabs(run->range->step);
    const double steps_shared = (highest - get_lowest_amount(run)) / step;
    const bool overlaps = steps_shared > -1e-6;
    const bool is_whole = fabs(steps_shared - round(steps_shared)) < 1e-6;
    const bool shares_only_its_end = round(steps_shared) == 0;
    if (overlaps && is_whole && (shares_only_its_end || step == last_step)) {
        const uint32_t skipped = (uint32_t)MIN(round(steps_shared) + 1, (double)run->count);
        run->lowest = run->range->step > 0 ? run->lowest + skipped : run->lowest - skipped;
        run->count -= skipped;
    }
}

/* Sorts the field's values into the order in which the user sees them. If two ranges give the same
 * number, it is listed only once. */
static void put_values_in_order(MuxLoader *loader, MuxField *field, bool is_route)
{
    MuxValues *all = field->values;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(MuxRun));
    for (const MuxRange *range = all->ranges; range && range < all->ranges + all->n_ranges; range++)
        g_array_append_vals(runs,
                            &(MuxRun){ .value = NULL,
                                       .range = range,
                                       .lowest = range->step > 0 ? range->first : range->last,
                                       .count = (size_t)range->last - range->first + 1 },
                            1);
    for (size_t i = 0; i < all->n_named; i++)
        g_array_append_vals(runs, &(MuxRun){ .value = all->named[i], .count = 1 }, 1);
    if (!is_route) {
        derive_amounts_from_value_names(field);
        g_array_sort(runs, compare_by_lowest_amount);
    }

    all->runs = mux_loader_alloc(loader, runs->len, sizeof(MuxRun));
    double highest = -INFINITY, last_step = 0;
    for (size_t i = 0; i < runs->len; i++) {
        MuxRun run = g_array_index(runs, MuxRun, i);
        if (run.range && !is_route)
            trim_overlap_with_earlier_ranges(&run, highest, last_step);
        if (run.range && run.count) {
            const double step = fabs(run.range->step);
            highest = MAX(highest, get_lowest_amount(&run) + step * (double)(run.count - 1));
            last_step = step;
        }
        if (run.count)
            all->runs[all->n_runs++] = run;
        field->n_values += run.count;
    }
}

MuxValues *mux_loader_new_value_table(MuxLoader *loader)
{
    MuxValues *values = mux_loader_alloc(loader, 1, sizeof *values);
    g_ptr_array_add(loader->owned->values, values);
    return values;
}

static int64_t find_power_on_code(const MuxLoader *loader, const MuxYaml *node,
                                  const MuxField *field)
{
    int64_t code = 0;
    if (!field->placed)
        return code;
    for (size_t i = 0; i < field->width; i++) {
        const MuxBit at = field->bits[i];
        if (loader->notes[at.index].power_on_unknown || mux_loader_get_node(node, "power_on"))
            return -1;
        code = code << 1 | (loader->chip->registers[at.index].power_on >> at.bit & 1);
    }
    return code;
}

bool mux_load_values(MuxLoader *loader, const MuxYaml *node, MuxField *field)
{
    const MuxYaml *table = mux_loader_get_node(node, "values"),
                  *range = mux_loader_get_node(node, "range");
    const MuxYaml *power_on = mux_loader_get_node(node, "power_on");
    g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(Span));
    g_autoptr(GPtrArray) named = g_ptr_array_new();
    g_autoptr(GHashTable) by_id = g_hash_table_new(g_str_hash, g_str_equal);
    Values values = {
        .loader = loader,
        .field = field,
        .last_code = mux_mask_of_low_bits(field->width),
        .power_on_code = find_power_on_code(loader, node, field),
        .keeps_reserved = field->is_status || (power_on && power_on->text &&
                                               g_ascii_strcasecmp(power_on->text, "reserved") == 0),
        .spans = spans,
        .named = named,
        .by_id = by_id,
    };
    field->values = mux_loader_new_value_table(loader);

    if (range || (!table && field->width > 1)) {
        read_ranges(&values, range);
        field->is_range = range || field->width >= RAW_RANGE_WIDTH;
        if (!range && mux_loader_get_node(node, "identity"))
            field->values->hex_digits = (uint8_t)((field->width + 3) / 4);
    } else if (!table) {
        add_codes(&values, NULL, "off", 0, 0);
        add_codes(&values, NULL, "on", 1, 1);
    }
    if (table && !loader->error)
        read_table(&values, table);
    sort_and_store_code_spans(&values);
    normalize_on_off(loader, field);
    if (!loader->error)
        put_values_in_order(loader, field, mux_loader_get_node(node, "route") != NULL);
    if (field->n_values == 0)
        mux_loader_fail(loader, node,
                        "the field %s has no values\n"
                        "List its values in the order of their codes, as in \"values: [off, on]\".",
                        field->id);
    return !loader->error;
}

const MuxValue *mux_loader_get_first_value(const MuxField *field)
{
    const MuxValues *all = field->values;
    return all->n_ranges ? mux_values_make_for_code(field, all->ranges[0].first) : all->named[0];
}

MuxValue *mux_loader_get_mutable_value(const MuxField *field, const MuxValue *value)
{
    for (size_t i = 0; i < field->values->n_named; i++)
        if (field->values->named[i] == value)
            return field->values->named[i];
    return mux_values_find_in_ranges(field, value->id);
}

void mux_loader_set_value_label(const MuxField *field, MuxValue *value, char *label)
{
    /* A value from a range frees its own label, so it needs a copy. The labels of other values
     * belong to the chip. */
    if (value == mux_values_find_in_ranges(field, value->id)) {
        char *copy = g_strdup(label);
        g_free(value->label);
        value->label = copy;
    } else {
        value->label = label;
    }
}
