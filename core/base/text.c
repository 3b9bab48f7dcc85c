#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#define UTF8_MARK "\xef\xbb\xbf"
#define DOS_END_OF_FILE '\x1a'

/* Returns the name of the file's UTF-16 or UTF-32 encoding, or NULL if it has neither. The encoding
 * is detected from a byte-order mark, or else from the zero bytes that ASCII letters have in these
 * encodings. */
static const char *find_wide_encoding(const uint8_t *bytes, size_t length)
{
    static const struct {
        const char *mark;
        size_t length;
        const char *encoding;
    } marks[] = {
        { .mark = "\xff\xfe\0\0", .length = 4, .encoding = "UTF-32LE" },
        { .mark = "\0\0\xfe\xff", .length = 4, .encoding = "UTF-32BE" },
        { .mark = "\xff\xfe", .length = 2, .encoding = "UTF-16LE" },
        { .mark = "\xfe\xff", .length = 2, .encoding = "UTF-16BE" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        if (length >= marks[i].length && memcmp(bytes, marks[i].mark, marks[i].length) == 0)
            return marks[i].encoding;

    size_t sample = MIN(length, 1024), zeros[2] = { 0, 0 };
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > sample / 4 && zeros[0] <= zeros[1] / 8)
        return "UTF-16LE";
    if (zeros[0] > sample / 4 && zeros[1] <= zeros[0] / 8)
        return "UTF-16BE";
    return NULL;
}

/* Returns the number of bytes of the UTF-8 character at `at`. Returns 0 if the bytes are not valid
 * UTF-8. */
static size_t get_utf8_char_length(const char *at, const char *end)
{
    const gunichar c = g_utf8_get_char_validated(at, end - at);
    return g_unichar_validate(c) ? (size_t)g_unichar_to_utf8(c, NULL) : 0;
}

/* Whether the text contains an accented letter or a punctuation mark in UTF-8. Real Windows-1252
 * text practically never has those byte sequences. */
static bool contains_multibyte_utf8(const char *raw, const char *end)
{
    for (const char *at = raw; at < end; at++)
        if ((*at == '\xc2' || *at == '\xc3' || *at == '\xe2') && get_utf8_char_length(at, end))
            return true;
    return false;
}

/* Decodes a file that mixes UTF-8 and Windows-1252, which happens if two editors have saved it.
 * Returns NULL if a byte is valid in neither encoding. */
static char *decode_mixed_encoding(const char *raw, const char *end, size_t *size)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *at = raw; at < end;) {
        const size_t length = get_utf8_char_length(at, end);
        g_autofree char *converted =
            length ? NULL : g_convert(at, 1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
        if (!length && (!converted || !*at))
            return NULL;
        g_string_append_len(text, converted ? converted : at, converted ? -1 : (gssize)length);
        at += MAX(length, 1);
    }
    *size = text->len;
    return g_string_free(g_steal_pointer(&text), FALSE);
}

static void strip_bom_and_unify_line_ends(char *text)
{
    const char *from = text;
    char *to = text;
    while (g_str_has_prefix(from, UTF8_MARK))
        from += strlen(UTF8_MARK);
    while (*from) {
        if (*from == '\r') {
            /* If a file's line ends were converted to Windows form twice, they are CR CR LF. */
            if (from[1] == '\r' && from[2] == '\n')
                from++;
            from += from[1] == '\n' ? 2 : 1;
            *to++ = '\n';
        } else {
            *to++ = *from++;
        }
    }
    if (to > text && to[-1] == DOS_END_OF_FILE)
        to--;
    *to = '\0';
}

char *mux_text_decode(const uint8_t *bytes, size_t length, const char *name, GError **error)
{
    if (length == 0)
        return g_strdup("");

    const char *raw = (const char *)bytes;
    const char *encoding = find_wide_encoding(bytes, length);
    const bool marked_utf8 = length >= 3 && memcmp(bytes, UTF8_MARK, 3) == 0;
    size_t size = length;
    g_autofree char *text = NULL;
    if (!encoding && g_utf8_validate_len(raw, length, NULL))
        text = g_strndup(raw, length);
    else if (!encoding && (marked_utf8 || contains_multibyte_utf8(raw, raw + length)))
        text = decode_mixed_encoding(raw, raw + length, &size);
    else
        text = g_convert(raw, (gssize)length, "UTF-8", encoding ? encoding : "WINDOWS-1252", NULL,
                         &size, NULL);

    if (!text || strlen(text) != size) {
        mux_fail(error, MUX_ERROR_INPUT,
                 "%s: this is not a text file, or it is damaged\n"
                 "Save it as plain text in UTF-8, UTF-16 or Windows-1252.",
                 name);
        return NULL;
    }
    strip_bom_and_unify_line_ends(text);
    return g_steal_pointer(&text);
}

static bool fail_to_read(const char *name, int code, GError **error)
{
    const char *remedy = code == EISDIR   ? "Name a file in that folder."
                         : code == EACCES ? "Check its permissions."
                                          : "Check the name and the folder.";
    return mux_fail(error, MUX_ERROR_INPUT, "%s: cannot be read: %s\n%s", name, g_strerror(code),
                    remedy);
}

static bool read_whole_file(FILE *file, const char *name, size_t limit, GString *bytes,
                            GError **error)
{
    char chunk[16384];
    size_t count;
    while ((count = fread(chunk, 1, sizeof chunk, file)) > 0) {
        if (count > limit - bytes->len) {
            g_autofree char *size = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
            return mux_fail(error, MUX_ERROR_INPUT,
                            "%s: the file is larger than the limit of %s\n"
                            "Check that this is the file you meant.",
                            name, size);
        }
        g_string_append_len(bytes, chunk, (gssize)count);
    }
    return !ferror(file) || fail_to_read(name, errno, error);
}

static char *get_file_display_name(const char *path)
{
    return g_filename_display_name(strcmp(path, "-") == 0 ? "standard input" : path);
}

GBytes *mux_bytes_load(const char *path, size_t limit, GError **error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    g_autofree char *name = get_file_display_name(path);
    FILE *file = is_stdin ? stdin : fopen(path, "rbe");
    if (!file) {
        fail_to_read(name, errno, error);
        return NULL;
    }
    g_autoptr(GString) bytes = g_string_new(NULL);
    bool whole = read_whole_file(file, name, limit, bytes, error);
    if (!is_stdin)
        fclose(file);
    return whole ? g_string_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

char *mux_text_load(const char *path, size_t limit, GError **error)
{
    g_autoptr(GBytes) bytes = mux_bytes_load(path, limit, error);
    if (!bytes)
        return NULL;
    g_autofree char *name = get_file_display_name(path);
    return mux_text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), name, error);
}
