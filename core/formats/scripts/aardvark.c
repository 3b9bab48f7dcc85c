/* Reads the XML batch scripts of Total Phase's Aardvark and Promira adapters. */
#include "formats/scripts/formats.h"

#include "base/words.h"

typedef struct {
    MuxScriptBuilder *builder;
    uint32_t depth;
    bool joins_next;   /* the last message had nostop="1" */
    bool paused;       /* a sleep came after the last message */
    MuxMessage *write; /* the write whose bytes are being read; or NULL */
    bool has_count;    /* true if that write has a "count" attribute */
    uint32_t radix;
    GString *text;
} Parser;

typedef struct {
    const char *name, **keys, **values;
} Element;

/* Returns the value of the attribute `key`. If it is missing, the result is `fallback`. If
 * `fallback` is NULL too, `error` is set. */
static const char *get_text(const Element *element, const char *key, const char *fallback,
                            GError **error)
{
    for (size_t i = 0; element->keys[i]; i++)
        if (g_ascii_strcasecmp(element->keys[i], key) == 0)
            return element->values[i];
    if (!fallback)
        mux_fail(error, MUX_ERROR_INPUT, "<%s> has no %s\nAdd %s=\"...\".", element->name, key,
                 key);
    return fallback;
}

static bool get_number(const Element *element, const char *key, const char *fallback, uint32_t max,
                       uint32_t *number, GError **error)
{
    const char *text = get_text(element, key, fallback, error);
    if (!text || mux_parse_number(text, max, number, error))
        return text != NULL;
    g_prefix_error(error, "in %s: ", key);
    return false;
}

static bool check_attributes(const Element *element, GError **error)
{
    static const char *const known[] = { "addr", "count", "radix", "nostop", NULL };
    for (size_t i = 0; element->keys[i]; i++) {
        g_autofree char *key = g_ascii_strdown(element->keys[i], -1);
        if (!g_strv_contains(known, key) && !g_str_equal(element->values[i], "0"))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "the attribute %.40s is not supported\n"
                            "Use only addr, count, radix and nostop.",
                            key);
    }
    return true;
}

static bool start_message(Parser *parser, const Element *element, bool read, GError **error)
{
    uint32_t address = 0, count = 0, nostop = 0;
    parser->has_count = read || get_text(element, "count", NULL, NULL);
    if (!check_attributes(element, error) ||
        !get_number(element, "addr", NULL, 0x7f, &address, error) ||
        !get_number(element, "count", read ? NULL : "0", MUX_MESSAGE_MAX, &count, error) ||
        !get_number(element, "nostop", "0", 1, &nostop, error))
        return false;
    const bool has_no_bytes = read || (parser->has_count && !count);
    if (!get_number(element, "radix", has_no_bytes ? "16" : NULL, 16, &parser->radix, error))
        return false;
    mux_builder_note_ambiguous_address(parser->builder, get_text(element, "addr", "", NULL),
                                       (uint8_t)address);
    if (parser->radix < 2)
        return mux_fail(error, MUX_ERROR_INPUT, "the radix is too small\nWrite 16 or 10.");
    if (parser->paused)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "a sleep comes before this repeated START, but muxbench cannot pause "
                        "within a transaction\n"
                        "Remove the sleep, or remove the nostop before it.");
    if (!parser->joins_next)
        mux_builder_add_txn(parser->builder, MUX_PRINT_BYTES);
    parser->joins_next = nostop;
    MuxMessage *message =
        mux_builder_add_message(parser->builder, (uint8_t)address, read, count, error);
    parser->write = read ? NULL : message;
    return message != NULL;
}

static bool read_element(Parser *parser, const Element *element, GError **error)
{
    static const char *const settings[] = { "configure", "spi_config", "spi_bitrate", NULL };
    MuxScriptBuilder *builder = parser->builder;
    const char *name = element->name;
    uint32_t number = 0;
    if (parser->depth == 1 && (g_str_equal(name, "aardvark") || g_str_equal(name, "adapter")))
        return true;
    if (parser->depth > 2)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "<%.40s> is inside another command\n"
                        "Close the outer command first.",
                        name);
    if (g_str_equal(name, "i2c_write") || g_str_equal(name, "i2c_read"))
        return start_message(parser, element, g_str_equal(name, "i2c_read"), error);
    if (g_str_equal(name, "sleep")) {
        const char *ms = get_text(element, "ms", NULL, error);
        parser->paused = parser->joins_next;
        return ms && mux_builder_add_wait(builder, ms, 1e3, error);
    }
    if (g_str_equal(name, "i2c_bitrate")) {
        if (!get_number(element, "khz", NULL, 10000, &number, error))
            return false;
        builder->script->max_hz = MIN(builder->script->max_hz, MAX(number, 1) * 1000);
    } else if (g_str_equal(name, "i2c_free_bus")) {
        parser->joins_next = parser->paused = false;
    } else if (!g_strv_contains(settings, name)) {
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "<%.40s> is not supported\n"
            "Use only configure, i2c_bitrate, i2c_write, i2c_read, i2c_free_bus and sleep.",
            name);
    } else if (!g_str_equal(get_text(element, "tpower", "0", NULL), "0")) {
        mux_builder_add_note(builder, "the attribute tpower is ignored: muxbench cannot power the "
                                      "board, so it needs its own supply");
    }
    return true;
}

