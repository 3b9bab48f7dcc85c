#include "base/json.h"

#include <inttypes.h>
#include <math.h>

static bool needs_escape(char character)
{
    return g_ascii_iscntrl(character) || character == '"' || character == '\\';
}

static void append_escape(GString *out, char character)
{
    if (character == '\n')
        g_string_append(out, "\\n");
    else if (g_ascii_iscntrl(character))
        g_string_append_printf(out, "\\u%04x", character);
    else
        g_string_append_c(g_string_append_c(out, '\\'), character);
}

static void append_string(GString *out, const char *text)
{
    /* File names and mistyped words can be any bytes. */
    g_autofree char *valid = g_utf8_validate(text, -1, NULL) ? NULL : g_utf8_make_valid(text, -1);
    g_string_append_c(out, '"');
    for (const char *at = valid ? valid : text; *at; at++) {
        if (needs_escape(*at))
            append_escape(out, *at);
        else
            g_string_append_c(out, *at);
    }
    g_string_append_c(out, '"');
}

static void append_comma_and_key(GString *out, const char *key)
{
    const bool is_first = out->len == 0 || strchr("{[", out->str[out->len - 1]);
    if (!is_first)
        g_string_append_c(out, ',');
    if (key) {
        append_string(out, key);
        g_string_append_c(out, ':');
    }
}

static void add_literal(GString *out, const char *key, const char *literal)
{
    append_comma_and_key(out, key);
    g_string_append(out, literal);
}

void mux_json_open(GString *out, const char *key, char bracket)
{
    append_comma_and_key(out, key);
    g_string_append_c(out, bracket);
}

void mux_json_close(GString *out, char bracket)
{
    g_string_append_c(out, bracket);
}

void mux_json_add_null(GString *out, const char *key)
{
    add_literal(out, key, "null");
}

void mux_json_add_text(GString *out, const char *key, const char *text)
{
    if (!text) {
        mux_json_add_null(out, key);
        return;
    }
    append_comma_and_key(out, key);
    append_string(out, text);
}

void mux_json_add_int(GString *out, const char *key, int64_t number)
{
    char text[sizeof "-9223372036854775808"];
    g_snprintf(text, sizeof text, "%" PRId64, number);
    add_literal(out, key, text);
}

void mux_json_add_real(GString *out, const char *key, double number)
{
    if (!isfinite(number)) {
        mux_json_add_null(out, key);
        return;
    }
    /* 15 significant digits are tried first, so that 0.1 is not written as 0.10000000000000001. If
     * they do not read back as the same number, 17 digits always do. */
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.15g", number);
    if (g_ascii_strtod(text, NULL) != number)
        g_ascii_formatd(text, sizeof text, "%.17g", number);
    add_literal(out, key, text);
    if (!strpbrk(text, ".e"))
        g_string_append(out, ".0");
}

void mux_json_add_flag(GString *out, const char *key, bool flag)
{
    add_literal(out, key, flag ? "true" : "false");
}

void mux_json_add_bytes(GString *out, const char *key, const uint8_t *bytes, size_t count)
{
    mux_json_open(out, key, '[');
    for (size_t i = 0; i < count; i++)
        mux_json_add_int(out, NULL, bytes[i]);
    mux_json_close(out, ']');
}

void mux_json_add_optional_text(GString *out, const char *key, const char *text)
{
    if (text)
        mux_json_add_text(out, key, text);
}

void mux_json_add_flag_if_true(GString *out, const char *key, bool flag)
{
    if (flag)
        mux_json_add_flag(out, key, true);
}

void mux_json_flush(GString *out, FILE *stream)
{
    /* The last character stays in `out`, because append_comma_and_key looks at it to decide on a
     * comma. */
    const size_t length = out->len ? out->len - 1 : 0;
    fwrite(out->str, 1, length, stream);
    g_string_erase(out, 0, (gssize)length);
}
