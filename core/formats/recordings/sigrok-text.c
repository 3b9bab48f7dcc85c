/* Reads the text output of sigrok's I²C decoder. sigrok-cli prints "i2c-1: Address write: 50".
 * PulseView prints "1010-1080 I²C: Address/Data: Address write: 50", where the first numbers are
 * sample numbers at an unknown rate. DSView exports the same words as a table, with the bytes in
 * whichever radix it was showing. */
#include "base/tokens.h"
#include "formats/input/events.h"
#include "formats/recordings/recordings.h"

#define FIRST_SORT 4096 /* annotations */

typedef enum {
    ADDRESS_WRITE,
    ADDRESS_READ,
    DATA_WRITE,
    DATA_READ,
    START_REPEAT,
    START,
    STOP,
    ACK,
    NACK,
    N_KINDS,
} Kind;

typedef struct {
    uint64_t sample;
    uint8_t kind, value;
} Annotation;

typedef struct {
    Annotation annotation;
    const char *decoder;
    const char *digits; /* the digits of an address or a byte; NULL for other lines */
    unsigned radix;
    bool has_samples, is_damaged;
} Line;

/* A buffer that sorts PulseView's lines, which are not in time order. The first pass finds how far
 * a line can be out of order. The buffer holds only that many lines. */
typedef struct {
    uint64_t latest, most_behind; /* samples */
    GArray *held;
    size_t sort_at;
} Sorter;

typedef struct {
    Sorter sorter;
    bool is_dsview;
    unsigned radix;
} Annotations;

/* The clues to the radix of the numbers in a DSView table. */
typedef struct {
    /* whether a number was seen that can only be hexadecimal, and one that can only be decimal */
    bool has_hex_form, has_decimal_form;
    /* whether an address equals that of a chip which the user named, if it is read as hexadecimal,
     * and if it is read as decimal */
    bool has_hex_chip, has_decimal_chip;
} RadixClues;

static bool parse_annotation(const char *at, Line *line)
{
    static const char *const words[N_KINDS] = {
        "Address write", "Address read", "Data write", "Data read", "Start repeat",
        "Start",         "Stop",         "ACK",        "NACK",
    };
    mux_consume_text_if_next(&at, "\"");
    uint8_t kind = 0;
    while (kind < N_KINDS && !mux_consume_word_if_next(&at, words[kind]))
        kind++;
    line->annotation.kind = kind;
    if (kind > DATA_READ)
        return kind < N_KINDS && (*line->decoder || !*mux_skip_blanks(at));
    uint64_t value = 0;
    const bool has_colon = mux_consume_text_if_next(&at, ":");
    const char *digits = mux_skip_blanks(at);
    line->digits = digits;
    line->is_damaged = !has_colon || !mux_take_number(&at, line->radix, UINT8_MAX, &value) ||
                       (line->radix == 16 && at - digits < 2);
    line->annotation.value = (uint8_t)value;
    return *line->decoder || !line->is_damaged;
}

static bool parse_line(char *text, unsigned radix, Line *line)
{
    *line = (Line){ .decoder = "", .radix = radix };
    const char *at = text + strspn(text, " \t#>/*"), *after = at;
    uint64_t last = 0;
    line->has_samples = mux_take_number(&after, 10, INT64_MAX, &line->annotation.sample) &&
                        mux_consume_text_if_next(&after, "-") &&
                        mux_take_number(&after, 10, INT64_MAX, &last);
    /* DSView uses sigrok's decoders, but its lines start with a row number and a time. Skip
     * those. */
    char *name = text + (line->has_samples ? after - text : at - text);
    name += strspn(name, " \t0123456789.,");
    if (parse_annotation(name, line))
        return true;
    char *colon = strchr(name, ':');
    if (!colon)
        return false;
    *colon = '\0';
    line->decoder = name;
    /* The annotation may be preceded by one more name and a colon, such as "Address/Data:". Both
     * forms are tried. */
    const char *second = strchr(colon + 1, ':');
    return (second && parse_annotation(second + 1, line)) || parse_annotation(colon + 1, line);
}

static bool is_dsview_heading(const char *text)
{
    return g_str_has_prefix(text, "Id,Time[") && strstr(text, "C: Address/Data");
}

/* Whether the line comes from sigrok's I²C decoder. Lines for single bits count too, because
 * PulseView writes all bits of a capture before its first byte. */
static bool is_line_in_this_format(char *text)
{
    Line line;
    return strstr(text, "C: Bits: ") || is_dsview_heading(text) ||
           (parse_line(text, 16, &line) && line.annotation.kind <= DATA_READ && !line.is_damaged);
}

static void deliver_annotation(MuxBusEvents *events, Annotation annotation)
{
    const MuxMessage *message = mux_events_get_message(events);
    const Kind kind = annotation.kind;
    if (kind == ADDRESS_WRITE || kind == ADDRESS_READ) {
        mux_events_add_address(events, annotation.value, kind == ADDRESS_READ, MUX_ACK_UNKNOWN);
    } else if (kind == DATA_WRITE || kind == DATA_READ) {
        /* The direction has changed with no address line, so the export must have left that line
         * out. */
        if (message && message->read != (kind == DATA_READ))
            mux_events_end_txn_with_unknown_stop(events);
        mux_events_add_byte(events, annotation.value, MUX_ACK_UNKNOWN);
    } else if (kind == START || kind == START_REPEAT) {
        mux_events_add_start(events, kind == START ? MUX_START_FIRST : MUX_START_REPEATED);
    } else if (kind == STOP) {
        mux_events_add_stop(events);
    } else {
        mux_events_set_ack_of_last_byte(events, kind == ACK ? MUX_ACK_YES : MUX_ACK_NO);
    }
}

