#include "formats/scripts/builder.h"

#include "base/tokens.h"

#define LONGEST_WAIT_S 3600
#define MOST_NOTES 32

char *mux_builder_take_line(MuxScriptBuilder *builder)
{
    const char *start = builder->rest, *end = strchrnul(start, '\n');
    if (!*start)
        return NULL;
    builder->rest = *end ? end + 1 : end;
    builder->line = ++builder->n_lines;
    return g_strstrip(g_strndup(start, end - start));
}

GStrv mux_builder_split_line_into_words(const char *line)
{
    g_autofree char *text = g_strndup(line, strcspn(line, "#;"));
    char *rest = text, *slashes = strstr(text, "//");
    if (slashes)
        *slashes = '\0';
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (const char *word; (word = mux_cut_word(&rest));)
        g_strv_builder_add(words, word);
    return g_strv_builder_end(words);
}

void mux_builder_warn_of_command_in_comment(MuxScriptBuilder *builder, const char *line)
{
    static GRegex *regex;
    if (g_once_init_enter(&regex))
        g_once_init_leave(&regex, g_regex_new("\\b[wr]( +[0-9a-f]{2}){2}\\b|^; *d +[0-9]|"
                                              "( +[0-9a-f]{2}){3} *;",
                                              G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL));
    const char *comment = strpbrk(line + (*line == ':'), "#;/:");
    if (comment && comment > line && g_regex_match(regex, comment, 0, NULL))
        mux_builder_add_note(builder,
                             "this line seems to have a second command inside its comment; that "
                             "command is not sent. To send it, put it on its own line");
}

MuxTxn *mux_builder_add_txn(MuxScriptBuilder *builder, MuxPrint print)
{
    MuxScript *script = builder->script;
    const MuxScriptStep step = { .line = builder->line,
                                 .print = print,
                                 .echo = builder->echo->len ? g_strdup(builder->echo->str) : NULL };
    g_string_truncate(builder->echo, 0);
    g_array_append_val(script->steps, step);
    MuxTxn *txn = mux_txn_new();
    txn->wait_us = script->end_wait_us;
    script->end_wait_us = 0;
    g_ptr_array_add(script->batch, txn);
    return txn;
}

MuxMessage *mux_builder_add_message(MuxScriptBuilder *builder, uint8_t address, bool read,
                                    size_t length, GError **error)
{
    const GPtrArray *batch = builder->script->batch;
    MuxTxn *txn = batch->pdata[batch->len - 1];
    builder->n_bytes += 1 + length;
    if (length > MUX_MESSAGE_MAX || txn->n_messages == MUX_SCRIPT_MAX_MESSAGES)
        mux_fail(error, MUX_ERROR_INPUT,
                 "a transaction may have at most %d messages, of %d bytes each\n"
                 "Split it into several transactions.",
                 MUX_SCRIPT_MAX_MESSAGES, MUX_MESSAGE_MAX);
    else if (builder->n_bytes > MUX_SCRIPT_MAX_BYTES || batch->len > MUX_SCRIPT_MAX_TRANSACTIONS)
        mux_fail(error, MUX_ERROR_INPUT,
                 "a script may hold at most %d transactions and %d MiB\n"
                 "Split it into several scripts.",
                 MUX_SCRIPT_MAX_TRANSACTIONS, MUX_SCRIPT_MAX_BYTES >> 20);
    else
        return mux_txn_add(txn, address, read, NULL, length);
    return NULL;
}

/* Returns the length of the time unit `word` in microseconds, or 0 if the word is not a time
 * unit. */
static double parse_unit(const char *word)
{
    static const struct {
        const char *name;
        double us;
    } units[] = { { "s", 1e6 }, { "ms", 1e3 }, { "us", 1 }, { "µs", 1 }, { "μs", 1 } };
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (g_ascii_strcasecmp(word, units[i].name) == 0)
            return units[i].us;
    return 0;
}

bool mux_builder_add_wait(MuxScriptBuilder *builder, const char *text, double unit_us,
                          GError **error)
{
    char *end;
    const double number = g_ascii_strtod(text, &end);
    const double scale = *end ? parse_unit(end + strspn(end, " ")) : unit_us;
    const double total_us = builder->script->end_wait_us + number * scale;
    if (!(end != text && scale > 0 && number >= 0 && total_us <= LONGEST_WAIT_S * 1e6))
        return mux_fail(
            error, MUX_ERROR_INPUT,
            "a pause must be a time of at most %d seconds in total, so \"%.40s\" is not valid\n"
            "Write the time in decimal, as %g or as 50 ms.",
            LONGEST_WAIT_S, text, 50e3 / unit_us);
    /* The pause is rounded up to whole microseconds. 0.999 is added instead of calling ceil(), so
     * that a value like 50.0000001 does not become 51. */
    builder->script->end_wait_us = (uint32_t)(total_us + 0.999);
    return true;
}

void mux_builder_add_note(MuxScriptBuilder *builder, const char *note)
{
    const MuxScript *script = builder->script;
    for (size_t i = 0; i < script->notes->len; i++)
        if (g_str_has_suffix(script->notes->pdata[i], note))
            return;
    if (script->notes->len < MOST_NOTES)
        g_ptr_array_add(script->notes, script->name ? g_strdup_printf("%s:%u: %s", script->name,
                                                                      builder->line, note)
                                                    : g_strdup(note));
}

void mux_builder_note_ambiguous_address(MuxScriptBuilder *builder, const char *text,
                                        uint8_t address)
{
    if (text[strspn(text, G_CSET_DIGITS)] || g_ascii_strtoull(text, NULL, 16) == address)
        return;
    g_autofree char *note =
        g_strdup_printf("the address %.40s was read as %s, which is 0x%02x", text,
                        g_ascii_strtoull(text, NULL, 10) == address ? "decimal" : "octal", address);
    mux_builder_add_note(builder, note);
}

bool mux_builder_parse_hex(const char *word, uint8_t *byte, GError **error)
{
    const char *at = word;
    uint64_t value;
    const int most_characters = g_ascii_strncasecmp(word, "0x", 2) == 0 ? 4 : 2;
    if (!mux_take_number(&at, 16, UINT8_MAX, &value) || *at || at - word > most_characters)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "\"%.40s\" is not a hexadecimal byte\nWrite 00 to FF, with spaces between "
                        "the bytes, and # before a comment.",
                        word);
    *byte = (uint8_t)value;
    return true;
}

bool mux_builder_parse_8_bit_address(MuxScriptBuilder *builder, const char *word, bool read,
                                     uint8_t *address, GError **error)
{
    uint8_t byte = 0;
    if (!mux_builder_parse_hex(word, &byte, error))
        return false;
    if (byte & 1 && !read)
        return mux_fail(error, MUX_ERROR_INPUT,
                        "%s is odd, so it is not the 8-bit address of a write\nThis format has "
                        "8-bit addresses: write %02X for the 7-bit address 0x%02x.",
                        word, byte <= 0x7f ? byte << 1 : byte - 1, byte <= 0x7f ? byte : byte >> 1);
    *address = byte >> 1;
    if (byte <= 0x7f) {
        g_autofree char *note = g_strdup_printf(
            "this format has 8-bit addresses, so %02X was read as 0x%02x", byte, *address);
        mux_builder_add_note(builder, note);
    }
    return true;
}
