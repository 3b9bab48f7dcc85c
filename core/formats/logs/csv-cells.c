#include "formats/logs/csv-cells.h"

#include "formats/input/rows.h"
#include "log/format.h"

#include <inttypes.h>
#include <time.h>

#define NS_PER_S INT64_C(1000000000)
#define BEFORE_PLACE " at "
#define LONGEST_PIN_TEXT 300

const char *const mux_csv_columns[MUX_N_COLUMNS] = {
    "time",     "kind",        "address",         "chip",  "wire", "outcome", "meaning", "note",
    "duration", "wait",        "gated",           "state", "via",  "device",  "author",  "action",
    "title",    "other_chips", "muxbench_format",
};

void mux_cell_print_time(int64_t time_ns, GString *out)
{
    const time_t seconds = (time_t)(time_ns / NS_PER_S);
    const int nanos = (int)(time_ns % NS_PER_S);
    struct tm utc;
    if (mux_time_is_wall_clock(time_ns) && gmtime_r(&seconds, &utc))
        g_string_append_printf(out, "%04d-%02d-%02d %02d:%02d:%02d.%09d UTC", utc.tm_year + 1900,
                               utc.tm_mon + 1, utc.tm_mday, utc.tm_hour, utc.tm_min, utc.tm_sec,
                               nanos);
    else
        g_string_append_printf(out, "%s%" PRId64 ".%09d s", time_ns < 0 ? "'-" : "",
                               ABS(time_ns / NS_PER_S), ABS(nanos));
}

bool mux_cell_parse_time(const char *text, int64_t *time_ns)
{
    return mux_parse_time(text + (*text == '\''), 9, time_ns);
}

void mux_cell_print_via(const MuxSegment *via, GString *out)
{
    for (size_t i = 0; i < via->depth; i++)
        g_string_append_printf(out, "%s0x%02x:%s", i ? ":" : "", via->hops[i].address,
                               via->hops[i].channel);
}

bool mux_cell_parse_via(const char *text, MuxSegment *via)
{
    g_autofree char *whole = g_strconcat(text, ":0x10", NULL);
    MuxPath path;
    if (strpbrk(text, ",;|\"\t\n") || !mux_path_parse(whole, &path, NULL))
        return false;
    *via = path.via;
    return true;
}

static const char *const source_words[] = {
    [MUX_SOURCE_UNKNOWN] = "unknown",
    [MUX_SOURCE_POWER_ON] = "power-on",
    [MUX_SOURCE_REMEMBERED] = "remembered",
    [MUX_SOURCE_SENT] = "sent",
    [MUX_SOURCE_READ] = "read",
};

void mux_cell_print_pin(const MuxPinState *pin, GString *out)
{
    g_string_append_printf(out, "%s %s %s%s%s%s" BEFORE_PLACE "%s", pin->value,
                           mux_format_pin_level(pin->level), source_words[pin->source],
                           pin->is_input ? " input" : "", pin->is_alarm ? " alarm" : "",
                           pin->is_held ? " held" : "", pin->place);
}

bool mux_cell_parse_pin(const char *name, const char *text, MuxPinState *pin)
{
    if (strlen(name) > LONGEST_PIN_TEXT || strlen(text) > LONGEST_PIN_TEXT)
        return false;
    g_auto(GStrv) halves = g_strsplit(text, BEFORE_PLACE, 2);
    g_auto(GStrv) words = g_strv_length(halves) == 2 ? g_strsplit(halves[0], " ", -1) : NULL;
    if (!words || g_strv_length(words) < 3)
        return false;
    *pin = (MuxPinState){ .name = g_intern_string(name),
                          .place = g_intern_string(halves[1]),
                          .value = g_intern_string(words[0]) };
    while (pin->level < MUX_PIN_HIGH && !g_str_equal(words[1], mux_format_pin_level(pin->level)))
        pin->level++;
    while (pin->source < MUX_SOURCE_READ && !g_str_equal(words[2], source_words[pin->source]))
        pin->source++;
    for (char **word = words + 3; *word; word++) {
        pin->is_input |= g_str_equal(*word, "input");
        pin->is_alarm |= g_str_equal(*word, "alarm");
        pin->is_held |= g_str_equal(*word, "held");
    }
    return g_str_equal(words[1], mux_format_pin_level(pin->level)) &&
           g_str_equal(words[2], source_words[pin->source]);
}

static bool needs_apostrophe_for_spreadsheet(const char *text)
{
    static const char months[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (const char *month = months; *month; month += 3)
        if (g_ascii_strncasecmp(text, month, 3) == 0 && strpbrk(text, "0123456789"))
            return true;
    return !g_unichar_isalpha(g_utf8_get_char(text)) || g_ascii_strcasecmp(text, "true") == 0 ||
           g_ascii_strcasecmp(text, "false") == 0;
}

/* Whether the text ends in white space, not counting any apostrophes at its end. Such a cell is
 * written with an extra apostrophe at the end, because CSV readers would otherwise trim the
 * space. */
static bool ends_in_space(const char *text)
{
    size_t length = strlen(text);
    while (length && text[length - 1] == '\'')
        length--;
    return length && g_ascii_isspace(text[length - 1]);
}

void mux_cell_print_text(const char *text, GString *out)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (*valid && needs_apostrophe_for_spreadsheet(valid))
        g_string_append_c(out, '\'');
    g_string_append(out, valid);
    if (ends_in_space(valid))
        g_string_append_c(out, '\'');
}

