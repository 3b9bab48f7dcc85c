#include "log/format.h"

#include <math.h>
#include <time.h>

#define NS_PER_S INT64_C(1000000000)
#define GAP_COLUMNS 8
#define BYTES_COLUMNS 26

bool mux_time_is_wall_clock(int64_t time_ns)
{
    /* A time above three years is a wall-clock time: no capture is that long, and no clock shows a
     * date before 1973. */
    return time_ns >= 100000000 * NS_PER_S;
}

bool mux_entry_has_time(const MuxEntry *entry)
{
    /* For a gap entry, the time 0 means that the time is unknown. That is safe, because a gap
     * cannot be at a capture's very first sample. */
    return entry->txn ? !entry->txn->time_unknown : entry->kind != MUX_ENTRY_GAP || entry->time_ns;
}

/* Appends `number`, with a decimal point before its last `decimals` digits. It avoids printf, which
 * would take a third of the time for a long log. */
static void append_decimal(GString *out, uint64_t number, int decimals)
{
    char text[32], *at = text + sizeof text;
    for (int place = 0; number || place <= decimals; place++, number /= 10) {
        if (place && place == decimals)
            *--at = '.';
        *--at = (char)('0' + number % 10);
    }
    g_string_append_len(out, at, text + sizeof text - at);
}

void mux_format_time(int64_t time_ns, GString *out)
{
    const time_t seconds = (time_t)(time_ns / NS_PER_S);
    const int micros = abs((int)(time_ns % NS_PER_S / 1000));
    struct tm local;
    if (mux_time_is_wall_clock(time_ns) && localtime_r(&seconds, &local))
        g_string_append_printf(out, "%02d:%02d:%02d.%06d", local.tm_hour, local.tm_min,
                               local.tm_sec, micros);
    else
        append_decimal(g_string_append(out, time_ns <= -1000 ? "-" : ""),
                       (uint64_t)ABS(time_ns / 1000), 6);
}

void mux_format_gap(int64_t gap_ns, GString *out)
{
    static const char *const units[] = { "µs", "ms", "s" };
    double size = (double)ABS(gap_ns) / 1000;
    size_t unit = 0;
    for (; size >= 999.5 && unit + 1 < G_N_ELEMENTS(units); unit++)
        size /= 1000;
    static const long double scales[] = { 1, 10, 100 };
    const int decimals = unit == 0 || size >= 99.95 ? 0 : size >= 9.995 ? 1 : 2;
    g_string_append_c(out, gap_ns < 0 ? '-' : '+');
    append_decimal(out, (uint64_t)llrintl(size * scales[decimals]), decimals);
    g_string_append(g_string_append_c(out, ' '), units[unit]);
}

char *mux_format_device(const MuxEntry *entry)
{
    if (entry->kind == MUX_ENTRY_PIN)
        return g_strconcat("Pin ", entry->pin.place, NULL);
    if (entry->chip && entry->device)
        return g_strdup(entry->device);
    if (entry->chip && !entry->via.depth)
        return g_strdup(entry->chip->name);
    /* Add the bus switch channel to the name, so that two chips with the same address can be told
     * apart. */
    if (entry->chip)
        return g_strdup_printf("%s (%s)", entry->chip->name,
                               entry->via.hops[entry->via.depth - 1].channel);
    if (!entry->txn || !entry->txn->n_messages || entry->txn->messages[0].headless)
        return g_strdup("");
    return mux_path_format(
        &(MuxPath){ .via = entry->via, .address = entry->txn->messages[0].address });
}

char *mux_format_chip_at_path(const MuxEntry *entry)
{
    g_autofree char *path =
        mux_path_format(&(MuxPath){ .via = entry->via, .address = entry->address });
    return g_strdup_printf("%s at %s", entry->device ? entry->device : entry->chip->name, path);
}

static char ack_letter(MuxAck ack)
{
    return "-AN"[ack];
}

void mux_format_bytes(const MuxTxn *txn, GString *out)
{
    static const char hex[] = "0123456789abcdef";
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        g_string_append(out, i ? "  " : "");
        const char head[] = { '0',
                              'x',
                              hex[message->address >> 4],
                              hex[message->address & 0xf],
                              ' ',
                              "WR"[message->read],
                              ' ',
                              ack_letter(message->address_ack) };
        if (!message->headless)
            g_string_append_len(out, head, sizeof head);
        for (size_t k = 0; k < message->length; k++) {
            const uint8_t byte = message->data[k];
            const char text[] = { ' ', hex[byte >> 4], hex[byte & 0xf], ' ',
                                  ack_letter(message->acks[k]) };
            g_string_append_len(out, text, sizeof text);
        }
        if (message->headless || message->cut_bits)
            g_string_append_printf(out, "%s?%u", message->headless ? "" : " ", message->cut_bits);
    }
}

/* Appends a note if the transaction uses a 10-bit address. The 7-bit addresses 0x78 to 0x7b carry
 * its top two bits, and the first written byte has the other eight. A read after a repeated START
 * is from the same target. */
