/* Reads Saleae Logic 1's list of decoded results. Its rows look like "Setup Write to [0x94] + ACK"
 * and "0x06 + ACK". */
#include "base/tokens.h"
#include "formats/recordings/recordings.h"
#include "formats/recordings/saleae.h"

#define LONGEST_VALUE 40

enum { TIME, RESULT, NAME };

/* Finds the acknowledge at the end of a result, such as "+ ACK". Returns a pointer to its plus
 * sign, or NULL. Note that the data byte may be shown as a plus sign too. */
static const char *find_ack(const char *result, MuxAck *ack)
{
    const char *plus = strrchr(result, '+');
    return plus && mux_saleae_parse_ack(plus + 1, ack) ? plus : NULL;
}

static bool is_data_row(MuxSaleae *table)
{
    /* Text that was pasted may lack its first columns. Find the result column by its content, and
     * count the other columns from there. */
    for (size_t i = 0; i < table->row.count; i++) {
        if (table->has_names || table->row.separator)
            break;
        if (g_str_has_prefix(table->row.cells[i], "Setup ")) {
            table->columns[RESULT] = i;
            table->columns[NAME] = i >= 1 ? i - 1 : MUX_NO_COLUMN;
            table->columns[TIME] = i >= 2 ? i - 2 : MUX_NO_COLUMN;
        }
    }
    MuxAck ack = MUX_ACK_UNKNOWN;
    return find_ack(mux_saleae_get_cell(table, RESULT), &ack) != NULL;
}

static void read_row(MuxSaleae *table, void *data)
{
    const char *result = mux_saleae_get_cell(table, RESULT), *start = result;
    if (!mux_events_select_bus(table->events, mux_saleae_get_cell(table, NAME)))
        return;
    MuxAck ack = MUX_ACK_UNKNOWN;
    const char *end = find_ack(result, &ack);
    const bool read = mux_consume_text_if_next(&start, "Setup Read to [");
    const bool is_address = read || mux_consume_text_if_next(&start, "Setup Write to [");
    /* Search for the last "]". If the address is shown as a character, it may be a "]" too. */
    if (end && is_address)
        end = memrchr(start, ']', (size_t)MAX(end - start, 0));
    if (!end || end - start >= LONGEST_VALUE) {
        /* Report no error in the first pass, because the row may come from an analyser for another
         * protocol. */
        if (!mux_events_is_first_pass(table->events))
            mux_saleae_fail(table, result, "an I²C address or byte with its acknowledge");
        return;
    }
    char value[LONGEST_VALUE];
    g_strlcpy(value, start, (size_t)(end - start) + 1);
    uint8_t byte = 0;
    if (!mux_saleae_set_time(table, 0) || !mux_saleae_parse_byte(table, g_strstrip(value), &byte))
        return;
    if (is_address)
        mux_events_add_address(table->events, byte, read, ack);
    else
        mux_events_add_byte(table->events, byte, ack);
}

static const MuxSaleaeLayout layout = {
    .names = { "time", "decodedprotocolresult", "analyzername" },
    .usual = { 0, 2, 1 },
    .n_needed = 1,
    .is_row = is_data_row,
    .read_row = read_row,
};

static bool is_line_in_this_format(char *line)
{
    return mux_saleae_line_matches_layout(&layout, line);
}

static void read_file(MuxInfile *input)
{
    mux_saleae_read(input, &layout, MUX_ADDRESSES_7_OR_8_BIT, NULL);
}

const MuxReader mux_saleae_list_reader = {
    .id = "saleae-list",
    .name = "Saleae Logic 1 list",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
