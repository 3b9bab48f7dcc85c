#include "ftdi/mpsse.h"

enum {
    /* sends bits, the most significant first; the data line changes on the falling clock edge */
    OP_BITS_OUT = 0x13,
    OP_BYTES_IN = 0x20,
    OP_BITS_IN = 0x22,
    OP_SET_PINS = 0x80,
    OP_GET_PINS = 0x81,
    OP_SET_C_PINS = 0x82,
    OP_GET_C_PINS = 0x83,
    OP_NO_LOOPBACK = 0x85,
    OP_SET_DIVISOR = 0x86,
    OP_SEND_NOW = 0x87,
    OP_NO_DIVIDE_BY_5 = 0x8a,
    OP_DIVIDE_BY_5 = 0x8b,
    OP_THREE_PHASE = 0x8c,
    OP_NO_ADAPTIVE_CLOCK = 0x97,
    OP_DRIVE_ZERO_ONLY = 0x9e,
    OP_UNKNOWN = 0xaa,
    REPLY_UNKNOWN = 0xfa,
};

#define SCL MUX_PIN_SCL
#define SDA MUX_PIN_SDA_OUT
/* the highest SCL frequency with three-phase clocking and divide-by-5 on */
#define BASE_HZ 4000000
#define NS_PER_S 1000000000
#define FALL_NS 300
#define DATA_SETUP_NS 250 /* the I²C data setup time of Standard mode, the longest of all modes */
#define FIRST_C_PIN 8

