#include "ftdi/transfer.h"

/* The maximum number of command bytes in one USB round trip. This limits the memory that they
 * need. */
#define MOST_COMMANDS (1 << 20)

/* The kinds of reply bytes. The kind decides which line levels are expected in the byte. */
typedef enum {
    REPLY_IDLE,    /* a sample of the pins, in which SCL and SDA should both be high */
    REPLY_STARTED, /* a sample of the pins, in which SCL should be high and SDA low */
    REPLY_CLOCK,   /* a sample of the pins, in which SCL should be high */
    REPLY_BITS,    /* seven bits of data */
} ReplyKind;

typedef struct {
    MuxEngine *engine;
    MuxMpsse *mpsse;
    MuxTransferMode mode;
    /* the result so far; sending stops at any result other than TRANSFER_DONE */
    MuxTransferResult result;
    GError **error;
    GByteArray *kinds;   /* the ReplyKind of each expected reply byte */
    GByteArray *replies; /* the reply bytes that were received so far */
    size_t n_good;       /* the number of replies before the first one with wrong levels */
    size_t n_sent; /* the number of items in `kinds` whose commands have been sent to the adapter */
    int64_t zero_ns; /* the wall-clock time at which the encoder's elapsed time was 0 */
} Transfer;

static void begin_round_trip(Transfer *self)
{
    mux_mpsse_begin_command_list(self->mpsse);
    self->zero_ns = g_get_real_time() * 1000 - self->mpsse->elapsed_ns;
}

static MuxTransferResult check_reply(ReplyKind kind, uint8_t reply)
{
    if (kind == REPLY_BITS)
        return MUX_TRANSFER_DONE;
    if (!(reply & MUX_PIN_SCL))
        return kind == REPLY_CLOCK ? MUX_TRANSFER_STRETCHED : MUX_TRANSFER_WRONG_SCL;
    if (kind != REPLY_CLOCK && (reply & MUX_PINS_SDA) != (kind == REPLY_IDLE ? MUX_PINS_SDA : 0))
        return MUX_TRANSFER_WRONG_SDA;
    return MUX_TRANSFER_DONE;
}

/* Sends the commands so far in one USB round trip, and checks the line levels in the replies. */
static void send_commands_and_check_replies(Transfer *self)
{
    if (self->result != MUX_TRANSFER_DONE)
        return;
    const MuxLink *link = self->engine->link;
    const bool answered =
        mux_engine_send_commands_and_get_replies(self->engine, self->error) != NULL;
    if (link->sent)
        self->n_sent = self->kinds->len;
    g_byte_array_append(self->replies, link->replies->data, link->replies->len);
    for (; self->n_good < MIN(self->replies->len, self->kinds->len); self->n_good++) {
        self->result =
            check_reply(self->kinds->data[self->n_good], self->replies->data[self->n_good]);
        if (self->result != MUX_TRANSFER_DONE)
            break;
    }
    if (!answered)
        self->result = MUX_TRANSFER_LINK_FAILED;
    begin_round_trip(self);
}

static void record_expected_reply_kind(Transfer *self, ReplyKind kind)
{
    g_byte_array_append(self->kinds, &(uint8_t){ kind }, 1);
}

/* Waits for the end of a clock stretch. The last reply showed SCL low; it is replaced with the
 * first reply that shows SCL high. */
static void wait_for_scl(Transfer *self)
{
    uint8_t *pins = &self->replies->data[self->n_good];
    if (!mux_engine_wait_for_scl(self->engine, pins, self->error))
        self->result = MUX_TRANSFER_LINK_FAILED;
    else
        self->result = *pins & MUX_PIN_SCL ? MUX_TRANSFER_DONE : MUX_TRANSFER_TIMED_OUT;
    begin_round_trip(self);
}

static void raise_scl(Transfer *self, MuxTxn *txn, bool sda)
{
    mux_mpsse_add_scl_rise(self->mpsse, sda);
    record_expected_reply_kind(self, REPLY_CLOCK);
    if (self->mode != MUX_TRANSFER_WAITING || self->result != MUX_TRANSFER_DONE)
        return;
    send_commands_and_check_replies(self);
    if (self->result == MUX_TRANSFER_STRETCHED) {
        txn->stretched = true;
        wait_for_scl(self);
    }
}

static void add_clock_pulse(Transfer *self, MuxTxn *txn, bool sda)
{
    raise_scl(self, txn, sda);
    if (self->result == MUX_TRANSFER_DONE)
        mux_mpsse_add_scl_fall(self->mpsse);
}

/* Adds one byte of a message. The byte with index 0 is the address. */
static void add_byte(Transfer *self, MuxTxn *txn, const MuxMessage *message, size_t index)
{
    const bool read = message->read && index > 0;
    const uint8_t address_byte = mux_message_get_address_byte(message);
    const uint8_t byte = index ? message->data[index - 1] : address_byte;
    add_clock_pulse(self, txn, read || byte & 0x80);
    /* In careful mode, send the queued commands now, to see whether the target stretches the clock.
     * This is done after the byte's first clock pulse, and not before it. Before it, the USB delay
     * would let a short stretch end unnoticed. If the target misses that one pulse, no harm is
     * done, because one pulse cannot complete a byte. */
    const bool is_first = index == 0 && message == txn->messages;
    const bool must_check_for_stretch =
        self->mode == MUX_TRANSFER_CAREFUL && !is_first && index <= MUX_TRANSFER_CAREFUL_BYTES;
    if (must_check_for_stretch || self->mpsse->commands->len > MOST_COMMANDS)
        send_commands_and_check_replies(self);
    if (self->result != MUX_TRANSFER_DONE)
        return;
    if (read) {
        mux_mpsse_add_bits_in(self->mpsse);
        record_expected_reply_kind(self, REPLY_BITS);
    } else {
        mux_mpsse_add_bits_out(self->mpsse, byte);
    }
    add_clock_pulse(self, txn, !read || index == message->length);
}

