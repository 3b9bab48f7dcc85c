#include "chip/load/load.h"
#include "chip/load/loader.h"

#include "base/words.h"

#define MAX_ID_LENGTH 64
#define MAX_MISTAKES 100
#define MAX_WAIT_US 10e6

static void free_value_cache(void *data)
{
    const MuxValues *values = data;
    if (values->made)
        g_hash_table_unref(values->made);
}

MuxLoader mux_loader_start(void)
{
    MuxOwnedChip *owned = g_new0(MuxOwnedChip, 1);
    owned->memory = g_ptr_array_new_with_free_func(g_free);
    owned->values = g_ptr_array_new_with_free_func(free_value_cache);
    owned->rules.fields = g_hash_table_new(g_str_hash, g_str_equal);
    owned->chip.rules = &owned->rules;
    owned->chip.framing = &owned->framing;
    return (MuxLoader){
        .owned = owned, .chip = &owned->chip, .rules = &owned->rules, .framing = &owned->framing
    };
}

void mux_chip_free(MuxChip *chip)
{
    MuxOwnedChip *owned = (MuxOwnedChip *)chip;
    if (!owned)
        return;
    g_hash_table_unref(owned->rules.fields);
    g_ptr_array_unref(owned->values);
    g_ptr_array_unref(owned->memory);
    g_free(owned);
}

void *mux_loader_alloc(MuxLoader *loader, size_t count, size_t size)
{
    void *memory = g_malloc0_n(MAX(count, 1), size);
    g_ptr_array_add(loader->owned->memory, memory);
    return memory;
}

char *mux_loader_strdup(MuxLoader *loader, const char *text)
{
    char *copy = g_strdup(text);
    g_ptr_array_add(loader->owned->memory, copy);
    return copy;
}

char *mux_loader_printf(MuxLoader *loader, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_ptr_array_add(loader->owned->memory, text);
    return text;
}

bool mux_loader_fail(MuxLoader *loader, const MuxYaml *node, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *cause = g_error_new_valist(MUX_ERROR, MUX_ERROR_INPUT, format, args);
    va_end(args);
    mux_loader_record_error(loader, node, cause);
    return false;
}

bool mux_loader_record_error(MuxLoader *loader, const MuxYaml *node, GError *cause)
{
    if (cause && !loader->error) {
        loader->error = g_steal_pointer(&cause);
        loader->error_line = node->line;
        loader->error_start = node->start;
        mux_yaml_add_location_to_error(node, &loader->error);
    }
    g_clear_error(&cause);
    return !loader->error;
}

bool mux_loader_move_error_to_mistakes(MuxLoader *loader)
{
    if (!loader->error)
        return true;
    MuxMistake mistake = { .error = g_steal_pointer(&loader->error),
                           .line = loader->error_line,
                           .start = loader->error_start };
    bool is_new = mistake.error->domain == MUX_ERROR && loader->mistakes->len < MAX_MISTAKES;
    /* A mistake in a repeated entry is reported only once. */
    for (size_t i = 0; i < loader->mistakes->len; i++) {
        if (!is_new)
            break;
        const MuxMistake *other = &g_array_index(loader->mistakes, MuxMistake, i);
        is_new = other->line != mistake.line || other->start != mistake.start;
    }
    if (is_new)
        g_array_append_val(loader->mistakes, mistake);
    else
        g_error_free(mistake.error);
    return false;
}

void mux_loader_mark_id_had_mistake(MuxLoader *loader, const char *id)
{
    g_hash_table_add(loader->faulty, mux_id_normalize(id));
}

bool mux_loader_check_id_had_no_mistake(MuxLoader *loader, const char *text)
{
    if (!loader->error && g_hash_table_size(loader->faulty)) {
        g_autofree char *id = mux_id_normalize(text);
        id[strcspn(id, "+-!=")] = '\0';
        /* An error from another GError domain is a marker: this entry refers to an earlier entry
         * that had a mistake. The entry is skipped, with no second report. */
        if (g_hash_table_contains(loader->faulty, id) || loader->mistakes->len == MAX_MISTAKES)
            loader->error = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CANCELLED, id);
    }
    return !loader->error;
}

bool mux_loader_expect_node_kind(MuxLoader *loader, const MuxYaml *node, MuxYamlKind kind)
{
    GError *cause = NULL;
    if (!node || loader->error || mux_yaml_expect(node, kind, &cause))
        return node && !loader->error;
    loader->error = cause;
    loader->error_line = node->line;
    loader->error_start = node->start;
    return false;
}