/* If the write has no "count" attribute, sets its length to the number of listed bytes. */
static bool set_write_length(const Parser *parser, char **words, GError **error)
{
    size_t count = 0;
    for (; *words; words++)
        count += **words != '\0';
    if (!count || count > MUX_MESSAGE_MAX)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "the write has no count attribute, and holds %zu bytes\n"
                        "Give the write 1 to %d bytes.",
                        count, MUX_MESSAGE_MAX);
    mux_message_resize(parser->write, count);
    parser->builder->n_bytes += count;
    return true;
}

static bool parse_write_data_bytes(const Parser *parser, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(parser->text->str, " \n,", -1);
    if (!parser->has_count && !set_write_length(parser, words, error))
        return false;
    size_t count = 0;
    for (char **word = words; *word; word++) {
        guint64 value;
        if (!**word)
            continue;
        const bool prefixed = parser->radix == 16 && g_ascii_strncasecmp(*word, "0x", 2) == 0;
        if (!g_ascii_string_to_unsigned(prefixed ? *word + 2 : *word, parser->radix, 0, UINT8_MAX,
                                        &value, NULL))
            return mux_fail(error, MUX_ERROR_INPUT,
                            "\"%.40s\" is not a byte in radix %u\n"
                            "Correct the byte or the radix.",
                            *word, parser->radix);
        if (count++ < parser->write->length)
            parser->write->data[count - 1] = (uint8_t)value;
    }
    return count == parser->write->length ||
           mux_fail(error, MUX_ERROR_INPUT,
                    "the count is %zu, but the write has %zu bytes\n"
                    "Correct the count or the bytes.",
                    parser->write->length, count);
}

static void on_element_start(GMarkupParseContext *context, const char *name, const char **keys,
                             const char **values, void *data, GError **error)
{
    Parser *parser = data;
    parser->depth++;
    read_element(parser, &(Element){ .name = name, .keys = keys, .values = values }, error);
}

static void on_element_end(GMarkupParseContext *context, const char *name, void *data,
                           GError **error)
{
    Parser *parser = data;
    parser->depth--;
    if (parser->write)
        parse_write_data_bytes(parser, error);
    parser->write = NULL;
    g_string_truncate(parser->text, 0);
}

static void on_element_text(GMarkupParseContext *context, const char *text, gsize length,
                            void *data, GError **error)
{
    Parser *parser = data;
    if (parser->write)
        g_string_append_len(parser->text, text, (gssize)length);
    else if (strspn(text, " \n") < length)
        mux_builder_add_note(parser->builder,
                             "the text before this tag is outside any <i2c_write>, and is ignored");
}

/* Some files open with a comment in double braces, which is not XML. */
static void skip_braced_comment(MuxScriptBuilder *builder)
{
    g_autoptr(GRegex) regex =
        g_regex_new("\\A\\s*{{\\s*<!--(?>.*?-->)\\s*}}", G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int length = 0;
    if (g_regex_match(regex, builder->rest, 0, &match))
        g_match_info_fetch_pos(match, 0, NULL, &length);
    for (; length > 0; length--)
        builder->n_lines += *builder->rest++ == '\n';
}

static bool read_script(MuxScriptBuilder *builder, GError **error)
{
    static const GMarkupParser callbacks = { .start_element = on_element_start,
                                             .end_element = on_element_end,
                                             .text = on_element_text };
    g_autoptr(GString) text = g_string_new(NULL);
    Parser parser = { .builder = builder, .text = text };
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&callbacks, G_MARKUP_TREAT_CDATA_AS_TEXT, &parser, NULL);
    g_autoptr(GError) failure = NULL;
    skip_braced_comment(builder);
    /* The parser gets one line at a time, because the line number that GLib reports can be one too
     * high. */
    while (*builder->rest && !failure) {
        g_autofree char *line = mux_builder_take_line(builder);
        if (g_markup_parse_context_parse(context, line, -1, &failure))
            g_markup_parse_context_parse(context, "\n", 1, &failure);
    }
    if (!failure && g_markup_parse_context_end_parse(context, &failure))
        return true;
    const char *cause = strstr(failure->message, ": ");
    if (failure->domain == MUX_ERROR)
        return mux_fail(error, MUX_ERROR_INPUT, "%s", failure->message);
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the XML is damaged: %.200s\n"
                    "Correct the XML, or export the script again.",
                    cause ? cause + 2 : failure->message);
}

const MuxScriptFormat mux_aardvark_script = {
    .name = "Aardvark XML script",
    .pattern = "(\\A<[?!](?s:.*?)|<[?!].*)?<(aardvark|adapter|i2c_write|i2c_read)\\b",
    .read = read_script,
};
