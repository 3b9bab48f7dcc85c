/* Reads the export of Saleae's I²C analyser. It has one row for each data byte, and no rows for
 * START or STOP. */
#include "base/tokens.h"
#include "formats/recordings/recordings.h"
#include "formats/recordings/saleae.h"

/* The time between two rows counts as a pause if it is at least this many times the duration of the
 * quickest byte. The factor is large because chips may be clocked at different rates. */
#define SLOWEST_BYTE 20

enum { TIME, ADDRESS, DATA, DIRECTION, PACKET, ACK };

typedef struct {
    char packet[24];
    uint8_t address;
    bool read;
    bool ids_differ; /* true if the first pass found more than one packet id */
    int64_t time_ns;
    int64_t byte_ns[256]; /* for each address, the shortest time between two rows; or 0 */
    int64_t fastest_ns;   /* the shortest time in `byte_ns` */
} PreviousRow;

static bool parse_direction(const char *text, bool *read)
{
    *read = mux_consume_word_if_next(&text, "Read");
    return (*read || mux_consume_word_if_next(&text, "Write")) && !*text;
}

static bool is_data_row(MuxSaleae *table)
{
    bool read = false;
    return parse_direction(mux_saleae_get_cell(table, DIRECTION), &read);
}

/* Whether there was a pause before this row, long enough for a new START, an address and a byte.
 * Logic 2 writes 0 as every packet id, so such a pause is the only sign that a new write has
 * begun. */
static bool row_comes_after_a_pause(const MuxSaleae *table, PreviousRow *previous, uint8_t address)
{
    const int64_t before_ns = previous->time_ns;
    if (previous->ids_differ ||
        !mux_parse_time(mux_saleae_get_cell(table, TIME), table->time_exponent,
                        &previous->time_ns) ||
        previous->time_ns <= before_ns || address != previous->address)
        return false;
    const int64_t step_ns = previous->time_ns - before_ns;
    int64_t *byte_ns = &previous->byte_ns[address];
    *byte_ns = *byte_ns ? MIN(*byte_ns, step_ns) : step_ns;
    previous->fastest_ns = MIN(previous->fastest_ns, step_ns);
    return step_ns / 2 > *byte_ns || step_ns / SLOWEST_BYTE > previous->fastest_ns;
}

/* The cells of one row. */
typedef struct {
    bool has_address, has_byte, read;
    uint8_t address, byte;
    MuxAck ack;
} Row;

/* Parses the current row into `row`. If the address cell is empty, `row` keeps its previous
 * address. Returns false after an error. */
static bool parse_row(MuxSaleae *table, Row *row)
{
    const char *address = mux_saleae_get_cell(table, ADDRESS),
               *byte = mux_saleae_get_cell(table, DATA);
    row->has_address = *address != '\0';
    row->has_byte = *byte != '\0';
    if (!parse_direction(mux_saleae_get_cell(table, DIRECTION), &row->read)) {
        mux_saleae_fail(table, mux_saleae_get_cell(table, DIRECTION), "Read or Write");
        return false;
    }
    if (table->columns[ACK] != MUX_NO_COLUMN &&
        !mux_saleae_parse_ack(mux_saleae_get_cell(table, ACK), &row->ack)) {
        mux_saleae_fail(table, mux_saleae_get_cell(table, ACK), "ACK or NAK");
        return false;
    }
    if (!mux_saleae_set_time(table, 0))
        return false;
    if (row->has_address && !mux_saleae_parse_byte(table, address, &row->address))
        return false;
    return !row->has_byte || mux_saleae_parse_byte(table, byte, &row->byte);
}

/* Whether `row` begins a new message. This format has no START, so the answer is worked out from
 * the previous row. */
static bool starts_message(MuxSaleae *table, PreviousRow *previous, const Row *row)
{
    const bool is_write_after_pause =
        row_comes_after_a_pause(table, previous, row->address) && !row->read && row->has_address;
    const bool has_same_target = row->address == previous->address && row->read == previous->read;
    return is_write_after_pause || !has_same_target || !row->has_byte;
}

static void read_row(MuxSaleae *table, void *data)
{
    PreviousRow *previous = data;
    MuxBusEvents *events = table->events;
    const bool is_open = mux_events_get_message(events) != NULL;
    Row row = { .address = previous->address, .ack = MUX_ACK_UNKNOWN };
    if (!parse_row(table, &row))
        return;

    const char *packet = mux_saleae_get_cell(table, PACKET);
    const bool new_packet = strncmp(packet, previous->packet, sizeof previous->packet - 1) != 0;
    if (starts_message(table, previous, &row) || !is_open || new_packet) {
        mux_events_end_txn_with_unknown_stop(events);
        if (row.has_address)
            mux_events_add_address(events, row.address, row.read,
                                   row.has_byte ? MUX_ACK_UNKNOWN : row.ack);
    }
    if (row.has_byte)
        mux_events_add_byte(events, row.byte, row.ack);
    /* End the transaction after a NACK on an address, or after the last byte of a read. */
    if (row.ack == MUX_ACK_NO && (row.read || !row.has_byte))
        mux_events_end_txn_with_unknown_stop(events);

    previous->ids_differ |= new_packet && *packet && *previous->packet;
    g_strlcpy(previous->packet, packet, sizeof previous->packet);
    previous->address = row.address;
    previous->read = row.read;
}

static const MuxSaleaeLayout layout = {
    .names = { "time", "address", "data", "readwrite", "packetid", "acknak|acknack|ack" },
    .usual = { 0, 2, 3, 4, 1, 5 },
    .n_needed = 3,
    .is_row = is_data_row,
    .read_row = read_row,
};

static bool is_line_in_this_format(char *line)
{
    return mux_saleae_line_matches_layout(&layout, line);
}

static void read_file(MuxInfile *input)
{
    PreviousRow previous = { .time_ns = INT64_MAX, .fastest_ns = INT64_MAX };
    mux_saleae_read(input, &layout, MUX_ADDRESSES_7_OR_8_BIT, &previous);
    if (!previous.ids_differ && input->line > 3)
        mux_infile_notify(
            input, 0,
            "this file does not mark where a write ends, so muxbench guesses that from the pauses\n"
            "For exact results, export Logic 2's data table, which has each START and STOP.");
}

const MuxReader mux_saleae_analyser_reader = {
    .id = "saleae-analyser",
    .name = "Saleae analyser export",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