/* Returns the item of `keys` that matches this key, or NULL. */
static const char *find_key(const char *const *keys, const char *key)
{
    while (*keys && g_ascii_strcasecmp(*keys + (**keys == '+'), key) != 0)
        keys++;
    return *keys;
}

/* Reports a list that lacks its brackets. YAML reads {pins: 4, 6} as "pins: 4" and a key 6 with no
 * value. */
static bool check_for_list_without_brackets(MuxLoader *loader, const MuxYaml *map,
                                            const char *const *keys)
{
    if (map->kind != MUX_YAML_MAP)
        return true;
    for (size_t i = 1; i < map->n_items; i++) {
        const MuxYaml *before = map->items[i - 1], *item = map->items[i];
        if (item->kind == MUX_YAML_NULL && before->text && before->line == item->line &&
            !strchr(item->key, ':') && !find_key(keys, item->key))
            return mux_loader_fail(
                loader, item,
                "a comma ends the value of \"%s\", so \"%s\" was read as a new key\n"
                "Inside braces, put quotes around a text that holds a comma.",
                before->key, item->key);
    }
    return true;
}

static void fail_unknown_key(MuxLoader *loader, const MuxYaml *item, const char *const *keys)
{
    if (find_key(keys, item->key)) {
        mux_loader_fail(loader, item,
                        "the key '%s' needs format 2\nWrite 'format: 2' at the top%s.", item->key,
                        ", and 'write_all: true' to keep the same writes");
        return;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; keys[i]; i++)
        if (keys[i][0] != '+' || loader->format > 1)
            g_ptr_array_add(names, g_strdup(keys[i] + (keys[i][0] == '+')));
    g_ptr_array_add(names, NULL);
    g_autofree char *remedy =
        mux_suggest_similar_words(item->key, (const char *const *)names->pdata);
    mux_loader_fail(loader, item, "unknown key '%s'\n%s", item->key, remedy);
}

bool mux_loader_check_keys(MuxLoader *loader, const MuxYaml *map, const char *const *keys)
{
    if (!map || loader->error || !check_for_list_without_brackets(loader, map, keys))
        return false;
    if (map->kind == MUX_YAML_NULL || !mux_loader_expect_node_kind(loader, map, MUX_YAML_MAP))
        return !loader->error;
    for (size_t i = 0; i < map->n_items; i++) {
        if (loader->mistakes->len >= MAX_MISTAKES)
            break;
        const char *key = find_key(keys, map->items[i]->key);
        if (key && (key[0] != '+' || loader->format > 1))
            continue;
        mux_loader_move_error_to_mistakes(loader);
        fail_unknown_key(loader, map->items[i], keys);
    }
    return !loader->error;
}

const MuxYaml *mux_loader_get_node(const MuxYaml *map, const char *key)
{
    return map && map->kind == MUX_YAML_MAP ? mux_yaml_get(map, key) : NULL;
}

const MuxYaml *mux_loader_get_required_node(MuxLoader *loader, const MuxYaml *map, const char *key,
                                            const char *example)
{
    const MuxYaml *node = mux_loader_get_node(map, key);
    if (!node)
        mux_loader_fail(loader, map, "%s has no \"%s\"\nAdd it, as in \"%s: %s\".",
                        map->key ? map->key
                                 : (map == loader->root ? "the description" : "this entry"),
                        key, key, example);
    return node;
}

size_t mux_loader_count_items(const MuxYaml *node)
{
    if (!node)
        return 0;
    return node->kind == MUX_YAML_LIST ? node->n_items : 1;
}

const MuxYaml *mux_loader_get_item(const MuxYaml *node, size_t index)
{
    return node->kind == MUX_YAML_LIST ? node->items[index] : node;
}

/* Returns the text with each run of spaces, line ends and control characters replaced by one
 * space. */
static char *tidy_text(MuxLoader *loader, const char *text)
{
    g_autoptr(GString) line = g_string_sized_new(strlen(text));
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (!g_unichar_isspace(c) && !g_unichar_iscntrl(c))
            g_string_append_unichar(line, c);
        else if (line->len && line->str[line->len - 1] != ' ')
            g_string_append_c(line, ' ');
    }
    return line->len ? mux_loader_strdup(loader, g_strchomp(line->str)) : NULL;
}

char *mux_loader_get_text(MuxLoader *loader, const MuxYaml *map, const char *key)
{
    const MuxYaml *node = mux_loader_get_node(map, key);
    return mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR)
               ? tidy_text(loader, node->text)
               : NULL;
}

