#include "formats/scripts/script.h"

#include "base/text.h"
#include "formats/scripts/formats.h"
#include "formats/scripts/syntax.h"

#include <stdio.h>

/* the number of bytes at a file's start that are examined to detect its format */
#define HEAD_SIZE (256 << 10)

/* If two formats match the same line, the first format wins. */
static const MuxScriptFormat *const formats[] = {
    &mux_adi_script,   &mux_ti_script,      &mux_aardvark_script,
    &mux_shell_script, &mux_c_array_script, &mux_columns_script,
};

/* Removes characters that come from copying and pasting: special spaces from a web page, and colour
 * codes from a terminal. */
static char *clean_pasted_text(const char *text, gssize length)
{
    char *plain = g_utf8_make_valid(text, length), *out = plain;
    for (const char *at = plain, *next; *at; at = next) {
        next = g_utf8_next_char(at);
        const gunichar c = g_utf8_get_char(at);
        const char *code_end =
            c == '\033' && *next == '[' ? next + 1 + strspn(next + 1, "0123456789;") : "";
        if (*code_end == 'm')
            next = code_end + 1;
        else if (c != '\n' && g_unichar_isspace(c))
            *out++ = ' ';
        else if (c != 0x200b && c != 0xfeff) /* drop the zero-width space and the byte order mark */
            while (at < next)
                *out++ = *at++;
    }
    *out = '\0';
    return plain;
}

/* Returns the format whose pattern matches the earliest line, or NULL. */
static const MuxScriptFormat *find_format(const char *plain)
{
    const MuxScriptFormat *found = NULL;
    int earliest = INT_MAX;
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *pattern = g_strdup_printf("^ *+(%s)", formats[i]->pattern);
        g_autoptr(GRegex) regex =
            g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        int start;
        if (g_regex_match_full(regex, plain, (gssize)strnlen(plain, HEAD_SIZE), 0, 0, &match,
                               NULL) &&
            g_match_info_fetch_pos(match, 0, &start, NULL) && start < earliest) {
            earliest = start;
            found = formats[i];
        }
    }
    return found;
}

const char *mux_script_detect_format_of_file(const char *path)
{
    g_return_val_if_fail(path, NULL);
    /* Only a regular file is examined. Reading the start of a pipe would take that text away from
     * the next reader. */
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    if (!file)
        return NULL;
    g_autofree uint8_t *head = g_malloc(HEAD_SIZE);
    const size_t length = fread(head, 1, HEAD_SIZE, file);
    fclose(file);
    g_autofree char *text = mux_text_decode(head, length, path, NULL);
    g_autofree char *plain = clean_pasted_text(text ? text : "", -1);
    const MuxScriptFormat *format = find_format(plain);
    return format ? format->name : NULL;
}

static void free_section_members(void *section)
{
    g_free(((MuxScriptSection *)section)->title);
}

static GArray *find_sections(const MuxScriptFormat *format, const char *plain)
{
    GArray *sections = g_array_new(FALSE, FALSE, sizeof(MuxScriptSection));
    g_array_set_clear_func(sections, free_section_members);
    if (format && format->find_sections)
        format->find_sections(&(MuxScriptBuilder){ .rest = plain }, sections);
    /* If several scripts in the file have the same title, the line number is added to each title to
     * make it unique. */
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < sections->len; i++) {
        char *key = g_ascii_strdown(g_array_index(sections, MuxScriptSection, i).title, -1);
        g_hash_table_insert(counts, key, GINT_TO_POINTER(g_hash_table_contains(counts, key)));
    }
    for (size_t i = 0; i < sections->len; i++) {
        MuxScriptSection *section = &g_array_index(sections, MuxScriptSection, i);
        g_autofree char *key = g_ascii_strdown(section->title, -1);
        if (g_hash_table_lookup(counts, key)) {
            g_autofree char *title = section->title;
            section->title = g_strdup_printf("%s (line %u)", title, section->line);
        }
    }
    return sections;
}

GStrv mux_script_list_sections(const char *text)
{
    g_return_val_if_fail(text, NULL);
    g_autofree char *plain = clean_pasted_text(text, -1);
    g_autoptr(GArray) sections = find_sections(find_format(plain), plain);
    GStrv titles = g_new0(char *, sections->len + 1);
    for (size_t i = 0; i < sections->len; i++)
        titles[i] = g_strdup(g_array_index(sections, MuxScriptSection, i).title);
    return titles;
}

/* Returns the index of the section whose title is `wanted`. Returns the number of sections if there
 * is no such section. */
static size_t choose_section(const GArray *sections, const char *wanted)
{
    if (!wanted)
        return sections->len == 1 ? 0 : sections->len;
    g_autofree char *with_colons = g_strdup_printf(":%s:", wanted);
    for (size_t i = 0; i < sections->len; i++) {
        const MuxScriptSection *section = &g_array_index(sections, MuxScriptSection, i);
        g_autofree char *as_in_file = g_strdup_printf(":%s:", section->title);
        if (g_ascii_strcasecmp(as_in_file, with_colons) == 0 ||
            g_ascii_strcasecmp(as_in_file, wanted) == 0)
            return i;
    }
    guint64 number;
    return sections->len && g_ascii_string_to_unsigned(wanted, 10, 1, sections->len, &number, NULL)
               ? number - 1
               : sections->len;
}