static int compare_annotations(const void *first, const void *second)
{
    const Annotation *a = first, *b = second;
    return (a->sample > b->sample) - (a->sample < b->sample);
}

/* Passes on, in time order, the buffered lines from before the sample `end`. */
static void deliver_buffered_annotations(MuxBusEvents *events, Sorter *sorter, uint64_t end)
{
    GArray *held = sorter->held;
    g_array_sort(held, compare_annotations);
    guint count = 0;
    for (; count < held->len && g_array_index(held, Annotation, count).sample < end; count++)
        deliver_annotation(events, g_array_index(held, Annotation, count));
    g_array_remove_range(held, 0, count);
    sorter->sort_at = MAX(FIRST_SORT, 2 * (size_t)held->len);
}

static void buffer_annotation(MuxBusEvents *events, Sorter *sorter, Annotation annotation)
{
    sorter->latest = MAX(sorter->latest, annotation.sample);
    if (mux_events_is_first_pass(events)) {
        sorter->most_behind = MAX(sorter->most_behind, sorter->latest - annotation.sample);
        deliver_annotation(events, annotation);
        return;
    }
    g_array_append_val(sorter->held, annotation);
    if (sorter->held->len >= sorter->sort_at)
        deliver_buffered_annotations(events, sorter,
                                     sorter->latest - MIN(sorter->most_behind, sorter->latest));
}

static void read_lines(MuxBusEvents *events, void *data)
{
    Annotations *annotations = data;
    Sorter *sorter = &annotations->sorter;
    sorter->latest = 0;
    for (char *text; (text = mux_events_next_line(events));) {
        Line line;
        const bool is_parsed = parse_line(text, annotations->radix, &line);
        /* In a DSView table, a line that cannot be parsed is an error. In other text it is skipped,
         * because it may be a person's note. */
        const bool is_damaged_row = annotations->is_dsview && line.is_damaged;
        const bool is_event =
            is_damaged_row || (is_parsed && mux_events_select_bus(events, line.decoder));
        /* A file may hold several captures, with other text between them. Sample numbers start at 0
         * again in each capture. So at the end of a capture, pass on all annotations that are still
         * waiting to be sorted. */
        const bool ends_capture = line.has_samples ? is_event && line.is_damaged : *text != '\0';
        if (sorter->latest && ends_capture) {
            deliver_buffered_annotations(events, sorter, UINT64_MAX);
            sorter->latest = 0;
        }
        if (!is_event)
            continue;
        if (line.is_damaged)
            mux_events_fail(events, "this line has no byte %s\nFix the line, or delete it.",
                            annotations->radix == 16 ? "of two hex digits" : "in decimal");
        else if (line.has_samples && !g_str_has_prefix(line.decoder, "i2c-")) /* PulseView's */
            buffer_annotation(events, sorter, line.annotation);
        else
            deliver_annotation(events, line.annotation);
    }
    deliver_buffered_annotations(events, sorter, UINT64_MAX);
}

static void collect_signs_of_hex_or_decimal(RadixClues *clues, const Line *line,
                                            const MuxReadOptions *options)
{
    const char *digits = line->digits;
    const size_t length = strspn(digits, "0123456789abcdefABCDEF");
    const bool is_padded = length > 1 && *digits == '0';
    if (is_padded || strspn(digits, G_CSET_DIGITS) < length)
        clues->has_hex_form = true;
    else if (length == 1 || length == 3)
        clues->has_decimal_form = true;
    if (line->annotation.kind <= ADDRESS_READ) {
        for (size_t i = 0; i < options->n_chips; i++) {
            clues->has_hex_chip |= g_ascii_strtoull(digits, NULL, 16) == options->chips[i].address;
            clues->has_decimal_chip |=
                g_ascii_strtoull(digits, NULL, 10) == options->chips[i].address;
        }
    }
}

/* Finds out whether a DSView table has hexadecimal or decimal numbers. The user is told the result,
 * unless the table is clearly hexadecimal. */
static unsigned detect_hex_or_decimal(MuxInfile *input)
{
    RadixClues clues = { 0 };
    for (char *text; !clues.has_hex_form && (text = mux_infile_next_line(input));) {
        Line line;
        parse_line(text, 16, &line);
        if (line.digits)
            collect_signs_of_hex_or_decimal(&clues, &line, &input->options);
    }
    if (clues.has_hex_form)
        return 16;
    if (clues.has_decimal_form || (clues.has_decimal_chip && !clues.has_hex_chip)) {
        mux_infile_notify(input, 0, "the file's numbers were taken as decimal, because of %s",
                          clues.has_decimal_form ? "their digits" : "the address of a named chip");
        return 10;
    }
    mux_infile_notify(input, 0,
                      "the file's numbers were taken as hexadecimal, but they could be decimal\n"
                      "If they are decimal, name one of the chips with its address, so that "
                      "muxbench can tell. Or choose the hex format in DSView and export again.");
    return 16;
}

static void read_file(MuxInfile *input)
{
    g_autoptr(GArray) held = g_array_new(FALSE, FALSE, sizeof(Annotation));
    const char *first_line = mux_infile_next_line(input);
    const bool is_dsview = first_line && is_dsview_heading(first_line);
    Annotations annotations = { .sorter = { .held = held },
                                .is_dsview = is_dsview,
                                .radix = is_dsview ? detect_hex_or_decimal(input) : 16 };
    if (!mux_infile_clear_parse_error(input))
        return;
    mux_infile_rewind(input);
    mux_events_read(input, MUX_ADDRESSES_7_OR_8_BIT, read_lines, &annotations);
}

const MuxReader mux_sigrok_text_reader = {
    .id = "sigrok-text",
    .name = "sigrok-cli text or PulseView annotations",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