static void add_command_that_reads_pins(Transfer *self, ReplyKind kind)
{
    mux_mpsse_add_read_of_d_pins(self->mpsse);
    record_expected_reply_kind(self, kind);
}

static void add_message(Transfer *self, MuxTxn *txn, const MuxMessage *message)
{
    const MuxMpsseTiming *timing = &self->mpsse->timing;
    if (message == txn->messages) {
        add_command_that_reads_pins(self, REPLY_IDLE);
    } else {
        raise_scl(self, txn, true);
        if (self->result != MUX_TRANSFER_DONE)
            return;
        mux_mpsse_add_hold_line_levels(self->mpsse, 0, timing->start_setup_ns);
    }
    mux_mpsse_add_hold_line_levels(self->mpsse, MUX_PIN_SDA_OUT, timing->start_hold_ns);
    if (message == txn->messages)
        add_command_that_reads_pins(self, REPLY_STARTED);
    mux_mpsse_add_scl_fall(self->mpsse);
    for (size_t k = 0; k <= message->length; k++) {
        if (self->result != MUX_TRANSFER_DONE)
            break;
        add_byte(self, txn, message, k);
    }
}

/* Adds the commands for one transaction. The adapter has no timer, so the transaction's times are
 * calculated from the clock rate. */
static void add_txn(Transfer *self, MuxTxn *txn)
{
    txn->time_ns = self->zero_ns + self->mpsse->elapsed_ns;
    for (size_t i = 0; i < txn->n_messages; i++) {
        if (self->result != MUX_TRANSFER_DONE)
            break;
        add_message(self, txn, &txn->messages[i]);
    }
    if (self->result == MUX_TRANSFER_DONE)
        raise_scl(self, txn, false);
    if (self->result == MUX_TRANSFER_DONE) {
        mux_mpsse_add_hold_line_levels(self->mpsse, MUX_PIN_SDA_OUT,
                                       self->mpsse->timing.stop_setup_ns);
        mux_mpsse_add_hold_line_levels(self->mpsse, 0, self->mpsse->timing.bus_free_ns);
        add_command_that_reads_pins(self, REPLY_IDLE);
    }
    txn->duration_ns = MAX(self->zero_ns + self->mpsse->elapsed_ns - txn->time_ns, 0);
}

static size_t count_replies(const MuxTxn *txn)
{
    /* The pins are read before and after the START, before and after the STOP, and before each
     * repeated START. */
    size_t count = 4 + (txn->n_messages - 1);
    for (size_t i = 0; i < txn->n_messages; i++)
        count += 2 + txn->messages[i].length * (txn->messages[i].read ? 3 : 2);
    return count;
}

static MuxAck to_ack(uint8_t pins)
{
    return pins & MUX_PIN_SDA_IN ? MUX_ACK_NO : MUX_ACK_YES;
}

static void read_results(MuxTxn *txn, const uint8_t *replies)
{
    replies++; /* skips the reading of the lines before the START */
    for (size_t i = 0; i < txn->n_messages; i++) {
        MuxMessage *message = &txn->messages[i];
        replies += 2; /* skips the replies at the START, and at the first bit of the address */
        message->address_ack = to_ack(*replies++);
        for (size_t k = 0; k < message->length; k++) {
            const uint8_t top_bit = *replies++ & MUX_PIN_SDA_IN ? 0x80 : 0;
            if (message->read)
                message->data[k] = top_bit | (*replies++ & 0x7f);
            message->acks[k] = to_ack(*replies++);
        }
    }
    mux_txn_set_outcome_from_acks(txn);
}

MuxTransferResult mux_transfer_run(MuxEngine *engine, MuxTxn *const *txns, size_t count,
                                   MuxTransferMode mode, GError **error)
{
    g_return_val_if_fail(engine && txns, MUX_TRANSFER_LINK_FAILED);
    g_autoptr(GByteArray) kinds = g_byte_array_new();
    g_autoptr(GByteArray) replies = g_byte_array_new();
    Transfer self = { .engine = engine,
                      .mpsse = &engine->mpsse,
                      .mode = mode,
                      .result = MUX_TRANSFER_DONE,
                      .error = error,
                      .kinds = kinds,
                      .replies = replies };
    begin_round_trip(&self);
    for (size_t i = 0; i < count; i++) {
        if (self.result != MUX_TRANSFER_DONE)
            break;
        add_txn(&self, txns[i]);
    }
    send_commands_and_check_replies(&self);

    for (size_t i = 0, first = 0; i < count && first < self.n_sent; i++) {
        const size_t end = first + count_replies(txns[i]);
        txns[i]->outcome = MUX_OUTCOME_FAULT;
        if (end <= self.n_good)
            read_results(txns[i], replies->data + first);
        else if (first <= self.n_good && self.result == MUX_TRANSFER_STRETCHED)
            txns[i]->stretched = true;
        first = end;
    }
    return self.result;
}
