/* Reads the Linux kernel's trace of I²C and SMBus transfers. For each transfer, the trace has its
 * messages, then the bytes that were read, and then one result. It has no acknowledges. */
#include "formats/input/events.h"
#include "formats/recordings/ftrace-line.h"
#include "formats/recordings/recordings.h"

#include <inttypes.h>

/* The flags of struct i2c_msg. */
#define FLAG_TEN_BIT 0x0010
#define FLAG_NO_START 0x4000
#define MAX_MESSAGES 256
#define KERNEL_PRINTS 64 /* bytes */
/* Linux's errno numbers, which may differ from those of the machine that reads the trace. */
#define LINUX_ENXIO 6
#define LINUX_EREMOTEIO 121

typedef struct {
    MuxTxn *txn;         /* the transfer that is being read, or NULL */
    uint64_t last_index; /* the number N from "#N" in the transfer's last message */
    /* maps each message number "#N" in the trace to its index in `txn` plus one; 0 if it was not
     * seen */
    size_t places[MAX_MESSAGES];
    bool is_smbus, has_reply;
    bool follows_i2c; /* true if the previous event was a plain I²C event, and not an SMBus event */
    /* true if the trace lacks some of the read bytes, or some of the written bytes */
    bool lacks_read, lacks_written;
} Transfer;

static char *set_outcome_and_get_error_note(MuxTxn *txn, const MuxFtraceEvent *result)
{
    const int64_t code = -result->result;
    if (result->has_time && !txn->time_unknown)
        txn->duration_ns = MAX(result->time_ns - txn->time_ns, 0);
    if (code <= 0 && (result->is_smbus || -code >= (int64_t)result->count)) {
        txn->outcome = MUX_OUTCOME_DONE;
        return NULL;
    }
    const bool refused = code == LINUX_ENXIO || code == LINUX_EREMOTEIO;
    txn->outcome = refused ? MUX_OUTCOME_NACK : MUX_OUTCOME_FAULT;
    txn->stop_unknown = refused;
    /* Older kernels trace an SMBus reply even if nothing was read. */
    if (result->is_smbus && txn->messages[txn->n_messages - 1].read)
        mux_message_resize(&txn->messages[txn->n_messages - 1], 0);
    return g_strdup_printf("The driver returned %" PRId64, result->result);
}

/* Ends the transfer, and passes it on. `result` is its result event, or NULL if the trace has
 * none. */
static void finish_transfer(MuxBusEvents *events, Transfer *transfer, const MuxFtraceEvent *result)
{
    g_autoptr(MuxTxn) txn = transfer->txn;
    if (!txn)
        return;
    txn->stop_unknown = !result;
    g_autofree char *note = result ? set_outcome_and_get_error_note(txn, result) : NULL;
    const bool is_short = transfer->lacks_read || transfer->lacks_written;
    mux_events_add_whole_txn(events, txn,
                             !note && is_short ? "The trace does not print all the bytes" : note);
    if (transfer->lacks_written)
        mux_events_add_gap(events, "The rest of that write is not in the trace");
    *transfer = (Transfer){ 0 };
}

static void begin_transfer(MuxBusEvents *events, Transfer *transfer, const MuxFtraceEvent *event)
{
    finish_transfer(events, transfer, NULL);
    transfer->txn = mux_txn_new();
    transfer->txn->time_ns = event->time_ns;
    transfer->txn->time_unknown = !event->has_time;
    transfer->is_smbus = event->is_smbus;
}

static void append_bytes(MuxMessage *message, const uint8_t *data, size_t length)
{
    g_autofree uint8_t *old = g_memdup2(message->data, message->length);
    const size_t kept = message->length;
    mux_message_resize(message, kept + length);
    if (old)
        memcpy(message->data, old, kept);
    memcpy(message->data + kept, data, length);
}

static void add_data(Transfer *transfer, MuxMessage *message, const MuxFtraceEvent *event,
                     size_t skipped)
{
    append_bytes(message, event->data + skipped, event->n_data - skipped);
    if (event->n_data < event->length)
        *(message->read ? &transfer->lacks_read : &transfer->lacks_written) = true;
}

/* Adds a message for the event's address. Returns the message to which the event's data belongs. */
static MuxMessage *add_address(MuxTxn *txn, const MuxFtraceEvent *event, bool read)
{
    if (!(event->flags & FLAG_TEN_BIT))
        return mux_txn_add(txn, (uint8_t)event->address, read, NULL, 0);
    const uint8_t high = 0x78 | (event->address >> 8 & 3), low = (uint8_t)event->address;
    MuxMessage *message = mux_txn_add(txn, high, false, &low, 1);
    return read ? mux_txn_add(txn, high, true, NULL, 0) : message;
}

static void read_message(MuxBusEvents *events, Transfer *transfer, const MuxFtraceEvent *event)
{
    const bool read = event->kind != MUX_FTRACE_WRITE;
    size_t *place = &transfer->places[event->index];
    /* In the trace, a "reply" line normally completes the read from an earlier line. If that
     * earlier line is missing, the reply starts a new transaction. */
    const bool is_awaited = event->kind == MUX_FTRACE_REPLY && transfer->txn && *place &&
                            transfer->txn->messages[*place - 1].read &&
                            !transfer->txn->messages[*place - 1].length;
    if (!is_awaited) {
        if (!transfer->txn || event->index <= transfer->last_index)
            begin_transfer(events, transfer, event);
        MuxTxn *txn = transfer->txn;
        if (!(event->flags & FLAG_NO_START) || !txn->n_messages || read ||
            txn->messages[txn->n_messages - 1].read)
            add_address(txn, event, read);
        *place = txn->n_messages;
        transfer->last_index = event->index;
    }
    if (event->kind == MUX_FTRACE_READ)
        return;
    add_data(transfer, &transfer->txn->messages[*place - 1], event, 0);
}

