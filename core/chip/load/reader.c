#include "chip/load/loader.h"

#include "base/words.h"

#define MAX_ID_LENGTH 64

void *mux_load_alloc(MuxLoader *loader, size_t count, size_t size)
{
    void *memory = g_malloc0_n(MAX(count, 1), size);
    g_ptr_array_add(loader->memory, memory);
    return memory;
}

char *mux_load_printf(MuxLoader *loader, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_ptr_array_add(loader->memory, text);
    return text;
}

bool mux_load_fail(MuxLoader *loader, const MuxYaml *node, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GError *cause = g_error_new_valist(MUX_ERROR, MUX_ERROR_INPUT, format, args);
    va_end(args);
    mux_load_adopt(loader, node, cause);
    return false;
}

bool mux_load_adopt(MuxLoader *loader, const MuxYaml *node, GError *cause)
{
    if (cause && !loader->error) {
        loader->error = g_steal_pointer(&cause);
        mux_yaml_locate(node, &loader->error);
    }
    g_clear_error(&cause);
    return !loader->error;
}

bool mux_load_expect(MuxLoader *loader, const MuxYaml *node, MuxYamlKind kind)
{
    return node && !loader->error && mux_yaml_expect(node, kind, &loader->error);
}

/* YAML reads {pins: 4, 6} as pins 4 and an empty key 6, which nobody means. */
static bool check_commas(MuxLoader *loader, const MuxYaml *map, const char *const *keys)
{
    for (size_t i = 1; map->kind == MUX_YAML_MAP && i < map->n_items; i++) {
        const MuxYaml *before = map->items[i - 1], *item = map->items[i];
        if (item->kind == MUX_YAML_NULL && before->text && before->line == item->line &&
            !strchr(item->key, ':') && !g_strv_contains(keys, item->key))
            return mux_load_fail(loader, item,
                                 "a comma ends \"%s\" before \"%s\"\n"
                                 "Inside braces, put quotes around a text that holds a comma.",
                                 before->key, item->key);
    }
    return true;
}

bool mux_load_keys(MuxLoader *loader, const MuxYaml *map, const char *const *keys)
{
    return map && !loader->error && check_commas(loader, map, keys) &&
           (map->kind == MUX_YAML_NULL || mux_yaml_check_keys(map, keys, &loader->error));
}

const MuxYaml *mux_load_get(const MuxYaml *map, const char *key)
{
    return map && map->kind == MUX_YAML_MAP ? mux_yaml_get(map, key) : NULL;
}

const MuxYaml *mux_load_need(MuxLoader *loader, const MuxYaml *map, const char *key,
                             const char *example)
{
    const MuxYaml *node = mux_load_get(map, key);
    if (!node)
        mux_load_fail(loader, map, "%s has no \"%s\"\nAdd it, as in \"%s: %s\".",
                      map->key ? map->key
                               : (map == loader->root ? "the description" : "this entry"),
                      key, key, example);
    return node;
}

size_t mux_load_count(const MuxYaml *node)
{
    if (!node)
        return 0;
    return node->kind == MUX_YAML_LIST ? node->n_items : 1;
}

const MuxYaml *mux_load_item(const MuxYaml *node, size_t index)
{
    return node->kind == MUX_YAML_LIST ? node->items[index] : node;
}

/* Every run of spaces, line ends and control characters becomes one space. */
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
    return line->len ? mux_load_printf(loader, "%s", g_strchomp(line->str)) : NULL;
}

char *mux_load_text(MuxLoader *loader, const MuxYaml *map, const char *key)
{
    const MuxYaml *node = mux_load_get(map, key);
    return mux_load_expect(loader, node, MUX_YAML_SCALAR) ? tidy_text(loader, node->text) : NULL;
}

char *mux_load_pins(MuxLoader *loader, const MuxYaml *map)
{
    const MuxYaml *list = mux_load_get(map, "pins");
    g_autoptr(GString) pins = g_string_new(NULL);
    for (size_t i = 0; i < mux_load_count(list); i++) {
        const MuxYaml *pin = mux_load_item(list, i);
        if (mux_load_expect(loader, pin, MUX_YAML_SCALAR))
            g_string_append_printf(pins, "%s%s", i ? ", " : "", pin->text);
    }
    return tidy_text(loader, pins->str);
}

char *mux_load_id(MuxLoader *loader, const MuxYaml *node, const char *text)
{
    g_autofree char *lower = g_strstrip(g_ascii_strdown(text, -1));
    const size_t length = strlen(lower);
    if (length == 0 || length > MAX_ID_LENGTH ||
        strspn(lower, G_CSET_a_2_z G_CSET_DIGITS "_") != length)
        mux_load_fail(loader, node,
                      "\"%s\" cannot be an id\nUse 1 to %d letters, digits and underscores.", text,
                      MAX_ID_LENGTH);
    return mux_load_printf(loader, "%s", lower);
}