char *mux_loader_read_pin_names(MuxLoader *loader, const MuxYaml *map)
{
    const MuxYaml *list = mux_loader_get_node(map, "pins");
    if (!list)
        return NULL;
    g_autoptr(GString) pins = g_string_new(NULL);
    for (size_t i = 0; i < mux_loader_count_items(list); i++) {
        const MuxYaml *pin = mux_loader_get_item(list, i);
        if (mux_loader_expect_node_kind(loader, pin, MUX_YAML_SCALAR))
            g_string_append_printf(pins, "%s%s", i ? ", " : "", pin->text);
    }
    return tidy_text(loader, pins->str);
}

char *mux_loader_read_id(MuxLoader *loader, const MuxYaml *node, const char *text)
{
    g_autofree char *lower = g_strstrip(g_ascii_strdown(text, -1));
    const size_t length = strlen(lower);
    if (length == 0 || length > MAX_ID_LENGTH ||
        strspn(lower, G_CSET_a_2_z G_CSET_DIGITS "_") != length)
        mux_loader_fail(loader, node,
                        "\"%s\" cannot be an id\nUse 1 to %d letters, digits and underscores.",
                        text, MAX_ID_LENGTH);
    return mux_loader_strdup(loader, lower);
}

/* Makes a label from an id. For example, "6db" gives "+6 dB", "16x9" gives "16:9", and "tv_mute"
 * gives "Tv mute". */
static char *label_from_id(MuxLoader *loader, const char *id)
{
    static const char *const units[] = { "dB", "V", "mV", "Hz", "kHz", "MHz", "ms", "mA" };
    const int digits = (int)strspn(id, "-." G_CSET_DIGITS);
    if (digits) {
        for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
            if (g_ascii_strcasecmp(id + digits, units[i]) == 0)
                return mux_loader_printf(loader, "%s%.*s %s",
                                         i == 0 && g_ascii_strtod(id, NULL) > 0 ? "+" : "", digits,
                                         id, units[i]);
    }

    if (digits && g_str_equal(id + digits, "us"))
        return mux_loader_printf(loader, "%.*s µs", digits, id);

    char *label = g_strdelimit(mux_loader_strdup(loader, id), "_", ' ');
    if (digits && label[digits] == 'x' && g_ascii_isdigit(label[digits + 1]))
        label[digits] = ':';
    label[0] = g_ascii_toupper(label[0]);
    return label;
}

char *mux_loader_read_label(MuxLoader *loader, const MuxYaml *map, const char *id)
{
    char *label = mux_loader_get_text(loader, map, "label");
    return label ? label : label_from_id(loader, id);
}

uint32_t mux_loader_read_number(MuxLoader *loader, const MuxYaml *node, uint32_t max)
{
    uint32_t number = 0;
    GError *cause = NULL;
    if (mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        mux_parse_number(node->text, max, &number, &cause);
    return mux_loader_record_error(loader, node, cause) ? number : 0;
}

uint32_t mux_loader_parse_hex(MuxLoader *loader, const MuxYaml *node, const char *text,
                              uint32_t max)
{
    guint64 plain;
    if (text[0] == '0' && text[1] == 'x' &&
        g_ascii_string_to_unsigned(text + 2, 16, 0, max, &plain, NULL))
        return (uint32_t)plain;
    g_autofree char *word = mux_id_normalize(text);
    const bool bare = word[strspn(word, G_CSET_DIGITS)] == '\0';
    if (bare && strlen(word + strspn(word, "0")) > 1) {
        mux_loader_fail(
            loader, node,
            "%s is ambiguous: nothing says whether it is hexadecimal, decimal or binary\n"
            "Write it in hexadecimal after 0x, or in binary after 0b.",
            text);
        return 0;
    }
    /* A number with a letter in it, such as 0d, can only be hexadecimal. */
    const bool two_digits =
        strlen(word) == 2 && g_ascii_isxdigit(word[0]) && g_ascii_isxdigit(word[1]);
    g_autofree char *marked = g_strconcat(two_digits ? "0x" : "", two_digits ? word : text, NULL);
    uint32_t number = 0;
    GError *cause = NULL;
    mux_parse_number(marked, max, &number, &cause);
    return mux_loader_record_error(loader, node, cause) ? number : 0;
}

uint32_t mux_loader_read_optional_hex(MuxLoader *loader, const MuxYaml *map, const char *key,
                                      uint32_t max, uint32_t fallback)
{
    const MuxYaml *node = mux_loader_get_node(map, key);
    return mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR)
               ? mux_loader_parse_hex(loader, node, node->text, max)
               : fallback;
}

