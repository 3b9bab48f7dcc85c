/* Reads the output of i2cdump. It holds register values and no traffic, so each register becomes
 * one read. */
#include "base/tokens.h"
#include "formats/input/events.h"
#include "formats/recordings/recordings.h"

#include <inttypes.h>

#define CELLS 16
#define FAILED (-1) /* "XX" */

typedef struct {
    uint64_t base; /* the row's first register number, which stands before the colon */
    size_t blanks; /* the number of empty cells at the row's start */
    size_t count;
    size_t digits; /* the digits in a cell: 2, or 4 for words */
    int32_t cells[CELLS];
    bool is_damaged;
} Row;

/* The arguments of the i2cdump command line that stands above a dump in the text. */
typedef struct {
    char bus[16];
    int address;          /* or -1 */
    uint64_t first, last; /* the range of the option -r */
    bool is_block;        /* the dump is in mode s (SMBus block), so its cells are not registers */
    bool is_detect;       /* true if the rows are the output of i2cdetect */
    int64_t last_base;
} Dump;

static const Dump no_command = { .address = -1, .last = UINT8_MAX, .last_base = -1 };

static bool take_cell(const char **at, Row *row)
{
    const char *start = *at, *next = start;
    const size_t digits = strcspn(start, " \t");
    uint64_t value = 0;
    const bool failed = strspn(start, "Xx") == digits;
    const bool is_byte_or_word = digits == 2 || digits == 4;
    const bool fits_earlier_cells = !row->count || digits == row->digits;
    if (!is_byte_or_word || !fits_earlier_cells)
        return false;
    const bool is_number =
        !failed && mux_take_number(&next, 16, UINT16_MAX, &value) && next == start + digits;
    if (!failed && !is_number)
        return false;
    row->digits = digits;
    row->cells[row->count++] = failed ? FAILED : (int32_t)value;
    *at = start + digits;
    return true;
}

static bool parse_row(const char *line, Row *row)
{
    *row = (Row){ 0 };
    const char *start = line + strspn(line, " \t>#*/"), *at = start;
    if (!mux_take_number(&at, 16, UINT8_MAX, &row->base) || at != start + 2 || *at != ':' ||
        row->base % 8)
        return false;
    const size_t indent = strspn(++at, " \t");
    at += indent;
    if (!indent || !take_cell(&at, row))
        return false;
    const size_t most = row->digits == 2 ? CELLS : CELLS / 2;
    row->blanks = (indent - 1) / (row->digits + 1);
    /* Read cells until a gap of several spaces, which separates them from the ASCII column. */
    for (size_t gap; row->count < most && (gap = strspn(at, " \t")) < 3 && at[gap];) {
        at += gap;
        if (take_cell(&at, row))
            continue;
        /* "--" and "UU" show that this is a row of i2cdetect, which starts like a row of
         * i2cdump. */
        if (g_str_has_prefix(at, "--") || g_str_has_prefix(at, "UU"))
            return false;
        row->is_damaged = strcspn(at, " \t") <= row->digits + 1;
        break;
    }
    row->blanks = row->count == most ? 0 : row->blanks;
    return true;
}

/* Whether the line is the row of column numbers. Spaces are ignored, because a web page may have
 * removed some. */
static bool is_column_heading(const char *line)
{
    const char *bytes = strstr(line, " f "), *words = strstr(line, "6,e ");
    return (bytes && mux_consume_text_if_next(&bytes, "f") &&
            mux_consume_text_if_next(&bytes, "0123456789abcdef")) ||
           (words && mux_consume_text_if_next(&words, "6,e") &&
            mux_consume_text_if_next(&words, "7,f"));
}

static bool is_line_in_this_format(char *line)
{
    Row row;
    return is_column_heading(line) ||
           (parse_row(line, &row) && !row.is_damaged && row.count >= CELLS / 2);
}

static void set_bus(Dump *dump, const char *number)
{
    uint64_t bus = 0;
    if (mux_take_number(&number, 0, UINT32_MAX, &bus))
        g_snprintf(dump->bus, sizeof dump->bus, "i2c-%" PRIu64, bus);
}

static void set_address(Dump *dump, const char *number)
{
    uint64_t address = 0;
    if (mux_take_number(&number, 0, 0x7f, &address))
        dump->address = (int)address;
}