/* "6db" gives "+6 dB", "16x9" gives "16:9" and "tv_mute" gives "Tv mute". */
static char *label_from_id(MuxLoader *loader, const char *id)
{
    static const char *const units[] = { "dB", "V", "mV", "Hz", "kHz", "MHz", "ms", "mA" };
    const int digits = (int)strspn(id, "-." G_CSET_DIGITS);
    for (size_t i = 0; digits && i < G_N_ELEMENTS(units); i++)
        if (g_ascii_strcasecmp(id + digits, units[i]) == 0)
            return mux_load_printf(loader, "%s%.*s %s",
                                   i == 0 && g_ascii_strtod(id, NULL) > 0 ? "+" : "", digits, id,
                                   units[i]);

    char *label = g_strdelimit(mux_load_printf(loader, "%s", id), "_", ' ');
    if (digits && label[digits] == 'x' && g_ascii_isdigit(label[digits + 1]))
        label[digits] = ':';
    label[0] = g_ascii_toupper(label[0]);
    return label;
}

char *mux_load_label(MuxLoader *loader, const MuxYaml *map, const char *id)
{
    char *label = mux_load_text(loader, map, "label");
    return label ? label : label_from_id(loader, id);
}

uint32_t mux_load_number(MuxLoader *loader, const MuxYaml *node, uint32_t max)
{
    uint32_t number = 0;
    GError *cause = NULL;
    if (mux_load_expect(loader, node, MUX_YAML_SCALAR))
        mux_parse_number(node->text, max, &number, &cause);
    return mux_load_adopt(loader, node, cause) ? number : 0;
}

uint8_t mux_load_byte(MuxLoader *loader, const MuxYaml *node, const char *text)
{
    g_autofree char *word = mux_id_normalize(text);
    const bool bare = word[strspn(word, G_CSET_DIGITS)] == '\0';
    if (bare && strlen(word + strspn(word, "0")) > 1) {
        mux_load_fail(loader, node,
                      "%s is ambiguous: nothing says whether it is hexadecimal, decimal or binary\n"
                      "Write it in hexadecimal after 0x, or in binary after 0b.",
                      text);
        return 0;
    }
    /* With a letter in it, as in 0d, it can only be hexadecimal. */
    uint32_t number = 0;
    if (strlen(word) == 2 && g_ascii_isxdigit(word[0]) && g_ascii_isxdigit(word[1]))
        return (uint8_t)g_ascii_strtoull(word, NULL, 16);
    GError *cause = NULL;
    mux_parse_number(text, UINT8_MAX, &number, &cause);
    return mux_load_adopt(loader, node, cause) ? (uint8_t)number : 0;
}

size_t mux_load_choice(MuxLoader *loader, const MuxYaml *map, const char *key,
                       const char *const *words, size_t fallback)
{
    const char *text = mux_load_text(loader, map, key);
    if (!text)
        return fallback;
    g_autofree char *word = mux_id_normalize(text);
    for (size_t i = 0; words[i]; i++)
        if (g_str_equal(word, words[i]))
            return i;
    g_autofree char *remedy = mux_suggest(text, words);
    mux_load_fail(loader, mux_load_get(map, key), "%s cannot be \"%s\"\n%s", key, text, remedy);
    return fallback;
}

bool mux_load_flag(MuxLoader *loader, const MuxYaml *map, const char *key)
{
    static const char *const words[] = { "false", "true", "no", "yes", "off", "on", NULL };
    return mux_load_choice(loader, map, key, words, 0) % 2;
}

MuxCertainty mux_load_certainty(MuxLoader *loader, const MuxYaml *map)
{
    return (MuxCertainty)mux_load_choice(
        loader, map, "certainty", MUX_WORDS("documented", "inferred", "unknown"),
        mux_load_get(map, "doubt") ? MUX_CERTAINTY_INFERRED : MUX_CERTAINTY_DOCUMENTED);
}

const MuxField *mux_load_field_name(MuxLoader *loader, const MuxYaml *node)
{
    if (!mux_load_expect(loader, node, MUX_YAML_SCALAR))
        return NULL;
    GError *cause = NULL;
    const MuxField *field = mux_chip_find_field(loader->chip, node->text, &cause);
    mux_load_adopt(loader, node, cause);
    return field;
}

const MuxValue *mux_load_value_name(MuxLoader *loader, const MuxYaml *node, const MuxField *field)
{
    if (!mux_load_expect(loader, node, MUX_YAML_SCALAR))
        return NULL;
    GError *cause = NULL;
    const MuxValue *value = mux_field_find_value(field, node->text, &cause);
    mux_load_adopt(loader, node, cause);
    return value;
}
