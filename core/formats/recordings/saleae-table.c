/* Reads Saleae Logic 2's data table. It has one row for each START, address, byte and STOP. */
#include "formats/recordings/recordings.h"
#include "formats/recordings/saleae.h"

enum { TIME, TYPE, DURATION, NAME, ACK, ADDRESS, READ, DATA };
typedef enum { TYPE_DATA, TYPE_ADDRESS, TYPE_START, TYPE_STOP, TYPE_OTHER } Type;

static Type find_type(const MuxSaleae *table)
{
    static const char *const names[] = { "data", "address", "start", "stop" };
    Type type = TYPE_DATA;
    while (type < TYPE_OTHER &&
           g_ascii_strcasecmp(mux_saleae_get_cell(table, TYPE), names[type]) != 0)
        type++;
    return type;
}

static bool is_data_row(MuxSaleae *table)
{
    return find_type(table) != TYPE_OTHER;
}

static bool parse_flag(const MuxSaleae *table, size_t column, bool *flag)
{
    const char *text = mux_saleae_get_cell(table, column);
    *flag = g_ascii_strcasecmp(text, "true") == 0 || g_str_equal(text, "1");
    return *flag || g_ascii_strcasecmp(text, "false") == 0 || g_str_equal(text, "0") ||
           mux_saleae_fail(table, text, "true or false");
}

static void read_byte(MuxSaleae *table, Type type)
{
    const char *text = mux_saleae_get_cell(table, type == TYPE_DATA ? DATA : ADDRESS);
    const bool has_ack = *mux_saleae_get_cell(table, ACK) != '\0';
    bool taken = false, read = false;
    uint8_t byte = 0;
    /* If the bytes are shown as ASCII, an empty cell is the byte for a space. */
    /* When bytes are exported as characters, a space arrives here as an empty cell. */
    const bool is_space = !*text && has_ack && !table->has_numbers;
    if (!mux_saleae_parse_byte(table, is_space ? "' '" : text, &byte))
        return;
    if (has_ack && !parse_flag(table, ACK, &taken))
        return;
    const MuxAck ack = !has_ack ? MUX_ACK_UNKNOWN : taken ? MUX_ACK_YES : MUX_ACK_NO;
    if (type == TYPE_DATA)
        mux_events_add_byte(table->events, byte, ack);
    else if (parse_flag(table, READ, &read))
        mux_events_add_address(table->events, byte, read, ack);
}

static void read_row(MuxSaleae *table, void *data)
{
    const Type type = find_type(table);
    const bool is_survey = mux_events_is_first_pass(table->events);
    /* Rows of other analysers are skipped before their data is parsed, because they may use another
     * radix. */
    if (!mux_events_select_bus(table->events, mux_saleae_get_cell(table, NAME)))
        return;
    const bool is_data_without_ack = type == TYPE_DATA && !*mux_saleae_get_cell(table, ACK);
    if (is_survey && (type == TYPE_OTHER || is_data_without_ack))
        return;
    int64_t duration_ns = 0;
    if (!is_survey && !mux_parse_time(mux_saleae_get_cell(table, DURATION), 9, &duration_ns))
        duration_ns = 0;
    if (!mux_saleae_set_time(table, duration_ns))
        return;
    if (type == TYPE_START)
        mux_events_add_start(table->events, MUX_START_EITHER);
    else if (type == TYPE_STOP)
        mux_events_add_stop(table->events);
    else if (type == TYPE_OTHER)
        mux_saleae_fail(table, mux_saleae_get_cell(table, TYPE), "start, address, data or stop");
    else
        read_byte(table, type);
}

static const MuxSaleaeLayout layout = {
    .names = { "starttime", "type", "duration", "name", "ack", "address", "read", "data" },
    .usual = { 2, 1, 3, 0, 4, 5, 6, 7 },
    .n_needed = 2,
    .is_row = is_data_row,
    .read_row = read_row,
};

static bool is_line_in_this_format(char *line)
{
    return mux_saleae_line_matches_layout(&layout, line);
}

static void read_file(MuxInfile *input)
{
    mux_saleae_read(input, &layout, MUX_ADDRESSES_7_BIT, NULL);
}

const MuxReader mux_saleae_table_reader = {
    .id = "saleae-table",
    .name = "Saleae Logic 2 table",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
