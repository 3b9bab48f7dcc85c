#include "log/row.h"

#include "chip/values.h"
#include "log/format.h"
#include "log/readings.h"

#include <string.h>

#define BIT_NS 10000

/* Whether the transaction writes data. If the chip has no description, the bytes before a read
 * count as a register number and not as data. */
static bool writes_data(const MuxTxn *txn)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const bool is_followed_by_read = i + 1 < txn->n_messages && txn->messages[i + 1].read;
        if (!txn->messages[i].read && txn->messages[i].length && !is_followed_by_read)
            return true;
    }
    return false;
}

typedef struct {
    const MuxState *before;
    bool found;
} ChangeSearch;

static bool field_holds_ordinary_number(const MuxState *state, const MuxField *field)
{
    double amount;
    if (!mux_values_get_amount(field, mux_state_get_code(state, field), &amount))
        return false;
    /* The value is looked up only if the field has named values, because only those can be
     * alarms. */
    const MuxValue *value = field->values->n_named ? mux_state_get_value(state, field) : NULL;
    return !value || !value->alarm;
}

/* Returns a mask of those bits of the register `index` that belong to a measurement whose value has
 * changed. */
static uint32_t get_bits_of_changed_measurements(const MuxState *before, const MuxState *after,
                                                 size_t index)
{
    const MuxRegister *reg = &mux_state_get_chip(after)->registers[index];
    uint32_t bits = 0;
    for (size_t i = 0; i < reg->n_fields; i++) {
        const MuxField *field = reg->fields[i];
        if (mux_field_is_measured(field) && field_holds_ordinary_number(before, field) &&
            field_holds_ordinary_number(after, field))
            bits |= mux_field_get_mask(field, index);
    }
    return bits;
}

static void on_register_access(const MuxAccess *access, const MuxState *state, void *data)
{
    ChangeSearch *search = data;
    if (access->kind != MUX_ACCESS_READ)
        return;
    const MuxRegister *reg = &mux_state_get_chip(state)->registers[access->index];
    const bool has_status = reg->kind == MUX_REGISTER_STATUS || reg->status_bits;
    const bool is_first_status =
        has_status && !mux_state_status_bits_were_read(search->before, access->index);
    const uint32_t changed = mux_state_get_register(state, access->index) ^
                             mux_state_get_register(search->before, access->index);
    if (is_first_status ||
        changed & ~get_bits_of_changed_measurements(search->before, state, access->index))
        search->found = true;
}

/* Whether a poll found a change that is worth showing in the log. It is no change if a read only
 * confirms an assumed value, or gives a new measurement. The poll's writes do not count either,
 * because they only select a page or a channel. */
static bool poll_found_change(const MuxEntry *entry, MuxExplainFlags did)
{
    if (did & (MUX_EXPLAIN_DIFFERED | MUX_EXPLAIN_PROHIBITED | MUX_EXPLAIN_CLEARED))
        return true;
    ChangeSearch search = { .found = false };
    if (did & MUX_EXPLAIN_LEARNT) {
        for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
            const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
            g_autoptr(MuxState) state = mux_state_copy(single.before);
            search.before = single.before;
            mux_observe(state, single.address, entry->txn, on_register_access, &search);
        }
    }
    return search.found;
}

static bool reports_lost_samples(const MuxEntry *entry)
{
    const bool is_late_start = entry->note && g_str_has_prefix(entry->note, MUX_NOTE_LATE_START);
    return entry->kind == MUX_ENTRY_GAP && !is_late_start;
}

static MuxRowFlags convert_explain_flags(MuxExplainFlags did)
{
    return (did & MUX_EXPLAIN_PROHIBITED ? MUX_ROW_PROHIBITED : 0) |
           (did & MUX_EXPLAIN_ALARM ? MUX_ROW_ALARM : 0) |
           (did & MUX_EXPLAIN_WROTE ? MUX_ROW_WROTE : 0) |
           (did & MUX_EXPLAIN_DIFFERED ? MUX_ROW_DIFFERED : 0);
}

static MuxRowFlags find_flags(const MuxEntry *entry, MuxExplainFlags did)
{
    if (entry->kind == MUX_ENTRY_PIN)
        return MUX_ROW_NOTE | MUX_ROW_PIN | (entry->pin.is_alarm ? MUX_ROW_ALARM : 0);
    if (!entry->txn)
        return MUX_ROW_NOTE | (reports_lost_samples(entry) ? MUX_ROW_FAILED : 0);
    MuxRowFlags flags = entry->kind == MUX_ENTRY_POLL ? MUX_ROW_POLL : 0;
    if (did & MUX_EXPLAIN_WAITING)
        flags |= MUX_ROW_WAITING;
    else if (entry->txn->outcome != MUX_OUTCOME_DONE && !mux_row_is_unanswered_scan_probe(entry))
        flags |= MUX_ROW_FAILED;
    if (!entry->chip || !entry->before)
        return flags | (writes_data(entry->txn) ? MUX_ROW_WROTE : 0);
    if (flags == MUX_ROW_POLL && !poll_found_change(entry, did))
        return flags | MUX_ROW_QUIET;
    return flags | convert_explain_flags(did);
}

