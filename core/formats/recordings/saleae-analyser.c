/* The export of Saleae's I²C analyser: a row for each data byte, and none for a START or a STOP. */
#include "base/tokens.h"
#include "formats/recordings/recordings.h"
#include "formats/recordings/saleae.h"

#define SLOWEST_BYTE 20 /* times the fastest on the bus; chips may have clocks of their own */

enum { TIME, ADDRESS, DATA, DIRECTION, PACKET, ACK };

typedef struct {
    char packet[24];
    uint8_t address;
    bool read;
    bool ids_differ; /* the survey saw more than one packet id */
    int64_t time_ns;
    int64_t byte_ns[256]; /* for each address, the shortest time between two rows; or 0 */
    int64_t fastest_ns;   /* the shortest of them */
} Previous;

static bool parse_direction(const char *text, bool *read)
{
    *read = mux_take_word(&text, "Read");
    return (*read || mux_take_word(&text, "Write")) && !*text;
}

static bool is_row(MuxSaleae *table)
{
    bool read = false;
    return parse_direction(mux_saleae_get(table, DIRECTION), &read);
}

/* Logic 2 writes 0 for every packet id, so only a pause shows where a write ends. It must be long
 * enough for an address as well as the byte. */
static bool follows_pause(const MuxSaleae *table, Previous *previous, uint8_t address)
{
    const int64_t before_ns = previous->time_ns;
    if (previous->ids_differ ||
        !mux_parse_time(mux_saleae_get(table, TIME), table->time_exponent, &previous->time_ns) ||
        previous->time_ns <= before_ns || address != previous->address)
        return false;
    const int64_t step_ns = previous->time_ns - before_ns;
    int64_t *byte_ns = &previous->byte_ns[address];
    *byte_ns = *byte_ns ? MIN(*byte_ns, step_ns) : step_ns;
    previous->fastest_ns = MIN(previous->fastest_ns, step_ns);
    return step_ns / 2 > *byte_ns || step_ns / SLOWEST_BYTE > previous->fastest_ns;
}

static void read_row(MuxSaleae *table, void *data)
{
    Previous *previous = data;
    MuxBusEvents *events = table->events;
    const char *packet = mux_saleae_get(table, PACKET), *cell = mux_saleae_get(table, DATA);
    const char *address_cell = mux_saleae_get(table, ADDRESS);
    const bool is_open = mux_events_get_message(events) != NULL;
    uint8_t address = previous->address, byte = 0;
    bool read = false;
    MuxAck ack = MUX_ACK_UNKNOWN;
    if (!parse_direction(mux_saleae_get(table, DIRECTION), &read)) {
        mux_saleae_fail(table, mux_saleae_get(table, DIRECTION), "Read or Write");
        return;
    }
    if (table->columns[ACK] != MUX_NO_COLUMN &&
        !mux_saleae_parse_ack(mux_saleae_get(table, ACK), &ack)) {
        mux_saleae_fail(table, mux_saleae_get(table, ACK), "ACK or NAK");
        return;
    }
    if (!mux_saleae_set_time(table, 0) ||
        (*address_cell && !mux_saleae_parse_byte(table, address_cell, &address)) ||
        (*cell && !mux_saleae_parse_byte(table, cell, &byte)))
        return;

    const bool new_packet = strncmp(packet, previous->packet, sizeof previous->packet - 1) != 0;
    if ((follows_pause(table, previous, address) && !read && *address_cell) || !is_open || !*cell ||
        new_packet || address != previous->address || read != previous->read) {
        mux_events_end(events);
        if (*address_cell)
            mux_events_address(events, address, read, *cell ? MUX_ACK_UNKNOWN : ack);
    }
    if (*cell)
        mux_events_byte(events, byte, ack);
    /* Nothing follows a refused address, or the last byte of a read. */
    if (ack == MUX_ACK_NO && (read || !*cell))
        mux_events_end(events);

    previous->ids_differ = previous->ids_differ || (new_packet && *packet && *previous->packet);
    g_strlcpy(previous->packet, packet, sizeof previous->packet);
    previous->address = address;
    previous->read = read;
}

static const MuxSaleaeLayout layout = {
    .names = { "time", "address", "data", "readwrite", "packetid", "acknak|acknack|ack" },
    .usual = { 0, 2, 3, 4, 1, 5 },
    .n_needed = 3,
    .is_row = is_row,
    .read_row = read_row,
};

static bool recognize(char *line)
{
    return mux_saleae_recognize(&layout, line);
}

static void read_file(MuxInfile *input)
{
    Previous previous = { .time_ns = INT64_MAX, .fastest_ns = INT64_MAX };
    mux_saleae_read(input, &layout, MUX_ADDRESSES_7_OR_8_BIT, &previous);
    if (!previous.ids_differ && input->line > 3)
        mux_infile_notify(input, 0,
                          "its packet ids never change, so the end of a write is guessed from the "
                          "pause after it\nLogic 2's data table holds each START and STOP.");
}

const MuxReader mux_saleae_analyser_reader = {
    .id = "saleae-analyser",
    .name = "Saleae analyser export",
    .recognize = recognize,
    .read = read_file,
};
