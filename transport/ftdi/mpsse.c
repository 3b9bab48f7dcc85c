#include "ftdi/mpsse.h"

enum {
    OP_BYTES_OUT = 0x11, /* out on the falling edge, in on the rising, top bit first */
    OP_BITS_OUT = 0x13,
    OP_BYTES_IN = 0x20,
    OP_BITS_IN = 0x22,
    OP_SET_PINS = 0x80,
    OP_GET_PINS = 0x81,
    OP_NO_LOOPBACK = 0x85,
    OP_SET_DIVISOR = 0x86,
    OP_SEND_NOW = 0x87,
    OP_DIVIDE_BY_5 = 0x8b,
    OP_THREE_PHASE = 0x8c,
    OP_NO_ADAPTIVE_CLOCK = 0x97,
    OP_DRIVE_ZERO_ONLY = 0x9e,
    OP_UNKNOWN = 0xaa,
    REPLY_UNKNOWN = 0xfa,
};

#define SCL MUX_PIN_SCL
#define SDA MUX_PIN_SDA_OUT
#define BASE_HZ 4000000 /* of three-phase bits, with divide-by-5 on */
#define NS_PER_S 1000000000
#define FALL_NS 300
#define N_LEVELS 3

#define EMIT(mpsse, ...) \
    emit(mpsse, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* Standard mode, Fast mode and Fast-mode Plus, in ns. Standard mode's 4.0 µs of SCL high gets the
 * full 1 µs of rise time on top; in the faster modes the rated clock sets the limit. */
static const struct {
    uint32_t hz, high, start_hold, start_setup, stop_setup, bus_free, rise;
} modes[] = {
    { 100000, 5000, 4000, 4700, 4000, 4700, 1000 },
    { 400000, 600, 600, 600, 600, 1300, 300 },
    { 1000000, 260, 260, 260, 260, 500, 120 },
};

static uint32_t divide_up(uint64_t dividend, uint64_t divisor)
{
    return (uint32_t)((dividend + divisor - 1) / divisor);
}

MuxTiming mux_timing_for(uint32_t hz)
{
    size_t m = 0;
    while (m + 1 < G_N_ELEMENTS(modes) && hz > modes[m].hz)
        m++;
    const uint32_t for_rate = divide_up(BASE_HZ, CLAMP(hz, 1000, modes[m].hz));
    const uint32_t for_high = divide_up(3ULL * BASE_HZ * modes[m].high, NS_PER_S);
    const uint32_t ratio = MAX(for_rate, for_high);
    /* A slow clock is chosen for slow wires, so no condition is shorter than a phase. */
    const uint32_t phase = ratio * (NS_PER_S / BASE_HZ) / 3;
    return (MuxTiming){
        .clock_hz = (BASE_HZ + ratio / 2) / ratio,
        .divisor = (uint16_t)(ratio - 1),
        .phase_ns = phase,
        .start_hold_ns = MAX(phase, modes[m].start_hold + FALL_NS),
        .start_setup_ns = MAX(phase, modes[m].start_setup + modes[m].rise),
        .stop_setup_ns = MAX(phase, modes[m].stop_setup + modes[m].rise),
        .bus_free_ns = MAX(phase, modes[m].bus_free + modes[m].rise),
    };
}

void mux_mpsse_init(MuxMpsse *mpsse, bool open_drain, uint32_t hz)
{
    *mpsse = (MuxMpsse){
        .commands = g_byte_array_new(),
        .timing = mux_timing_for(hz),
        .open_drain = open_drain,
    };
}

void mux_mpsse_clear(MuxMpsse *mpsse)
{
    g_clear_pointer(&mpsse->commands, g_byte_array_unref);
}

static void emit(MuxMpsse *mpsse, const uint8_t *command, guint length)
{
    g_byte_array_append(mpsse->commands, command, length);
    mpsse->elapsed_ns += MUX_MPSSE_COMMAND_NS;
}

void mux_mpsse_begin(MuxMpsse *mpsse)
{
    g_byte_array_set_size(mpsse->commands, 0);
    mpsse->n_replies = 0;
    mpsse->elapsed_ns = 0;
    EMIT(mpsse, OP_SET_DIVISOR, (uint8_t)mpsse->timing.divisor,
         (uint8_t)(mpsse->timing.divisor >> 8));
}

void mux_mpsse_end(MuxMpsse *mpsse)
{
    EMIT(mpsse, OP_SEND_NOW);
}

void mux_mpsse_add_setup(MuxMpsse *mpsse)
{
    EMIT(mpsse, OP_UNKNOWN);
    mpsse->n_replies += 2;
    EMIT(mpsse, OP_DIVIDE_BY_5);
    EMIT(mpsse, OP_NO_ADAPTIVE_CLOCK);
    EMIT(mpsse, OP_THREE_PHASE);
    EMIT(mpsse, OP_NO_LOOPBACK);
    if (mpsse->open_drain)
        EMIT(mpsse, OP_DRIVE_ZERO_ONLY, MUX_PINS_ALL, 0);
    mux_mpsse_add_hold(mpsse, 0, mpsse->timing.bus_free_ns);
}

bool mux_mpsse_is_in_step(const uint8_t replies[2])
{
    return replies[0] == REPLY_UNKNOWN && replies[1] == OP_UNKNOWN;
}

/* Without open drain a line is released by making its pin an input. A pin that was high keeps its
 * value bit meanwhile, or it would dip. */
void mux_mpsse_add_hold(MuxMpsse *mpsse, uint8_t low, uint32_t ns)
{
    const uint8_t outputs = mpsse->open_drain ? SCL | SDA : low;
    mpsse->high_pins = (mpsse->open_drain ? SCL | SDA : mpsse->high_pins) & ~low;
    for (uint32_t n = divide_up(MAX(ns, 1), MUX_MPSSE_COMMAND_NS); n > 0; n--)
        EMIT(mpsse, OP_SET_PINS, mpsse->high_pins, outputs);
}

void mux_mpsse_add_sample(MuxMpsse *mpsse)
{
    EMIT(mpsse, OP_GET_PINS);
    mpsse->n_replies++;
}

/* From SCL low to a free bus. */
static void add_stop(MuxMpsse *mpsse)
{
    mux_mpsse_add_hold(mpsse, SCL | SDA, mpsse->timing.phase_ns);
    mux_mpsse_add_hold(mpsse, SDA, mpsse->timing.stop_setup_ns);
    mux_mpsse_add_hold(mpsse, 0, mpsse->timing.bus_free_ns);
}

static void count_clocks(MuxMpsse *mpsse, int clocks)
{
    mpsse->elapsed_ns += 3LL * clocks * mpsse->timing.phase_ns;
}

/* The top `count` bits of `byte`. D1 keeps the last of them. */
static void shift_out(MuxMpsse *mpsse, uint8_t byte, uint8_t count)
{
    if (count == 8)
        EMIT(mpsse, OP_BYTES_OUT, 0, 0, byte);
    else
        EMIT(mpsse, OP_BITS_OUT, (uint8_t)(count - 1), byte);
    mpsse->high_pins = byte >> (8 - count) & 1 ? SDA : 0;
    count_clocks(mpsse, count);
}

static void write_byte(MuxMpsse *mpsse, uint8_t byte)
{
    if (!mpsse->open_drain)
        mux_mpsse_add_hold(mpsse, SCL | SDA, 0);
    if (!mpsse->open_drain && byte & 1) {
        /* The target acknowledges as soon as SCL falls, so the pull-up makes the last 1. */
        shift_out(mpsse, byte, 7);
        mux_mpsse_add_hold(mpsse, SCL, 0);
        shift_out(mpsse, 0xff, 1);
    } else {
        shift_out(mpsse, byte, 8);
        mux_mpsse_add_hold(mpsse, SCL, 0);
    }
    EMIT(mpsse, OP_BITS_IN, 0);
    count_clocks(mpsse, 1);
    mpsse->n_replies++;
}

static void read_byte(MuxMpsse *mpsse, bool acknowledge)
{
    EMIT(mpsse, OP_BYTES_IN, 0, 0);
    count_clocks(mpsse, 8);
    mpsse->n_replies++;
    if (!mpsse->open_drain && acknowledge)
        mux_mpsse_add_hold(mpsse, SCL | SDA, 0);
    shift_out(mpsse, acknowledge ? 0x00 : 0xff, 1);
    mux_mpsse_add_hold(mpsse, SCL, 0);
}

void mux_mpsse_add_txn(MuxMpsse *mpsse, const MuxTxn *txn)
{
    const MuxTiming *timing = &mpsse->timing;
    mux_mpsse_add_sample(mpsse);
    mux_mpsse_add_hold(mpsse, SDA, timing->start_hold_ns);
    mux_mpsse_add_sample(mpsse);
    for (size_t i = 0; i < txn->n_messages; i++) {
        const MuxMessage *message = &txn->messages[i];
        if (i > 0) {
            mux_mpsse_add_hold(mpsse, SCL, timing->phase_ns);
            mux_mpsse_add_hold(mpsse, 0, timing->start_setup_ns);
            mux_mpsse_add_hold(mpsse, SDA, timing->start_hold_ns);
        }
        /* This stands in for the third phase of a bit, which holds the data. */
        mux_mpsse_add_hold(mpsse, SCL | SDA, timing->phase_ns);
        write_byte(mpsse, (uint8_t)(message->address << 1 | message->read));
        for (size_t k = 0; k < message->length; k++) {
            if (message->read)
                read_byte(mpsse, k + 1 < message->length);
            else
                write_byte(mpsse, message->data[k]);
        }
    }
    add_stop(mpsse);
    mux_mpsse_add_sample(mpsse);
}

size_t mux_mpsse_count_replies(const MuxTxn *txn)
{
    size_t count = N_LEVELS;
    for (size_t i = 0; i < txn->n_messages; i++)
        count += 1 + txn->messages[i].length;
    return count;
}

/* The upper bits of a one-bit read are stale. */
static MuxAck to_ack(uint8_t reply)
{
    return reply & 1 ? MUX_ACK_NO : MUX_ACK_YES;
}

bool mux_mpsse_read_txn(const uint8_t *replies, MuxTxn *txn, MuxLevels *levels)
{
    *levels = (MuxLevels){
        .before = replies[0] & MUX_PINS_ALL,
        .started = replies[1] & MUX_PINS_ALL,
        .after = replies[mux_mpsse_count_replies(txn) - 1] & MUX_PINS_ALL,
    };
    if (levels->before != MUX_PINS_ALL || levels->started != SCL || levels->after != MUX_PINS_ALL)
        return false;
    replies += 2;
    for (size_t i = 0; i < txn->n_messages; i++) {
        MuxMessage *message = &txn->messages[i];
        message->address_ack = to_ack(*replies++);
        for (size_t k = 0; k < message->length; k++, replies++) {
            if (message->read)
                message->data[k] = *replies;
            message->acks[k] = to_ack(message->read ? k + 1 == message->length : *replies);
        }
    }
    mux_txn_settle(txn);
    return true;
}
