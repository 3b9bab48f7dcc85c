/* Reads Analog Devices' evaluation scripts. A script has a line ":TITLE:", then lines such as "42
 * 05 01 ; comment", and then "End". */
#include "formats/scripts/formats.h"

static bool is_section_title(const char *line)
{
    return line[0] == ':' && line[1];
}

static bool is_command(GStrv words, const char *command)
{
    return words[0] && g_ascii_strcasecmp(words[0], command) == 0;
}

static bool is_end_command(GStrv words)
{
    return is_command(words, "end") && !words[1];
}

/* Whether the line looks like a register write: at least two of its three words are bytes. That
 * still accepts a write with one typing mistake, but not a date such as "10 Dec 2013". */
static bool looks_like_register_write(GStrv words)
{
    size_t n_bytes = 0;
    uint8_t byte;
    for (size_t i = 0; i < 3 && words[i]; i++)
        n_bytes += mux_builder_parse_hex(words[i], &byte, NULL);
    return is_command(words, "delay") || n_bytes >= 2;
}

/* Finds the scripts in the file. Text between two scripts is skipped, unless it has writes; it then
 * counts as a script with no title. */
static void find_sections(MuxScriptBuilder *builder, GArray *sections)
{
    /* Do not skip the text before the first title as a comment, because it may have a mistyped
     * write. */
    const char *top = builder->rest;
    bool inside = false;
    while (*builder->rest) {
        MuxScriptSection section = { .title = NULL,
                                     .start = builder->rest,
                                     .line = builder->n_lines + 1 };
        g_autofree char *line = mux_builder_take_line(builder);
        g_auto(GStrv) words = mux_builder_split_line_into_words(line);
        if (is_section_title(line)) {
            char *colon = strrchr(line + 1, ':');
            if (colon)
                *colon = '\0';
            section.title = g_strdup(g_strstrip(line + 1));
        } else if (!inside && looks_like_register_write(words)) {
            section.title = g_strdup_printf("untitled, from line %u", section.line);
            if (sections->len == 0)
                section = (MuxScriptSection){ .title = section.title, .start = top, .line = 1 };
        }
        if (section.title)
            g_array_append_val(sections, section);
        inside = section.title || (inside && !is_end_command(words));
    }
}

static bool parse_register_write_line(MuxScriptBuilder *builder, GStrv words, GError **error)
{
    if (g_strv_length(words) != 3)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "this line is not an address, a register and a value\nWrite it like "
                        "42 05 01, and put ; before a comment.");
    /* Some parts have 16-bit register numbers, which are written as four digits. */
    const bool wide = strlen(words[1]) == 4 && g_ascii_isxdigit(words[1][1]);
    const char high[] = { words[1][0], words[1][1], '\0' };
    uint8_t address = 0;
    if (!mux_builder_parse_8_bit_address(builder, words[0], false, &address, error))
        return false;
    mux_builder_add_txn(builder, MUX_PRINT_BYTES);
    MuxMessage *message = mux_builder_add_message(builder, address, false, 2 + wide, error);
    return message && (!wide || mux_builder_parse_hex(high, &message->data[0], error)) &&
           mux_builder_parse_hex(wide ? words[1] + 2 : words[1], &message->data[wide], error) &&
           mux_builder_parse_hex(words[2], &message->data[1 + wide], error);
}

static bool read_script(MuxScriptBuilder *builder, GError **error)
{
    for (bool first = true; *builder->rest; first = false) {
        g_autofree char *line = mux_builder_take_line(builder);
        g_auto(GStrv) words = mux_builder_split_line_into_words(line);
        if ((is_section_title(line) && !first) || is_end_command(words))
            break;
        mux_builder_warn_of_command_in_comment(builder, line);
        if (!words[0] || is_section_title(line))
            continue;
        g_autofree char *time = g_strjoinv(" ", words + 1);
        if (is_command(words, "delay") ? !mux_builder_add_wait(builder, time, 1e3, error)
                                       : !parse_register_write_line(builder, words, error))
            return false;
    }
    return true;
}

/* The pattern that recognises this format by one of its lines. A line with only three bytes is
 * enough only if the first byte is too large for a 7-bit address, because other formats have such
 * lines too. */
const MuxScriptFormat mux_adi_script = {
    .name = "Analog Devices script",
    .pattern = ":[^ \n].*: *$|end *$|delay +[0-9]+ *;|"
               "[0-9a-f]{2} +[0-9a-f]{2,4} +[0-9a-f]{2} *;|"
               "[89a-f][02468ace] +[0-9a-f]{2,4} +[0-9a-f]{2} *$",
    .read = read_script,
    .find_sections = find_sections,
};