uint32_t mux_loader_read_duration_us(MuxLoader *loader, const MuxYaml *node)
{
    static const struct {
        const char *name;
        double us;
    } units[] = { { .name = "us", .us = 1 },
                  { .name = "µs", .us = 1 },
                  { .name = "ms", .us = 1e3 },
                  { .name = "s", .us = 1e6 } };
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return 0;
    char *unit;
    const double amount = g_ascii_strtod(node->text, &unit);
    if (unit != node->text) {
        for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
            if (g_ascii_strcasecmp(unit + strspn(unit, " "), units[i].name) == 0 && amount >= 0 &&
                amount * units[i].us <= MAX_WAIT_US)
                return (uint32_t)(amount * units[i].us);
    }
    mux_loader_fail(loader, node,
                    "\"%s\" is not a valid waiting time\n"
                    "Give a time of at most 10 s with its unit, as in 25 ms.",
                    node->text);
    return 0;
}

size_t mux_loader_read_choice(MuxLoader *loader, const MuxYaml *map, const char *key,
                              const char *const *words, size_t fallback)
{
    const char *text = mux_loader_get_text(loader, map, key);
    if (!text)
        return fallback;
    g_autofree char *word = mux_id_normalize(text);
    for (size_t i = 0; words[i]; i++)
        if (g_str_equal(word, words[i]))
            return i;
    g_autofree char *remedy = mux_suggest_similar_words(text, words);
    mux_loader_fail(loader, mux_loader_get_node(map, key), "%s cannot be \"%s\"\n%s", key, text,
                    remedy);
    return fallback;
}

bool mux_loader_read_flag(MuxLoader *loader, const MuxYaml *map, const char *key)
{
    static const char *const words[] = { "false", "true", "no", "yes", "off", "on", NULL };
    return mux_loader_read_choice(loader, map, key, words, 0) % 2;
}

MuxCertainty mux_loader_read_certainty(MuxLoader *loader, const MuxYaml *map)
{
    return (MuxCertainty)mux_loader_read_choice(
        loader, map, "certainty", MUX_WORDS("documented", "inferred", "unknown"),
        mux_loader_get_node(map, "doubt") ? MUX_CERTAINTY_INFERRED : MUX_CERTAINTY_DOCUMENTED);
}

MuxField *mux_loader_find_named_field(MuxLoader *loader, const MuxYaml *node, bool status)
{
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR) ||
        !mux_loader_check_id_had_no_mistake(loader, node->text))
        return NULL;
    GError *cause = NULL;
    const MuxField *field = status ? mux_chip_find_status_field(loader->chip, node->text, &cause)
                                   : mux_chip_find_field(loader->chip, node->text, &cause);
    mux_loader_record_error(loader, node, cause);
    return field ? g_hash_table_lookup(loader->rules->fields, field->id) : NULL;
}

bool mux_loader_parse_setting(MuxLoader *loader, const MuxYaml *node, const char *text,
                              MuxSetting *setting)
{
    GError *cause = NULL;
    return mux_loader_check_id_had_no_mistake(loader, text) &&
           (mux_chip_parse_setting(loader->chip, text, setting, &cause) ||
            mux_loader_record_error(loader, node, cause));
}

bool mux_loader_read_setting(MuxLoader *loader, const MuxYaml *node, MuxSetting *setting)
{
    return mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR) &&
           mux_loader_parse_setting(loader, node, node->text, setting);
}

MuxSetting *mux_loader_read_settings(MuxLoader *loader, const MuxYaml *list, size_t *n)
{
    MuxSetting *settings =
        mux_loader_alloc(loader, mux_loader_count_items(list), sizeof(MuxSetting));
    *n = 0;
    while (*n < mux_loader_count_items(list) &&
           mux_loader_read_setting(loader, mux_loader_get_item(list, *n), &settings[*n]))
        ++*n;
    return settings;
}

const MuxValue *mux_loader_find_named_value(MuxLoader *loader, const MuxYaml *node,
                                            const MuxField *field)
{
    if (!mux_loader_expect_node_kind(loader, node, MUX_YAML_SCALAR))
        return NULL;
    GError *cause = NULL;
    const MuxValue *value = mux_field_find_value(field, node->text, &cause);
    mux_loader_record_error(loader, node, cause);
    return value;
}