char *mux_cell_parse_text(char *cell)
{
    if (ends_in_space(cell) && g_str_has_suffix(cell, "'"))
        cell[strlen(cell) - 1] = '\0';
    return *cell == '\'' ? cell + 1 : cell;
}

void mux_cell_print_wire(const MuxTxn *txn, GString *out)
{
    mux_txn_print_wire(txn, out);
    const MuxMessage *last = txn->n_messages ? &txn->messages[txn->n_messages - 1] : NULL;
    if (!txn->unstopped || !last || !last->cut_bits)
        return;
    const bool ack_left_out = !last->headless && !strchr("AN", out->str[out->len - 1]);
    g_string_append_printf(out, "%s ?%u", ack_left_out ? " -" : "", last->cut_bits);
}

/* Each take_ function below reads one word of a certain kind, and the space after it. If the next
 * word is of another kind, the function reads nothing. */
static bool skip_word_of_length(const char **at, size_t length)
{
    if ((*at)[length] && !g_ascii_isspace((*at)[length]))
        return false;
    for (*at += length; g_ascii_isspace(**at);)
        ++*at;
    return true;
}

static bool take_word(const char **at, const char *word)
{
    return g_ascii_strncasecmp(*at, word, strlen(word)) == 0 &&
           skip_word_of_length(at, strlen(word));
}

static bool parse_hex(const char *at, uint8_t *byte)
{
    if (!g_ascii_isxdigit(at[0]) || !g_ascii_isxdigit(at[1]))
        return false;
    *byte = (uint8_t)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]));
    return true;
}

static bool take_byte(const char **at, uint8_t *byte)
{
    return parse_hex(*at, byte) && skip_word_of_length(at, 2);
}

/* Reads the acknowledge mark after a byte. Only the last byte of a transaction may lack that
 * mark. */
static bool take_ack(const char **at, uint8_t *ack)
{
    *ack = take_word(at, "A") ? MUX_ACK_YES : take_word(at, "N") ? MUX_ACK_NO : MUX_ACK_UNKNOWN;
    return *ack != MUX_ACK_UNKNOWN || take_word(at, "-") || !**at;
}

/* Reads a mark such as "?5", which stands for a byte that was cut off after 5 bits. Returns that
 * number of bits, or 0 if there is no such mark. */
static uint8_t take_bit_count_of_partial_byte(const char **at)
{
    const char *mark = *at;
    const bool is_mark = mark[0] == '?' && mark[1] >= '0' && mark[1] <= '8';
    return is_mark && skip_word_of_length(at, 2) ? (uint8_t)(mark[1] - '0') : 0;
}

static bool take_message(const char **at, MuxTxn *txn)
{
    uint8_t address = 0, address_ack = MUX_ACK_UNKNOWN;
    if (!take_byte(at, &address)) {
        MuxMessage *headless = mux_txn_add(txn, 0, false, NULL, 0);
        headless->headless = true;
        headless->address_ack = MUX_ACK_UNKNOWN;
        headless->cut_bits = take_bit_count_of_partial_byte(at);
        return true;
    }
    const bool read = take_word(at, "R");
    const bool has_direction = read || take_word(at, "W");
    if (address > 0x7f || !has_direction || !take_ack(at, &address_ack))
        return false;

    g_autoptr(GByteArray) data = g_byte_array_new();
    g_autoptr(GByteArray) acks = g_byte_array_new();
    for (uint8_t byte, ack; take_byte(at, &byte);) {
        if (!take_ack(at, &ack))
            return false;
        g_byte_array_append(data, &byte, 1);
        g_byte_array_append(acks, &ack, 1);
    }
    MuxMessage *message = mux_txn_add(txn, address, read, data->data, data->len);
    if (acks->len)
        memcpy(message->acks, acks->data, acks->len);
    message->address_ack = address_ack;
    message->cut_bits = take_bit_count_of_partial_byte(at);
    return true;
}

bool mux_cell_parse_wire(const char *text, MuxTxn *txn, GError **error)
{
    const char *at = text;
    bool sound = take_word(&at, "S") && take_message(&at, txn);
    while (sound && take_word(&at, "Sr"))
        sound = take_message(&at, txn);
    txn->unstopped = !(sound && take_word(&at, "P"));
    if (sound && !*at)
        return true;
    g_autofree char *rest = g_utf8_substring(at, 0, MIN(g_utf8_strlen(at, -1), 20));
    return mux_fail(error, MUX_ERROR_INPUT,
                    "the \"wire\" cell of this row is not valid, starting at \"%s\"\n"
                    "The cell should read like \"S 4a W A 06 A 18 A P\".",
                    rest);
}
