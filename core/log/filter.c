#include "log/filter.h"

#include "log/format.h"

struct MuxLogMatcher {
    MuxLogFilter filter;
    GPtrArray *terms; /* case-folded */
    bool ascii;       /* all the terms are */
    GString *text;
};

static void add_terms(MuxLogMatcher *matcher, const char *text)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    matcher->ascii = g_str_is_ascii(folded);
    for (const char *at = folded; *at;) {
        const bool quoted = *at == '"';
        at += quoted;
        const size_t length = strcspn(at, quoted ? "\"" : " \t");
        if (length)
            g_ptr_array_add(matcher->terms, g_strndup(at, length));
        at += length + (at[length] != '\0');
    }
}

MuxLogMatcher *mux_log_matcher_new(const MuxLogFilter *filter)
{
    MuxLogMatcher *matcher = g_new0(MuxLogMatcher, 1);
    matcher->filter = *filter;
    matcher->filter.text = NULL;
    matcher->terms = g_ptr_array_new_with_free_func(g_free);
    matcher->text = g_string_new(NULL);
    add_terms(matcher, filter->text ? filter->text : "");
    return matcher;
}

void mux_log_matcher_free(MuxLogMatcher *matcher)
{
    if (!matcher)
        return;
    g_ptr_array_unref(matcher->terms);
    g_string_free(matcher->text, TRUE);
    g_free(matcher);
}

static bool accepts_messages(const MuxLogFilter *filter, const MuxTxn *txn)
{
    if (!filter->by_address && filter->direction == MUX_DIRECTION_ANY)
        return true;
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (message->headless || (filter->by_address && message->address != filter->address))
            continue;
        const bool reads = message->read || (i + 1 < txn->n_messages && message[1].read &&
                                             message[1].address == message->address);
        if (filter->direction != (reads ? MUX_DIRECTION_WRITES : MUX_DIRECTION_READS))
            return true;
    }
    return false;
}

static void append_byte(GString *out, const char *prefix, uint8_t byte, char suffix)
{
    static const char digits[] = "0123456789abcdef";
    for (; *prefix; prefix++)
        g_string_append_c(out, *prefix);
    g_string_append_c(out, digits[byte >> 4]);
    g_string_append_c(out, digits[byte & 0xf]);
    g_string_append_c(out, suffix);
}

/* The other ways in which people type the bytes: "94h", "06 18" and "0x06 0x18". */
static void append_spellings(GString *out, const MuxMessage *message)
{
    if (!message->headless)
        append_byte(out, "\n", (uint8_t)(message->address << 1 | message->read), 'h');
    g_string_append_c(out, '\n');
    for (size_t i = 0; i < message->length; i++)
        append_byte(out, "", message->data[i], ' ');
    g_string_append_c(out, '\n');
    for (size_t i = 0; i < message->length; i++)
        append_byte(out, "0x", message->data[i], ' ');
}

static bool accepts_text(MuxLogMatcher *matcher, const MuxEntry *entry)
{
    GString *text = g_string_truncate(matcher->text, 0);
    mux_format_meaning(entry, text);
    g_string_append_c(text, '\n');
    if (entry->chip)
        g_string_append(g_string_append(text, entry->chip->name), "\n");
    if (entry->txn) {
        mux_format_bytes(entry->txn, text);
        for (size_t i = 0; i < entry->txn->n_messages; i++)
            append_spellings(text, &entry->txn->messages[i]);
    } else {
        g_string_append(text, mux_entry_kind_name(entry->kind));
    }

    /* Unicode's folding would take most of a search's time. */
    g_autofree char *folded = matcher->ascii ? NULL : g_utf8_casefold(text->str, -1);
    const char *haystack = folded ? folded : g_string_ascii_down(text)->str;
    for (guint i = 0; i < matcher->terms->len; i++)
        if (!strstr(haystack, matcher->terms->pdata[i]))
            return false;
    return true;
}

bool mux_log_matcher_accepts(MuxLogMatcher *matcher, MuxLog *log, uint64_t row)
{
    static const MuxRowFlags hidden[] = {
        [MUX_POLLS_CHANGES] = MUX_ROW_QUIET, [MUX_POLLS_ALL] = 0, [MUX_POLLS_NONE] = MUX_ROW_POLL
    };
    const MuxLogFilter *filter = &matcher->filter;
    const MuxRowFlags flags = mux_log_get_flags(log, row);
    const bool is_error = flags & (MUX_ROW_FAILED | MUX_ROW_PROHIBITED);
    if (flags & hidden[filter->polls] && !is_error)
        return false;
    const MuxEntry *entry = mux_log_peek_wire(log, row);
    if (!entry)
        return false;
    if (entry->txn && ((filter->errors_only && !is_error) || !accepts_messages(filter, entry->txn)))
        return false;
    return !matcher->terms->len || accepts_text(matcher, mux_log_peek(log, row));
}
