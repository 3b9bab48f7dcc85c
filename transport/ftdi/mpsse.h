/* The parts of an I²C transaction as commands for FTDI's serial engine. No USB here. */
#pragma once

#include "i2c/pins.h"

/* Bits of a sample of the pins: D0, D1 and D2. */
#define MUX_PIN_SCL 0x01
#define MUX_PIN_SDA_OUT 0x02
#define MUX_PIN_SDA_IN 0x04
#define MUX_PINS_SDA (MUX_PIN_SDA_OUT | MUX_PIN_SDA_IN)
#define MUX_PINS_ALL (MUX_PIN_SCL | MUX_PINS_SDA)

/* The command that sets the pins takes at least this long. Every wait is counted in such
 * commands. */
#define MUX_MPSSE_COMMAND_NS 400
/* The command that sets the pins has three bytes. No other command has been measured, so the time
 * of other commands is estimated from their length. */
#define MUX_MPSSE_BYTE_NS (MUX_MPSSE_COMMAND_NS / 3)

/* The least and the greatest possible time from releasing a line until it reads high. Both are 0 if
 * the line is already high at the earliest reading, after about 0.1 µs. */
typedef struct {
    uint32_t least_ns, most_ns;
} MuxRise;

typedef struct {
    uint32_t clock_hz; /* the true rate of SCL */
    uint16_t divisor;
    uint32_t phase_ns; /* one third of a bit time; SCL is high for one phase */
    uint32_t period_ns, low_ns, data_hold_ns, data_setup_ns;
    uint32_t rise_ns; /* the time from releasing SCL to reading it */
    uint32_t high_ns; /* the time from reading SCL to pulling it low */
    uint32_t start_hold_ns, start_setup_ns, stop_setup_ns, bus_free_ns;
} MuxMpsseTiming;

/* Returns the fastest timing that meets the I²C specification for parts rated for `hz`. */
MuxMpsseTiming mux_timing_for_speed(uint32_t hz);
/* Returns the timing for `hz`. It is slower if these rise times would violate a time of the I²C
 * table. */
MuxMpsseTiming mux_timing_for_rise_times(uint32_t hz, MuxRise scl, MuxRise sda);

/* Commands on their way to the engine. */
typedef struct {
    GByteArray *commands;
    size_t n_replies;
    int64_t elapsed_ns; /* the least time that all commands so far have taken */
    /* the times of the last clock's edges, on the scale of `elapsed_ns` */
    int64_t scl_rose_ns, scl_fell_ns;
    MuxMpsseTiming timing;
    bool open_drain;   /* the chip can drive a line low only, and release it for a 1 */
    uint8_t low_pins;  /* the pins that the last mux_mpsse_add_hold_line_levels pulled low */
    uint8_t high_pins; /* a mask of the output pins that are set to 1 */
    /* The directions and the values of the spare pins, one bit for each as in i2c/pins.h. A pin
     * that becomes an input keeps its last value bit. */
    uint16_t spare_outputs, spare_values;
} MuxMpsse;

void mux_mpsse_init(MuxMpsse *mpsse, bool open_drain, uint32_t hz);
void mux_mpsse_clear(MuxMpsse *mpsse);

/* Drops the commands so far and starts a new list, at the current timing. */
void mux_mpsse_begin_command_list(MuxMpsse *mpsse);
/* Makes the engine send its replies at once. */
void mux_mpsse_end_command_list(MuxMpsse *mpsse);

/* Sets up the engine and releases both lines. It adds two replies, which mux_mpsse_is_synchronized
 * checks. */
void mux_mpsse_add_setup(MuxMpsse *mpsse);
bool mux_mpsse_is_synchronized(const uint8_t replies[2]);

/* Turns the clock divider on or off. Turn it on again before any command whose time matters to a
 * target. */
void mux_mpsse_add_divide_by_5(MuxMpsse *mpsse, bool is_on);

/* Pulls `low` (MUX_PIN_SCL, MUX_PIN_SDA_OUT) low and releases the rest, for at least `ns`. Move one
 * line at a time. */
void mux_mpsse_add_hold_line_levels(MuxMpsse *mpsse, uint8_t low, uint32_t ns);
/* Adds a reading of the D pins, which gives one reply. */
void mux_mpsse_add_sample(MuxMpsse *mpsse);

/* Drives one spare pin, and changes no other pin. All later commands keep it so. */
void mux_mpsse_add_drive_spare_pin(MuxMpsse *mpsse, uint8_t pin, MuxDrive drive);
/* Adds a reading of C0 to C7, which gives one reply. */
void mux_mpsse_add_port_c_sample(MuxMpsse *mpsse);

/* The engine's own clocks cannot read SCL, so this function and the next make a clock from pin
 * commands. This one sets SDA while SCL is low, and releases SCL. It adds one reply: the levels of
 * the pins. */
void mux_mpsse_add_scl_rise(MuxMpsse *mpsse, bool sda);
/* Pulls SCL low again, a full high time after the reply of mux_mpsse_add_scl_rise. */
void mux_mpsse_add_scl_fall(MuxMpsse *mpsse);

/* Adds commands that send the low seven bits of `byte`, clocked by the MPSSE engine itself. SCL is
 * low before and after them. */
void mux_mpsse_add_bits_out(MuxMpsse *mpsse, uint8_t byte);
/* Reads seven bits with the engine's clock. It adds one reply, whose top bit has no meaning. */
void mux_mpsse_add_bits_in(MuxMpsse *mpsse);

/* Runs the engine's clock for `n_bytes` (at least 1) while D0 and D1 are inputs, so no target sees
 * it. Both lines must be released. It gives one meaningless reply for each byte. */
void mux_mpsse_add_clocks_without_driving_bus(MuxMpsse *mpsse, uint16_t n_bytes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxMpsse, mux_mpsse_clear)