static void describe_ten_bit_address(const MuxTxn *txn, GString *out)
{
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (message->headless || (message->address & 0x7c) != 0x78)
            continue;
        if (!message->read && message->length)
            g_string_append_printf(out, "10-bit address 0x%x%02x", message->address & 3,
                                   message->data[0]);
        else
            g_string_append_printf(out, "10-bit address in 0x%x00-0x%xff", message->address & 3,
                                   message->address & 3);
        return;
    }
}

static void describe_nack(const MuxEntry *entry, GString *out)
{
    for (size_t i = 0; i < entry->txn->n_messages; i++) {
        const MuxMessage *message = &entry->txn->messages[i];
        const uint8_t *refused =
            message->read ? NULL : memchr(message->acks, MUX_ACK_NO, message->length);
        /* If the chip is known, add only the word "NACK". The row's description of the registers
         * comes next, and says which byte got the NACK. */
        const MuxEntry single = mux_entry_get_view_for_address(entry, message->address);
        const bool is_explained =
            single.before && mux_entry_chip_answers_at(&single, message->address);
        if ((message->address_ack == MUX_ACK_NO || refused) && is_explained) {
            g_string_append(out, entry->kind == MUX_ENTRY_SCAN ? "" : "NACK");
            return;
        }
        if (message->address_ack == MUX_ACK_NO) {
            g_string_append_printf(out, "%s from 0x%02x",
                                   entry->kind == MUX_ENTRY_SCAN ? "No answer" : "NACK: no answer",
                                   message->address);
            return;
        }
        if (refused) {
            g_string_append_printf(out, "NACK: byte %td refused", refused - message->acks + 1);
            return;
        }
    }
    g_string_append(out, "NACK: the bus cannot tell where");
}

static void describe_cut_off_txn(const MuxTxn *txn, GString *out)
{
    g_string_append(out, "Cut off");
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (message->headless || message->cut_bits) {
            g_string_append_printf(out, " %u clock%s into %s", message->cut_bits,
                                   message->cut_bits == 1 ? "" : "s",
                                   message->headless ? "the address" : "a byte");
            break;
        }
    }
    if (txn->unstopped)
        g_string_append(out, ": no STOP was seen");
}

/* Appends the text without control characters. A file's notes may contain anything, and a terminal
 * would act on those characters. */
static void append_one_line(GString *out, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        g_string_append_unichar(out, g_unichar_iscntrl(letter) ? ' ' : letter);
    }
}

/* Appends a pin's state, such as "reset: on (C6 low)". With no board file, the form is "C6:
 * low". */
static MuxExplainFlags describe_pin(const MuxPinState *pin, GString *out)
{
    g_autoptr(GString) text = g_string_new(pin->is_alarm ? "Alarm: " : "");
    g_string_append_printf(text, "%s: %s", pin->name, pin->value);
    const bool has_level = pin->level == MUX_PIN_LOW || pin->level == MUX_PIN_HIGH;
    if (!g_str_equal(pin->name, pin->place))
        g_string_append_printf(text, " (%s%s%s)", pin->place, has_level ? " " : "",
                               has_level ? mux_format_pin_level(pin->level) : "");
    append_one_line(out, text->str);
    return pin->is_alarm ? MUX_EXPLAIN_ALARM : 0;
}

/* Appends the transaction's meaning for each of its chips. If it is prohibited for a chip, that
 * chip comes first, because a narrow column cuts off the end of the text. */
static MuxExplainFlags explain_each_chip(const MuxEntry *entry, GString *out)
{
    const size_t start = out->len;
    MuxExplainFlags all = 0;
    for (size_t i = 0; i < mux_entry_count_chips(entry); i++) {
        const MuxEntry single = mux_entry_get_view_for_nth_chip(entry, i);
        g_autoptr(GString) words = g_string_new(NULL);
        const MuxExplainFlags flags =
            mux_explain_txn(single.before, single.address, single.txn, single.labels, words);
        all |= flags;
        if (!words->len)
            continue;
        g_autofree char *name = mux_format_chip_at_path(&single);
        g_string_prepend(g_string_prepend(words, ": "), name);
        const char *joint = out->len > start ? " · " : "";
        if (flags & MUX_EXPLAIN_PROHIBITED)
            g_string_insert(out, (gssize)start, g_string_append(words, joint)->str);
        else
            g_string_append(g_string_append(out, joint), words->str);
    }
    return all;
}

/* Appends what went wrong with the transaction, or nothing if it succeeded. */
static void describe_outcome(const MuxEntry *entry, GString *out)
{
    const MuxOutcome outcome = entry->txn->outcome;
    if (outcome == MUX_OUTCOME_NACK && !mux_entry_is_busy_memory_nack(entry))
        describe_nack(entry, out);
    else if (outcome == MUX_OUTCOME_CUT)
        describe_cut_off_txn(entry->txn, out);
    else if (outcome == MUX_OUTCOME_DOUBTFUL)
        g_string_append(out, "Doubtful bytes");
    else if (outcome == MUX_OUTCOME_FAULT)
        g_string_append(out, "Fault: any of these bytes may have arrived");
    else if (outcome == MUX_OUTCOME_PENDING)
        g_string_append(out, "Not sent");
}

