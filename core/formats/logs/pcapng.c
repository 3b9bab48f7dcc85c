/* Exports a log as pcapng, with link type 209 (Linux I²C). Each message becomes one packet: a bus
 * number, big-endian flags, the address byte and the data. This link type has no acknowledges, so
 * they are put in the packet's comment. */
#include "formats/logs/logs.h"
#include "log/format.h"

enum { SECTION_BLOCK = 0x0a0d0d0a, INTERFACE_BLOCK = 1, PACKET_BLOCK = 6 };
enum { OPTION_COMMENT = 1, OPTION_APPLICATION = 4, OPTION_TIME_RESOLUTION = 9 };
#define BYTE_ORDER_MAGIC 0x1a2b3c4d
#define LINKTYPE_I2C_LINUX 209
#define EVENT_BUS 0x80
#define SNAP_LENGTH 262144
#define COMMENT_LIMIT 4000

typedef struct {
    bool started;
    int64_t origin_ns; /* the log time that becomes time 0 in the file */
} Clock;

static void put_two_uint16(GString *out, uint16_t first, uint16_t second)
{
    const uint16_t pair[] = { first, second };
    g_string_append_len(out, (const char *)pair, sizeof pair);
}

static void put_uint32(GString *out, uint32_t word)
{
    g_string_append_len(out, (const char *)&word, sizeof word);
}

static void put_padded(GString *out, const char *bytes, size_t length)
{
    g_string_append_len(out, bytes, (gssize)length);
    g_string_append_len(out, "\0\0\0", (gssize)(-length % 4));
}

static void put_option(GString *out, uint16_t code, const char *text)
{
    const char *end = NULL;
    g_utf8_validate(text, (gssize)strnlen(text, COMMENT_LIMIT), &end);
    put_two_uint16(out, code, (uint16_t)(end - text));
    put_padded(out, text, (size_t)(end - text));
}

static size_t open_block(GString *out, uint32_t type)
{
    put_uint32(out, type);
    put_uint32(out, 0);
    return out->len - 8;
}

static void close_block(GString *out, size_t start)
{
    put_uint32(out, 0); /* the option that ends the block's list of options */
    const uint32_t length = (uint32_t)(out->len - start + 4);
    put_uint32(out, length);
    memcpy(out->str + start + 4, &length, sizeof length);
}

static void write_header(GString *out)
{
    size_t block = open_block(out, SECTION_BLOCK);
    put_uint32(out, BYTE_ORDER_MAGIC);
    put_two_uint16(out, 1, 0);
    put_uint32(out, UINT32_MAX); /* this value means that the section's length is not given */
    put_uint32(out, UINT32_MAX);
    put_option(out, OPTION_APPLICATION, "muxbench " MUX_VERSION);
    close_block(out, block);

    block = open_block(out, INTERFACE_BLOCK);
    put_two_uint16(out, LINKTYPE_I2C_LINUX, 0);
    put_uint32(out, SNAP_LENGTH);
    put_option(out, OPTION_TIME_RESOLUTION, "\x09"); /* nanoseconds */
    close_block(out, block);
}

/* Appends one packet. If `message` is NULL, the packet has no data and only carries `comment`. */
static void put_packet(GString *out, int64_t time_ns, const MuxMessage *message,
                       const char *comment)
{
    const uint8_t header[] = { message ? 0 : EVENT_BUS, 0, 0, 0, message && message->read };
    g_autoptr(GString) packet = g_string_new_len((const char *)header, sizeof header);
    if (message) {
        g_string_append_c(packet, (char)(message->address << 1 | message->read));
        g_string_append_len(packet, (const char *)message->data, (gssize)message->length);
    }
    const size_t block = open_block(out, PACKET_BLOCK);
    put_uint32(out, 0);
    put_uint32(out, (uint32_t)(time_ns >> 32));
    put_uint32(out, (uint32_t)time_ns);
    put_uint32(out, (uint32_t)MIN(packet->len, SNAP_LENGTH));
    put_uint32(out, (uint32_t)packet->len);
    put_padded(out, packet->str, MIN(packet->len, SNAP_LENGTH));
    if (*comment)
        put_option(out, OPTION_COMMENT, comment);
    close_block(out, block);
}

static unsigned write_entry(void *state, const MuxEntry *entry, GString *out)
{
    Clock *clock = state;
    clock->origin_ns = clock->started ? clock->origin_ns : MIN(entry->time_ns, 0);
    clock->started = true;
    const int64_t time_ns = MAX(entry->time_ns - clock->origin_ns, 0);
    unsigned loss = entry->time_ns < 0 ? MUX_LOSS_NEGATIVE_TIME : 0;

    g_autoptr(GString) comment = g_string_new(NULL);
    if (!entry->txn)
        g_string_printf(comment, "%s: ", mux_entry_kind_name(entry->kind));
    else if (mux_entry_count_chips(entry) == 1)
        g_string_printf(comment, "%s: ", entry->chip->name);
    mux_format_meaning_and_test_prohibited(entry, comment);
    if (!entry->txn) {
        put_packet(out, time_ns, NULL, comment->str);
        return loss;
    }

    mux_txn_print_wire(entry->txn, g_string_append(comment, comment->len ? " | " : ""));
    if (entry->txn->outcome == MUX_OUTCOME_DOUBTFUL) {
        put_packet(out, time_ns, NULL, comment->str);
        return loss | MUX_LOSS_DOUBTFUL;
    }
    loss |= entry->txn->time_unknown ? MUX_LOSS_UNKNOWN_TIME : 0;
    for (size_t i = 0; i < entry->txn->n_messages; i++) {
        const MuxMessage *message = &entry->txn->messages[i];
        loss |= message->headless || message->cut_bits ? MUX_LOSS_CUT_BYTE : 0;
        if (message->headless)
            continue;
        put_packet(out, time_ns, message, comment->str);
        g_string_assign(comment, "After a repeated START");
    }
    return loss;
}

const MuxEncoder mux_pcapng_encoder = {
    .extension = ".pcapng", .state_size = sizeof(Clock), .begin = write_header, .add = write_entry
};