#define EMIT(mpsse, ...) \
    emit_command(mpsse, (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* The I²C timing limits for Standard mode, Fast mode and Fast-mode Plus, in ns. The adapter divides
 * each clock period into three equal phases, and SCL is released for one of them. In Standard mode,
 * that phase must cover the rise time and the minimum high time. In the faster modes, the top clock
 * rate sets its length. */
static const struct {
    uint32_t hz, phase, low, high, start_hold, start_setup, stop_setup, bus_free, rise;
} modes[] = {
    { .hz = 100000,
      .phase = 5000,
      .low = 4700,
      .high = 4000,
      .start_hold = 4000,
      .start_setup = 4700,
      .stop_setup = 4000,
      .bus_free = 4700,
      .rise = 1000 },
    { .hz = 400000,
      .phase = 600,
      .low = 1300,
      .high = 600,
      .start_hold = 600,
      .start_setup = 600,
      .stop_setup = 600,
      .bus_free = 1300,
      .rise = 300 },
    { .hz = 1000000,
      .phase = 260,
      .low = 500,
      .high = 260,
      .start_hold = 260,
      .start_setup = 260,
      .stop_setup = 260,
      .bus_free = 500,
      .rise = 120 },
};

static uint32_t divide_rounding_up(uint64_t dividend, uint64_t divisor)
{
    return (uint32_t)((dividend + divisor - 1) / divisor);
}

MuxMpsseTiming mux_timing_for_rise_times(uint32_t hz, MuxRise scl, MuxRise sda)
{
    size_t m = 0;
    while (m + 1 < G_N_ELEMENTS(modes) && hz > modes[m].hz)
        m++;
    const uint32_t capped_hz = MIN(hz, modes[m].hz);
    const uint32_t for_rate = divide_rounding_up(BASE_HZ, MAX(capped_hz, 1000));
    /* A clock period has three phases. One phase must be long enough for SDA to rise before SCL is
     * released, and for SCL to rise and stay high. */
    const uint32_t sda_ready_ns = sda.most_ns ? sda.most_ns + DATA_SETUP_NS : 0;
    const uint32_t least_phase = MAX(modes[m].high + scl.most_ns, sda_ready_ns);
    const uint32_t for_high =
        divide_rounding_up(3ULL * BASE_HZ * MAX(modes[m].phase, least_phase), NS_PER_S);
    const uint32_t ratio = MAX(for_rate, for_high);
    g_assert(ratio > 0); /* both divisions round up, so the ratio is at least 1 */
    /* The setup and hold times of START and STOP are made at least one clock phase long. They
     * therefore grow with a slower clock, which helps a bus whose lines rise slowly. */
    const uint32_t phase = ratio * (NS_PER_S / BASE_HZ) / 3;
    return (MuxMpsseTiming){
        .clock_hz = (BASE_HZ + ratio / 2) / ratio,
        .divisor = (uint16_t)(ratio - 1),
        .phase_ns = phase,
        .period_ns = ratio * (NS_PER_S / BASE_HZ),
        .low_ns = modes[m].low,
        .data_hold_ns = phase / 3,
        .data_setup_ns = MAX(2 * phase / 3, sda_ready_ns),
        /* I²C defines the rise time from 30% of the supply voltage. Here the line starts at 0 V, so
         * it needs a third more time than that. */
        .rise_ns = MAX(phase - modes[m].high, modes[m].rise * 4 / 3),
        .high_ns = modes[m].high,
        .start_hold_ns = MAX(phase, modes[m].start_hold + FALL_NS),
        .start_setup_ns = MAX(phase, modes[m].start_setup),
        .stop_setup_ns = MAX(phase, modes[m].stop_setup),
        .bus_free_ns = MAX(phase, modes[m].bus_free + MAX(modes[m].rise, sda.most_ns)),
    };
}

MuxMpsseTiming mux_timing_for_speed(uint32_t hz)
{
    return mux_timing_for_rise_times(hz, (MuxRise){ 0 }, (MuxRise){ 0 });
}

void mux_mpsse_init(MuxMpsse *mpsse, bool open_drain, uint32_t hz)
{
    *mpsse = (MuxMpsse){
        .commands = g_byte_array_new(),
        .timing = mux_timing_for_speed(hz),
        .open_drain = open_drain,
    };
}

void mux_mpsse_clear(MuxMpsse *mpsse)
{
    g_clear_pointer(&mpsse->commands, g_byte_array_unref);
}

static void emit_command(MuxMpsse *mpsse, const uint8_t *command, guint length)
{
    g_byte_array_append(mpsse->commands, command, length);
    mpsse->elapsed_ns += MUX_MPSSE_COMMAND_NS * length / 3;
}

void mux_mpsse_begin_command_list(MuxMpsse *mpsse)
{
    g_byte_array_set_size(mpsse->commands, 0);
    mpsse->n_replies = 0;
    EMIT(mpsse, OP_SET_DIVISOR, (uint8_t)mpsse->timing.divisor,
         (uint8_t)(mpsse->timing.divisor >> 8));
}

void mux_mpsse_end_command_list(MuxMpsse *mpsse)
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
    mux_mpsse_add_hold_line_levels(mpsse, 0, mpsse->timing.bus_free_ns);
}

bool mux_mpsse_is_synchronized(const uint8_t replies[2])
{
    return replies[0] == REPLY_UNKNOWN && replies[1] == OP_UNKNOWN;
}

void mux_mpsse_add_divide_by_5(MuxMpsse *mpsse, bool is_on)
{
    EMIT(mpsse, is_on ? OP_DIVIDE_BY_5 : OP_NO_DIVIDE_BY_5);
}

/* Adds commands that pull the lines in `low` low and release the others, for at least `ns`
 * nanoseconds. SCL is released by making its pin an input, because reading back an output pin may
 * not work. SDA is read on a separate pin, so its output pin becomes an input only on a chip with
 * no open-drain mode. A pin that becomes an input keeps its value bit at 1, to avoid a short low
 * pulse. The command sets all eight D pins, so it also repeats the levels of the spare pins. */
void mux_mpsse_add_hold_line_levels(MuxMpsse *mpsse, uint8_t low, uint32_t ns)
{
    const uint8_t outputs = mpsse->open_drain ? low | SDA : low;
    mpsse->low_pins = low;
    mpsse->high_pins = (mpsse->open_drain ? SCL | SDA : mpsse->high_pins) & ~low;
    for (uint32_t n = divide_rounding_up(MAX(ns, 1), MUX_MPSSE_COMMAND_NS); n > 0; n--)
        EMIT(mpsse, OP_SET_PINS, (uint8_t)(mpsse->high_pins | mpsse->spare_values),
             (uint8_t)(outputs | mpsse->spare_outputs));
}

void mux_mpsse_add_read_of_d_pins(MuxMpsse *mpsse)
{
    EMIT(mpsse, OP_GET_PINS);
    mpsse->n_replies++;
}

/* Adds the command that sets the values and directions of all pins in the port (D or C) that `pin`
 * belongs to. */
static void write_gpio_port_of_pin(MuxMpsse *mpsse, uint8_t pin)
{
    if (pin < FIRST_C_PIN)
        mux_mpsse_add_hold_line_levels(mpsse, mpsse->low_pins, 0);
    else
        EMIT(mpsse, OP_SET_C_PINS, (uint8_t)(mpsse->spare_values >> FIRST_C_PIN),
             (uint8_t)(mpsse->spare_outputs >> FIRST_C_PIN));
}

static uint16_t set_or_clear_bit(uint16_t bits, uint8_t pin, bool is_set)
{
    return (uint16_t)(is_set ? bits | 1U << pin : bits & ~(1U << pin));
}

/* The chip does not change a pin's value and its direction at exactly the same time. To avoid a
 * glitch, use two commands: set the value before the pin becomes an output, and keep the value when
 * it becomes an input. */
void mux_mpsse_add_drive_spare_pin(MuxMpsse *mpsse, uint8_t pin, MuxDrive drive)
{
    if (drive != MUX_DRIVE_INPUT) {
        mpsse->spare_values = set_or_clear_bit(mpsse->spare_values, pin, drive == MUX_DRIVE_HIGH);
        write_gpio_port_of_pin(mpsse, pin);
    }
    mpsse->spare_outputs = set_or_clear_bit(mpsse->spare_outputs, pin, drive != MUX_DRIVE_INPUT);
    write_gpio_port_of_pin(mpsse, pin);
}

void mux_mpsse_add_port_c_sample(MuxMpsse *mpsse)
{
    EMIT(mpsse, OP_GET_C_PINS);
    mpsse->n_replies++;
}

/* Returns how much longer SCL must stay low to meet its minimum low time. */
static int64_t get_remaining_scl_low_time_ns(const MuxMpsse *mpsse)
{
    return MAX(mpsse->scl_fell_ns + mpsse->timing.low_ns,
               mpsse->scl_rose_ns + mpsse->timing.period_ns) -
           mpsse->elapsed_ns;
}

void mux_mpsse_add_scl_rise(MuxMpsse *mpsse, bool sda)
{
    const uint8_t low = sda ? 0 : SDA;
    const int64_t left_ns = get_remaining_scl_low_time_ns(mpsse);
    mux_mpsse_add_hold_line_levels(mpsse, SCL | low,
                                   (uint32_t)MAX(left_ns, mpsse->timing.data_setup_ns));
    mpsse->scl_rose_ns = mpsse->elapsed_ns;
    /* The line starts to rise only when the first pin command has ended, so the wait needs one more
     * command. */
    mux_mpsse_add_hold_line_levels(
        mpsse, low, MUX_MPSSE_COMMAND_NS + mpsse->timing.rise_ns - MUX_MPSSE_BYTE_NS);
    mux_mpsse_add_read_of_d_pins(mpsse);
}

void mux_mpsse_add_scl_fall(MuxMpsse *mpsse)
{
    /* SCL stays high while the next command runs too, so the wait can be shorter by one command's
     * time. */
    if (mpsse->timing.high_ns > MUX_MPSSE_COMMAND_NS)
        mux_mpsse_add_hold_line_levels(mpsse, mpsse->low_pins,
                                       mpsse->timing.high_ns - MUX_MPSSE_COMMAND_NS);
    mpsse->scl_fell_ns = mpsse->elapsed_ns;
    mux_mpsse_add_hold_line_levels(mpsse, mpsse->low_pins | SCL, mpsse->timing.data_hold_ns);
}

/* Sets SCL and SDA before a command that shifts bits, and waits to meet the minimum low time of
 * SCL. The shift command starts with SCL low for one clock phase, so that phase is subtracted from
 * the wait. */
static void prepare_lines_for_shift_command(MuxMpsse *mpsse, uint8_t low)
{
    const int64_t left_ns =
        get_remaining_scl_low_time_ns(mpsse) + MUX_MPSSE_BYTE_NS - mpsse->timing.phase_ns;
    if (left_ns > 0 || low != mpsse->low_pins)
        mux_mpsse_add_hold_line_levels(mpsse, low, (uint32_t)MAX(left_ns, 0));
}

/* Adds the duration of a shift command with this many `clocks` to the elapsed time. */
static void add_clocks_to_elapsed_time(MuxMpsse *mpsse, int clocks)
{
    const int64_t phase_ns = mpsse->timing.phase_ns;
    mpsse->elapsed_ns += 3 * phase_ns * clocks;
    mpsse->scl_fell_ns = mpsse->elapsed_ns - MUX_MPSSE_COMMAND_NS - phase_ns;
    mpsse->scl_rose_ns = mpsse->scl_fell_ns - phase_ns;
}

/* Sends the top `count` bits of `bits`. Afterwards, D1 stays at the level of the last bit. */
static void shift_out(MuxMpsse *mpsse, uint8_t bits, uint8_t count)
{
    EMIT(mpsse, OP_BITS_OUT, (uint8_t)(count - 1), bits);
    mpsse->high_pins = bits >> (8 - count) & 1 ? SDA : 0;
    add_clocks_to_elapsed_time(mpsse, count);
}

void mux_mpsse_add_bits_out(MuxMpsse *mpsse, uint8_t byte)
{
    /* On a chip with no open-drain mode, the SDA pin (D1) must be made an output before it can send
     * bits. */
    prepare_lines_for_shift_command(mpsse, mpsse->open_drain ? mpsse->low_pins : SCL | SDA);
    if (!mpsse->open_drain && byte & 1) {
        /* If the last bit is 1, release SDA and do not drive it high. The target pulls SDA low for
         * its acknowledge as soon as SCL falls, and the two outputs would then be shorted. */
        shift_out(mpsse, (uint8_t)(byte << 1), 6);
        mux_mpsse_add_hold_line_levels(mpsse, SCL, 0);
        shift_out(mpsse, 0xff, 1);
    } else {
        shift_out(mpsse, (uint8_t)(byte << 1), 7);
    }
}

void mux_mpsse_add_bits_in(MuxMpsse *mpsse)
{
    prepare_lines_for_shift_command(mpsse, SCL);
    EMIT(mpsse, OP_BITS_IN, 7 - 1);
    add_clocks_to_elapsed_time(mpsse, 7);
    mpsse->n_replies++;
}

static void make_bus_pins_inputs(MuxMpsse *mpsse, uint8_t values)
{
    EMIT(mpsse, OP_SET_PINS, (uint8_t)(values | mpsse->spare_values),
         (uint8_t)mpsse->spare_outputs);
}

/* Adds clock cycles while the bus pins are inputs, so that nothing appears on the bus. The engine
 * needs the clock pin's value bit to be 0 at the start. That bit is cleared only after the pin has
 * become an input, or SCL could briefly go low. */
void mux_mpsse_add_clocks_without_driving_bus(MuxMpsse *mpsse, uint16_t n_bytes)
{
    make_bus_pins_inputs(mpsse, mpsse->high_pins);
    make_bus_pins_inputs(mpsse, 0);
    EMIT(mpsse, OP_BYTES_IN, (uint8_t)(n_bytes - 1), (uint8_t)((n_bytes - 1) >> 8));
    mpsse->n_replies += n_bytes;
    make_bus_pins_inputs(mpsse, mpsse->high_pins);
    mux_mpsse_add_hold_line_levels(mpsse, 0, 0);
}