/* Appends "; " to `out`, unless `out` has no text after the position `start`. Returns `out`. */
static GString *append_separator(GString *out, size_t start)
{
    return g_string_append(out, out->len > start ? "; " : "");
}

/* Appends what the transaction does to its chips. `start` is the position in `out` at which this
 * row's text begins. */
static MuxExplainFlags describe_effect(const MuxEntry *entry, GString *out, size_t start)
{
    const size_t before_separator = out->len;
    const size_t after_separator = append_separator(out, start)->len;
    const MuxExplainFlags flags = entry->others ? explain_each_chip(entry, out)
                                                : mux_explain_txn(entry->before, entry->address,
                                                                  entry->txn, entry->labels, out);
    if (out->len == after_separator)
        g_string_truncate(out, before_separator);
    return flags;
}

MuxExplainFlags mux_format_meaning_and_get_flags(const MuxEntry *entry, GString *out)
{
    const size_t start = out->len;
    if (entry->txn)
        describe_outcome(entry, out);

    MuxExplainFlags flags = entry->kind == MUX_ENTRY_PIN ? describe_pin(&entry->pin, out) : 0;
    if (entry->txn && entry->chip && entry->before)
        flags = describe_effect(entry, out, start);
    if (entry->txn && !entry->chip && entry->kind != MUX_ENTRY_SCAN) {
        g_autoptr(GString) address = g_string_new(NULL);
        describe_ten_bit_address(entry->txn, address);
        if (address->len)
            g_string_append(append_separator(out, start), address->str);
    }
    if (entry->note && *entry->note)
        append_one_line(append_separator(out, start), entry->note);
    return flags;
}

bool mux_format_meaning_and_test_prohibited(const MuxEntry *entry, GString *out)
{
    return mux_format_meaning_and_get_flags(entry, out) & MUX_EXPLAIN_PROHIBITED;
}

static void pad_to_width(GString *out, size_t start, long columns)
{
    /* Count characters and not bytes: skip the continuation bytes of UTF-8. */
    for (size_t i = start; i < out->len; i++)
        columns -= (out->str[i] & 0xc0) != 0x80;
    for (; columns > 0; columns--)
        g_string_append_c(out, ' ');
    g_string_append(out, "  ");
}

void mux_format_entry(const MuxEntry *entry, int64_t previous_ns, GString *out)
{
    const bool has_time = mux_entry_has_time(entry);
    if (has_time)
        mux_format_time(entry->time_ns, out);
    else
        g_string_append(out, "       -");
    size_t start = g_string_append(out, "  ")->len;
    if (has_time && previous_ns != MUX_NO_TIME)
        mux_format_gap(entry->time_ns - previous_ns, out);
    pad_to_width(out, start, GAP_COLUMNS);

    start = out->len;
    if (entry->txn)
        mux_format_bytes(entry->txn, out);
    else
        g_string_append_printf(out, "-- %s --", mux_entry_kind_name(entry->kind));
    pad_to_width(out, start, BYTES_COLUMNS);

    g_autofree char *device = mux_entry_count_chips(entry) == 1 ? mux_format_device(entry) : NULL;
    if (device)
        g_string_append_printf(out, "%s  ", device);
    mux_format_meaning_and_test_prohibited(entry, out);
    while (out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
}

const char *mux_entry_kind_name(MuxEntryKind kind)
{
    static const char *const names[] = {
        [MUX_ENTRY_COMMAND] = "command", [MUX_ENTRY_POLL] = "poll",   [MUX_ENTRY_RAW] = "raw",
        [MUX_ENTRY_SCAN] = "scan",       [MUX_ENTRY_HEARD] = "heard", [MUX_ENTRY_MARKER] = "marker",
        [MUX_ENTRY_GAP] = "gap",         [MUX_ENTRY_PIN] = "pin",
    };
    return names[kind];
}

const char *mux_format_pin_level(MuxPinLevel level)
{
    static const char *const names[] = { [MUX_PIN_UNSET] = "unset",
                                         [MUX_PIN_UNKNOWN] = MUX_WORD_UNKNOWN,
                                         [MUX_PIN_LOW] = "low",
                                         [MUX_PIN_HIGH] = "high" };
    return names[level];
}

const char *mux_outcome_name(MuxOutcome outcome)
{
    static const char *const names[] = {
        [MUX_OUTCOME_PENDING] = "pending", [MUX_OUTCOME_DONE] = "done",
        [MUX_OUTCOME_NACK] = "nack",       [MUX_OUTCOME_FAULT] = "fault",
        [MUX_OUTCOME_CUT] = "cut",         [MUX_OUTCOME_DOUBTFUL] = "doubtful",
    };
    return names[outcome];
}
