#include "formats/recordings/saleae.h"

#include "base/tokens.h"

#define SECONDS 9

static void reset_columns(MuxSaleae *table)
{
    memcpy(table->columns, table->layout->usual, sizeof table->columns);
    table->row.separator = 0;
    table->has_names = false;
    table->time_exponent = SECONDS;
}

/* If the current row is the header row, finds the positions of the columns in it, and returns
 * true. */
static bool read_column_names(MuxSaleae *table)
{
    const MuxSaleaeLayout *layout = table->layout;
    size_t columns[MUX_SALEAE_COLUMNS] = { 0 };
    for (size_t i = 0; i < MUX_SALEAE_COLUMNS && layout->names[i]; i++) {
        columns[i] = mux_row_find_column_by_name(&table->row, 0, layout->names[i]);
        if (columns[i] == MUX_NO_COLUMN && i > 0 && i <= layout->n_needed)
            return false;
    }
    memcpy(table->columns, columns, sizeof columns);
    table->has_names = true;
    mux_parse_time_unit(mux_saleae_get_cell(table, 0), &table->time_exponent);
    return true;
}

static bool has_time(const MuxSaleae *table)
{
    int64_t time_ns = 0;
    return table->row.count > 1 && mux_parse_time(mux_saleae_get_cell(table, 0), SECONDS, &time_ns);
}

/* Splits a line into cells. It first removes a leading quotation or comment mark, because the table
 * may be pasted from a mail, Markdown or source code. */
static void split_line(MuxSaleae *table, char *line)
{
    if (!table->row.separator)
        table->is_comment = strspn(line, "> `#*/") > strspn(line, "> `");
    char *text = line + strspn(line, table->is_comment ? "> `#*/" : "> `");
    mux_row_split(&table->row, g_ascii_isalnum(*text) || strchr("\"'-", *text) ? text : line);
}

bool mux_saleae_line_matches_layout(const MuxSaleaeLayout *layout, char *line)
{
    MuxSaleae table = { .layout = layout };
    reset_columns(&table);
    split_line(&table, line);
    return read_column_names(&table) ||
           (layout->is_row(&table) && (has_time(&table) || table.columns[0] == MUX_NO_COLUMN));
}

static void read_rows(MuxBusEvents *events, void *data)
{
    MuxSaleae *table = data;
    MuxRow *row = &table->row;
    table->events = events;
    reset_columns(table);
    for (char *line; (line = mux_events_next_line(events));) {
        split_line(table, line);
        if (!row->separator && read_column_names(table)) {
            row->separator = row->used;
        } else if (table->layout->is_row(table) || (row->separator && has_time(table))) {
            /* Once a data row has been seen, pass on even a row that has only a time, so that it is
             * reported as damaged. */
            row->separator = row->used;
            table->layout->read_row(table, table->data);
        } else if (row->separator && !mux_row_is_blank(row) && !read_column_names(table)) {
            mux_events_skip_line(events);
        }
    }
}

void mux_saleae_read(MuxInfile *input, const MuxSaleaeLayout *layout, MuxAddressForm form,
                     void *data)
{
    mux_events_read(input, form, read_rows, &(MuxSaleae){ .layout = layout, .data = data });
}

const char *mux_saleae_get_cell(const MuxSaleae *table, size_t column)
{
    return mux_row_get(&table->row, table->columns[column]);
}

bool mux_saleae_fail(const MuxSaleae *table, const char *text, const char *expected)
{
    return mux_events_fail(table->events, "\"%.40s\" is not %s\nFix the line, or delete it.", text,
                           expected);
}

bool mux_saleae_set_time(MuxSaleae *table, int64_t duration_ns)
{
    const char *text = mux_saleae_get_cell(table, 0);
    int64_t time_ns = 0;
    if (mux_events_is_first_pass(table->events) || table->columns[0] == MUX_NO_COLUMN)
        return true;
    if (!mux_parse_time(text, table->time_exponent, &time_ns))
        return mux_saleae_fail(table, text, "a time");
    mux_events_set_time(table->events, time_ns, duration_ns);
    return true;
}

bool mux_saleae_parse_ack(const char *text, MuxAck *ack)
{
    if (mux_consume_word_if_next(&text, "Missing")) {
        *ack = MUX_ACK_UNKNOWN;
        return true;
    }
    const bool yes = mux_consume_word_if_next(&text, "ACK");
    *ack = yes ? MUX_ACK_YES : MUX_ACK_NO;
    return yes || mux_consume_word_if_next(&text, "NAK") || mux_consume_word_if_next(&text, "NACK");
}

/* Parses a byte such as "0x4A", "74" or "0b 0100 1010". */
static bool parse_number(const char *text, uint64_t *value)
{
    if (!mux_consume_text_if_next(&text, "0b"))
        return mux_take_number(&text, 0, UINT8_MAX, value) && !*text;
    size_t bits = 0;
    for (*value = 0; *(text = mux_skip_blanks(text)) == '0' || *text == '1'; text++, bits++)
        *value = *value << 1 | (*text == '1');
    return !*text && bits && bits < 64 && *value <= UINT8_MAX;
}

/* Parses a byte that is shown as a character: "N", "'0'", "' '", "COMMA", "\n" or "\x06". */
static bool parse_byte_shown_as_character(const char *text, uint64_t *value)
{
    static const char *const names[][2] = {
        { "COMMA", "," }, { "' '", " " },  { "\\0", "" },    { "\\a", "\a" },
        { "\\b", "\b" },  { "\\t", "\t" }, { "\\n", "\n" },  { "\\v", "\v" },
        { "\\f", "\f" },  { "\\r", "\r" }, { "\\\\", "\\" },
    };
    *value = (uint8_t)text[0];
    if (text[0] && !text[1])
        return *value < 0x80;
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        *value = (uint8_t)names[i][1][0];
        if (g_str_equal(text, names[i][0]))
            return true;
    }
    if (mux_consume_text_if_next(&text, "\\x"))
        return mux_take_number(&text, 16, UINT8_MAX, value) && !*text;
    /* The first apostrophe is optional, because a spreadsheet drops it. */
    mux_consume_text_if_next(&text, "'");
    return mux_take_number(&text, 10, UINT8_MAX, value) && g_str_equal(text, "'");
}

bool mux_saleae_parse_byte(MuxSaleae *table, const char *text, uint8_t *byte)
{
    uint64_t value = 0;
    const char *both = *text ? strstr(text + 1, "(0x") : NULL; /* "p (0x70)" */
    if (both) {
        both++;
        if (!mux_take_number(&both, 16, UINT8_MAX, &value))
            return mux_saleae_fail(table, text, "a byte");
    } else if (g_ascii_isdigit(text[0]) && !text[1]) {
        const bool is_letter = table->has_letters || !table->has_numbers;
        value = (uint64_t)(is_letter ? text[0] : text[0] - '0');
    } else if (parse_number(text, &value)) {
        table->has_numbers = true;
    } else if (parse_byte_shown_as_character(text, &value)) {
        /* Saleae can export bytes as numbers or as characters. If all earlier bytes were numbers, a
         * character is a sign of a damaged file. */
        if (table->has_numbers && !table->has_letters)
            return mux_saleae_fail(table, text, "a number, although the other rows have numbers");
        table->has_letters = true;
    } else {
        return mux_saleae_fail(table, text, "a byte");
    }
    *byte = (uint8_t)value;
    return true;
}
