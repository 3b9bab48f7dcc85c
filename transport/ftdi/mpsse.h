/* Encodes the parts of an I²C transaction as commands for FTDI's serial engine (MPSSE). This file
 * does not use USB. */
#pragma once

#include "i2c/pins.h"

/* The masks for D0, D1 and D2 in a byte that was read from the pins. */
#define MUX_PIN_SCL 0x01
#define MUX_PIN_SDA_OUT 0x02
#define MUX_PIN_SDA_IN 0x04
#define MUX_PINS_SDA (MUX_PIN_SDA_OUT | MUX_PIN_SDA_IN)
#define MUX_PINS_ALL (MUX_PIN_SCL | MUX_PINS_SDA)

/* The command that sets the pins takes at least this long. Every wait is made by repeating that
 * command. */
#define MUX_MPSSE_COMMAND_NS 400
/* The estimated time that the chip needs for each byte of a command. It is a third of the time of
 * the three-byte command that sets the pins, which is the only one that has been measured. */
#define MUX_MPSSE_BYTE_NS (MUX_MPSSE_COMMAND_NS / 3)

/* A measured rise time: its lower and its upper limit, from releasing a line until it reads high.
 * Both are 0 if the line is already high at the earliest reading, after about 0.1 µs. */
typedef struct {
    uint32_t least_ns, most_ns;
} MuxRise;

typedef struct {
    uint32_t clock_hz; /* the real SCL rate */
    uint16_t divisor;
    /* the length of one clock phase, which is a third of a bit; SCL is high for one phase */
    uint32_t phase_ns;
    uint32_t period_ns, low_ns, data_hold_ns, data_setup_ns;
    uint32_t rise_ns; /* the time from releasing SCL to reading it */
    uint32_t high_ns; /* the time from reading SCL to pulling it low */
    uint32_t start_hold_ns, start_setup_ns, stop_setup_ns, bus_free_ns;
} MuxMpsseTiming;

/* Returns the fastest timing that meets the I²C specification for parts rated for `hz`. */
MuxMpsseTiming mux_timing_for_speed(uint32_t hz);
/* Returns the timing for the speed `hz`. If the lines rise too slowly to meet the I²C specification
 * at that speed, it returns a slower timing. */
MuxMpsseTiming mux_timing_for_rise_times(uint32_t hz, MuxRise scl, MuxRise sda);

/* A list of commands that is being built for the serial engine. */
typedef struct {
    GByteArray *commands;
    size_t n_replies;
    int64_t elapsed_ns; /* the minimum time that all commands so far take */
    /* the values of `elapsed_ns` at the last rising and falling edge of SCL */
    int64_t scl_rose_ns, scl_fell_ns;
    MuxMpsseTiming timing;
    bool open_drain;   /* true if the chip has an open-drain mode, in which a 1 releases the line */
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
/* Ends the list with a command that makes the chip send its replies at once. */
void mux_mpsse_end_command_list(MuxMpsse *mpsse);

/* Adds the commands that set up the engine and release both lines. They give two reply bytes; check
 * those with mux_mpsse_is_synchronized. */
void mux_mpsse_add_setup(MuxMpsse *mpsse);
bool mux_mpsse_is_synchronized(const uint8_t replies[2]);

/* Turns the clock divider on or off. Turn it on again before any command whose time matters to a
 * target. */
void mux_mpsse_add_divide_by_5(MuxMpsse *mpsse, bool is_on);

/* Adds commands that pull the lines in `low` low and release the others, for at least `ns`
 * nanoseconds. `low` has MUX_PIN_SCL, MUX_PIN_SDA_OUT, both or neither. Change only one line in
 * each call. */
void mux_mpsse_add_hold_line_levels(MuxMpsse *mpsse, uint8_t low, uint32_t ns);
/* Adds a command that reads the D pins. It gives one reply byte. */
void mux_mpsse_add_read_of_d_pins(MuxMpsse *mpsse);

/* Adds commands that drive one spare pin, and change no other pin. All later commands keep that
 * level. */
void mux_mpsse_add_drive_spare_pin(MuxMpsse *mpsse, uint8_t pin, MuxDrive drive);
/* Adds a command that reads C0 to C7. It gives one reply byte. */
void mux_mpsse_add_port_c_sample(MuxMpsse *mpsse);

/* Adds the first half of one clock pulse: it sets SDA while SCL is low, releases SCL, and reads the
 * pins. That gives one reply byte. The pulse is made from pin commands, because the engine's shift
 * commands cannot check SCL for clock stretching. */
void mux_mpsse_add_scl_rise(MuxMpsse *mpsse, bool sda);
/* Ends the clock pulse of mux_mpsse_add_scl_rise: it waits for SCL's high time, and pulls SCL low
 * again. */
void mux_mpsse_add_scl_fall(MuxMpsse *mpsse);

/* Adds commands that send the low seven bits of `byte`, clocked by the MPSSE engine itself. SCL is
 * low before and after them. */
void mux_mpsse_add_bits_out(MuxMpsse *mpsse, uint8_t byte);
/* Adds a shift command that reads seven bits. It gives one reply byte, whose top bit must be
 * ignored. */
void mux_mpsse_add_bits_in(MuxMpsse *mpsse);

/* Runs the engine's clock for the time of `n_bytes` bytes (at least 1). D0 and D1 are inputs
 * meanwhile, so the bus does not see those clocks. Both lines must be released. It gives one reply
 * for each byte, which must be ignored. */
void mux_mpsse_add_clocks_without_driving_bus(MuxMpsse *mpsse, uint16_t n_bytes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MuxMpsse, mux_mpsse_clear)