static void append_hex(GString *out, unsigned byte, char after)
{
    static const char digits[] = "0123456789abcdef";
    g_string_append_c(out, digits[byte >> 4 & 0xf]);
    g_string_append_c(out, digits[byte & 0xf]);
    g_string_append_c(out, after);
}

static void append_line(GString *out, const char *text)
{
    if (text)
        g_string_append_c(g_string_append(out, text), '\n');
}

/* Converts the text to lower case. It uses Unicode's slow conversion only if the text has non-ASCII
 * letters. */
static void fold_case(GString *text)
{
    bool has_letters = false;
    for (char *at = text->str; *at; at++) {
        if (*at >= 'A' && *at <= 'Z')
            *at += 'a' - 'A';
        /* A UTF-8 character that starts with the byte 0xe2 is an arrow or punctuation, so it has no
         * upper or lower case. */
        has_letters |= (uint8_t)*at >= 0xc0 && (uint8_t)*at != 0xe2;
    }
    if (has_letters) {
        g_autofree char *valid = g_utf8_make_valid(text->str, -1);
        g_autofree char *folded = g_utf8_casefold(valid, -1);
        g_string_assign(text, folded);
    }
}

/* The first line of the search text has the bytes as the table shows them, such as "s 4a w 06 sr 4a
 * r 18 p". */
MuxRowFlags mux_row_get_flags_and_search_text(const MuxEntry *entry, GString *words)
{
    g_return_val_if_fail(entry && words, 0);
    const size_t n_messages = entry->txn ? entry->txn->n_messages : 0;
    g_string_truncate(words, 0);
    for (size_t i = 0; i < n_messages; i++) {
        const MuxMessage *message = &entry->txn->messages[i];
        if (message->headless)
            continue;
        append_hex(g_string_append(words, i ? "sr " : "s "), message->address, ' ');
        g_string_append(words, message->read ? "r " : "w ");
        for (size_t k = 0; k < message->length; k++)
            append_hex(words, message->data[k], ' ');
    }
    append_line(words, n_messages ? "p" : mux_entry_kind_name(entry->kind));
    /* The 8-bit form of each address is added, so that a search for a datasheet's "94h" finds the
     * row. */
    for (const MuxMessage *message = n_messages ? entry->txn->messages : NULL;
         message && message < entry->txn->messages + n_messages; message++)
        if (!message->headless)
            append_hex(words, mux_message_get_address_byte(message), 'h');
    append_line(words, "");
    for (size_t i = 0; i < entry->via.depth; i++)
        append_line(words, entry->via.hops[i].channel);
    append_line(words, entry->chip ? entry->chip->name : NULL);
    append_line(words, entry->device);
    append_line(words, entry->author);
    append_line(words, entry->title);
    const MuxExplainFlags did = mux_format_meaning_and_get_flags(entry, words);
    fold_case(words);
    return find_flags(entry, did);
}

bool mux_row_text_contains_phrase(const char *words, const char *phrase)
{
    g_return_val_if_fail(words && phrase, false);
    if (strstr(words, phrase))
        return true;
    char bytes[256];
    size_t length = 0;
    if (phrase[0] != '0' || phrase[1] != 'x')
        return false;
    for (; *phrase && length + 1 < sizeof bytes; phrase++) {
        if (phrase[0] == '0' && phrase[1] == 'x')
            phrase++;
        else
            bytes[length++] = *phrase;
    }
    bytes[length] = '\0';
    return !*phrase && memmem(words, strcspn(words, "\n"), bytes, length);
}

bool mux_row_only_waited_for_busy_memory(MuxRowFlags flags)
{
    return (flags & (MUX_ROW_WAITING | MUX_ROW_WROTE)) == MUX_ROW_WAITING;
}

bool mux_row_is_unanswered_scan_probe(const MuxEntry *entry)
{
    g_return_val_if_fail(entry, false);
    return entry->kind == MUX_ENTRY_SCAN && entry->txn && entry->txn->outcome == MUX_OUTCOME_NACK;
}

int64_t mux_row_get_duration(const MuxEntry *entry)
{
    g_return_val_if_fail(entry, 0);
    if (!entry->txn || entry->txn->duration_ns > 0)
        return entry->txn ? entry->txn->duration_ns : 0;
    int64_t bits = 0;
    for (size_t i = 0; i < entry->txn->n_messages; i++)
        bits += 9 * ((int64_t)entry->txn->messages[i].length + 1) + 1;
    return bits * BIT_NS;
}