/* Reads i2cdump's arguments, such as "-y -r 0x10-0x1f 1 0x4a b". */
static void read_arguments(char *rest, Dump *dump)
{
    size_t position = 0;
    for (const char *word; (word = mux_cut_word(&rest));) {
        const char *range = *word == '-' ? strchr(word, 'r') : NULL;
        if (range)
            range = range[1] ? range + 1 : mux_cut_word(&rest);
        if (range && mux_take_number(&range, 0, UINT8_MAX, &dump->first) &&
            mux_consume_text_if_next(&range, "-"))
            mux_take_number(&range, 0, UINT8_MAX, &dump->last);
        if (*word != '-' && ++position <= 2)
            (position == 1 ? set_bus : set_address)(dump, word);
        else if (position == 3 && (g_str_equal(word, "s") || g_str_equal(word, "sp")))
            dump->is_block = true;
    }
}

static void read_non_data_line(char *line, Dump *dump)
{
    char *command = strstr(line, "i2cdump ");
    const char *probe = strstr(line, "probe file /dev/i2c");
    const char *address = probe ? strstr(probe, "address ") : NULL;
    if (command) {
        *dump = no_command;
        read_arguments(command + strlen("i2cdump "), dump);
    } else if (address) {
        if (dump->last_base >= 0)
            *dump = no_command;
        dump->is_detect = false;
        set_bus(dump, probe + strlen("probe file /dev/i2c-"));
        set_address(dump, address + strlen("address "));
    } else if (strstr(line, "i2cdetect ") || strstr(line, " -- --")) {
        dump->is_detect = true;
    } else if (is_column_heading(line)) {
        dump->is_detect = false;
        dump->last_base = dump->last_base < 0 ? -1 : INT64_MAX;
    }
}

static void add_read(MuxBusEvents *events, uint8_t address, uint8_t number, int32_t cell,
                     size_t size)
{
    /* A word's low byte is first on the wire. */
    const uint8_t bytes[] = { (uint8_t)cell, (uint8_t)(cell >> 8) };
    g_autoptr(MuxTxn) txn = mux_txn_new();
    *txn = (MuxTxn){ .outcome = MUX_OUTCOME_DONE, .stop_unknown = true, .time_unknown = true };
    mux_txn_add(txn, address, false, &number, 1);
    mux_txn_add(txn, address, true, bytes, size);
    mux_events_add_whole_txn(events, txn, NULL);
}

static void read_row(MuxBusEvents *events, Dump *dump, const Row *row)
{
    const MuxReadOptions *options = &mux_events_get_input(events)->options;
    /* If this row's first register does not follow the previous row, a new dump has begun. That
     * dump has no i2cdump command line above it. */
    if ((int64_t)row->base <= dump->last_base || row->base > dump->last) {
        Dump next = no_command;
        g_strlcpy(next.bus, dump->bus, sizeof next.bus);
        *dump = next;
    }
    dump->last_base = (int64_t)row->base;
    if (!mux_events_select_bus(events, dump->bus))
        return;
    /* With the option -r, i2cdump prints blank cells before the first register. Pasted text may
     * have lost those blanks, so the range from -r is used too. */
    const uint64_t first = MAX(row->base + row->blanks, row->count < CELLS ? dump->first : 0);
    if (dump->is_block) {
        mux_events_fail(events, "this dump was made in i2cdump's mode s, which prints an SMBus "
                                "block instead of registers\n"
                                "Dump the chip in mode b or w.");
        return;
    }
    if (row->is_damaged && first + row->count <= dump->last) {
        mux_events_fail(events, "a cell in this row is neither hex nor XX\n"
                                "Fix the line, or delete it.");
        return;
    }
    if (dump->address < 0 && options->n_chips != 1) {
        mux_events_fail(events, "this dump does not say which address was read\n"
                                "Name its one chip with --chip CHIP@ADDRESS, or put the i2cdump "
                                "command in the line above the dump.");
        return;
    }
    const uint8_t address = dump->address < 0 ? options->chips[0].address : (uint8_t)dump->address;
    for (size_t i = 0; i < row->count; i++) {
        if (first + i > dump->last)
            break;
        if (row->cells[i] != FAILED)
            add_read(events, address, (uint8_t)(first + i), row->cells[i], row->digits / 2);
    }
}

static void read_lines(MuxBusEvents *events, void *data)
{
    Dump dump = no_command;
    if (!mux_events_is_first_pass(events))
        mux_infile_notify(mux_events_get_input(events), 0,
                          "this file is a register dump and has no real traffic, so each register "
                          "is shown as one read");
    for (char *line; (line = mux_events_next_line(events));) {
        Row row;
        if (!parse_row(line, &row))
            read_non_data_line(line, &dump);
        else if (!dump.is_detect)
            read_row(events, &dump, &row);
    }
}

static void read_file(MuxInfile *input)
{
    mux_events_read(input, MUX_ADDRESSES_7_BIT, read_lines, NULL);
}

const MuxReader mux_i2cdump_reader = {
    .id = "i2cdump",
    .name = "i2cdump output",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