static bool go_to_section(MuxScriptBuilder *builder, const MuxScriptFormat *format,
                          const char *wanted, GError **error)
{
    g_autoptr(GArray) sections = find_sections(format, builder->rest);
    const size_t index = choose_section(sections, wanted);
    if (index < sections->len) {
        builder->rest = g_array_index(sections, MuxScriptSection, index).start;
        builder->n_lines = g_array_index(sections, MuxScriptSection, index).line - 1;
        return true;
    }
    if (!wanted && sections->len == 0)
        return true;
    g_autoptr(GString) remedy = g_string_new(
        sections->len ? "Choose one with --section, by its title or its number:"
                      : "The file holds only one script, with no title: leave out --section.");
    for (size_t i = 0; i < sections->len; i++)
        g_string_append_printf(remedy, "\n%3zu  %s", i + 1,
                               g_array_index(sections, MuxScriptSection, i).title);
    const char *name = builder->script->name;
    if (wanted)
        return mux_fail(error, MUX_ERROR_INPUT, "%s has no script called \"%s\"\n%s", name, wanted,
                        remedy->str);
    return mux_fail(error, MUX_ERROR_INPUT, "%s holds %u scripts\n%s", name, sections->len,
                    remedy->str);
}

/* Returns the finished script. If the error `refusal` is set, it frees the script instead, and
 * reports that error with its file and line. */
static MuxScript *finish_script(MuxScriptBuilder *builder, const GError *refusal, GError **error)
{
    g_autoptr(MuxScript) script = builder->script;
    script->end_echo = g_string_free(builder->echo, builder->echo->len == 0);
    if (!refusal)
        return g_steal_pointer(&script);
    /* The message is made valid UTF-8, because a long word may have been cut inside a character. */
    g_autofree char *message = g_utf8_make_valid(refusal->message, -1);
    if (script->name && builder->line)
        mux_fail(error, MUX_ERROR_INPUT, "%s:%u: %s", script->name, builder->line, message);
    else
        mux_fail(error, MUX_ERROR_INPUT, "%s", message);
    return NULL;
}

bool mux_script_needs_device(const char *text)
{
    g_return_val_if_fail(text, false);
    g_autofree char *plain = clean_pasted_text(text, -1);
    const MuxScriptFormat *format = find_format(plain);
    return format && format->needs_device;
}

MuxScript *mux_script_parse(const char *text, const char *name, const char *section, GError **error)
{
    return mux_script_parse_for_device(NULL, text, name, section, error);
}

MuxScript *mux_script_parse_for_device(const MuxDevice *device, const char *text, const char *name,
                                       const char *section, GError **error)
{
    g_return_val_if_fail(text && name, NULL);
    g_autofree char *plain = clean_pasted_text(text, -1);
    const MuxScriptFormat *format = find_format(plain);
    format = format ? format : &mux_shell_script;
    MuxScriptBuilder builder = { .script = mux_script_new(name),
                                 .rest = plain,
                                 .echo = g_string_new(NULL),
                                 .text = plain,
                                 .device = device };
    builder.script->format = format->name;
    g_autoptr(GError) refusal = NULL;
    if (format->needs_device && !device)
        mux_fail(&refusal, MUX_ERROR_INPUT,
                 "%s is a %s, which does not say what chip it is for\nName exactly one chip: "
                 "--chip CHIP for muxctl run, or chip= in Python. For a chip with no description, "
                 "name registers@ADDRESS.",
                 name, format->name);
    else if (go_to_section(&builder, format, section, &refusal))
        format->read(&builder, &refusal);
    return finish_script(&builder, refusal, error);
}

char *mux_script_read_text(const char *path, GError **error)
{
    g_return_val_if_fail(path, NULL);
    return mux_text_load(path, MUX_SCRIPT_MAX_FILE, error);
}

char *mux_script_get_file_display_name(const char *path)
{
    g_return_val_if_fail(path, NULL);
    return g_filename_display_name(g_str_equal(path, "-") ? "<stdin>" : path);
}

MuxScript *mux_script_load(const char *path, const char *section, GError **error)
{
    g_return_val_if_fail(path, NULL);
    g_autofree char *text = mux_script_read_text(path, error);
    g_autofree char *name = mux_script_get_file_display_name(path);
    return text ? mux_script_parse(text, name, section, error) : NULL;
}

MuxScript *mux_script_parse_words(const char *const *words, GError **error)
{
    g_return_val_if_fail(words && words[0], NULL);
    g_autofree char *line = g_strstrip(clean_pasted_text(words[0], -1));
    MuxScriptBuilder builder = { .script = mux_script_new(NULL),
                                 .rest = line,
                                 .echo = g_string_new(NULL) };
    builder.script->format = mux_shell_script.name;
    g_autoptr(GError) refusal = NULL;
    const char *bus;
    if (words[1])
        mux_syntax_parse_command(&builder, words, &bus, &refusal);
    else if (strchr(line, '\n'))
        mux_fail(&refusal, MUX_ERROR_INPUT,
                 "the text has more than one line\n"
                 "Send the lines one at a time, or run them as a script.");
    else
        mux_shell_script.read(&builder, &refusal);
    const size_t count = builder.script->batch->len;
    if (!refusal && count != 1)
        mux_fail(&refusal, MUX_ERROR_INPUT, "%s",
                 count ? "the line has two transactions\n"
                         "Send them one at a time, or run them as a script."
                       : "the line has no I²C message\n"
                         "Write a message, as in w1@0x4a 0x0e r1.");
    return finish_script(&builder, refusal, error);
}