/* Starts the transaction of an SMBus call, with its addresses and its command byte. */
static void begin_smbus(MuxBusEvents *events, Transfer *transfer, const MuxFtraceEvent *event)
{
    const bool is_quick = g_str_equal(event->protocol, "QUICK");
    const bool is_byte = g_str_equal(event->protocol, "BYTE");
    const bool is_write = event->kind == MUX_FTRACE_WRITE;
    const bool starts_with_write = is_write || !(is_quick || is_byte);
    const bool ends_with_read = !is_write || strstr(event->protocol, "PROC_CALL");
    const uint8_t command = (uint8_t)event->command;
    begin_transfer(events, transfer, event);
    if (starts_with_write)
        append_bytes(add_address(transfer->txn, event, false), &command, is_quick ? 0 : 1);
    if (ends_with_read)
        add_address(transfer->txn, event, true);
}

static void read_smbus_message(MuxBusEvents *events, Transfer *transfer,
                               const MuxFtraceEvent *event)
{
    /* In the trace, a "reply" line normally completes the read from an earlier line. If that
     * earlier line is missing, the reply starts a new transaction. */
    const bool awaits_reply = transfer->follows_i2c || (transfer->is_smbus && !transfer->has_reply);
    if (event->kind != MUX_FTRACE_REPLY || !awaits_reply)
        begin_smbus(events, transfer, event);
    MuxTxn *txn = transfer->txn;
    if (!txn || !transfer->is_smbus || event->kind == MUX_FTRACE_READ)
        return;

    /* For an I²C block transfer, the trace shows a length byte before the data. That byte is not
     * sent on the bus, so it is skipped. */
    const size_t skipped = event->n_data && g_str_has_prefix(event->protocol, "I2C_BLOCK");
    transfer->has_reply = event->kind != MUX_FTRACE_WRITE;
    if (transfer->has_reply) {
        MuxMessage *last = &txn->messages[txn->n_messages - 1];
        if (last->read && !last->length)
            add_data(transfer, last, event, skipped);
    } else if (!g_str_equal(event->protocol, "QUICK") && !g_str_equal(event->protocol, "BYTE")) {
        add_data(transfer, &txn->messages[0], event, skipped);
    }
}

static bool is_valid_event(const MuxFtraceEvent *event)
{
    return event->is_sound && event->index < MAX_MESSAGES &&
           (!event->has_data || event->n_data == event->length ||
            (event->n_data == KERNEL_PRINTS && event->length > KERNEL_PRINTS));
}

static void read_event(MuxBusEvents *events, Transfer *transfer, const MuxFtraceEvent *event)
{
    /* On a bus with no SMBus hardware, the kernel traces each SMBus transfer a second time, as an
     * I²C transfer. */
    if (!event->is_smbus && transfer->is_smbus) {
        mux_txn_free(transfer->txn);
        *transfer = (Transfer){ 0 };
    }
    if (event->kind == MUX_FTRACE_RESULT)
        finish_transfer(events, transfer, event);
    else if (event->address > (event->flags & FLAG_TEN_BIT ? 0x3ffU : 0x7fU))
        mux_events_add_gap(events, "A message has an address that does not fit in 7 bits");
    else if (event->is_smbus)
        read_smbus_message(events, transfer, event);
    else
        read_message(events, transfer, event);
    transfer->follows_i2c = !event->is_smbus;
}

/* Reads all lines of the trace. In the first pass (the survey), transfers of different buses may
 * get mixed. That does no harm, because that pass only collects addresses. */
static void read_lines(MuxBusEvents *events, void *data)
{
    Transfer transfer = { 0 };
    MuxFtraceEvent event;
    for (char *line; (line = mux_events_next_line(events));) {
        if (!mux_ftrace_parse_line(line, &event)) {
            if (strstr(line, "[LOST ") && strstr(line, " EVENTS]")) {
                finish_transfer(events, &transfer, NULL);
                mux_events_add_gap(events, "The kernel lost events here");
            }
        } else if (!mux_events_select_bus(events, event.bus)) {
            continue;
        } else if (!is_valid_event(&event)) {
            mux_events_fail(events, "this event is incomplete, or its bytes do not match its "
                                    "length\nFix the line, or delete it.");
        } else if (!mux_events_is_first_pass(events)) {
            read_event(events, &transfer, &event);
        } else if (event.kind != MUX_FTRACE_RESULT) {
            mux_events_add_address(events, event.address & 0x7f, false, MUX_ACK_UNKNOWN);
        }
    }
    finish_transfer(events, &transfer, NULL);
}

static bool is_line_in_this_format(char *line)
{
    MuxFtraceEvent event;
    return g_str_has_prefix(line, "# tracer: ") || g_str_has_prefix(line, "cpus=") ||
           mux_ftrace_parse_line(line, &event);
}

static void read_file(MuxInfile *input)
{
    mux_events_read(input, MUX_ADDRESSES_7_BIT, read_lines, NULL);
}

const MuxReader mux_ftrace_reader = {
    .id = "ftrace",
    .name = "Linux ftrace",
    .recognize = is_line_in_this_format,
    .read = read_file,
};
