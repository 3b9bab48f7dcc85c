/* Measures the rise times of the lines, and the duration of the adapter's commands. These functions
 * send no START, so no chip is addressed. Each returns false only if the adapter fails. */
#pragma once

#include "ftdi/engine.h"

/* The longest rise that can be measured. */
#define MUX_LONGEST_RISE_NS 30000

typedef struct {
    MuxRise scl, sda;
    /* True if the adapter saw SCL low while it pulled SCL low, and saw both lines high after it
     * released them. If it is false, the rise times are not valid; mux_wiring_examine may find the
     * cause. */
    bool is_read_back;
} MuxLines;

/* Measures the rise times of SCL and SDA. It sends a STOP, and then clock pulses that all chips
 * ignore. It needs one USB round trip if the lines rise quickly, and otherwise two. Both lines must
 * be high before, and are released afterwards. */
bool mux_measure_lines(MuxEngine *engine, MuxLines *lines, GError **error);

/* Whether the lines rise fast enough for the speed `hz`. */
bool mux_lines_can_carry_speed(const MuxLines *lines, uint32_t hz);
/* Returns the highest of the usual bus speeds for which the lines rise fast enough. */
uint32_t mux_lines_find_top_speed(const MuxLines *lines);
/* Returns the error text, with its remedy, for lines that rise too slowly for the speed `hz`. Free
 * the result. */
char *mux_lines_explain_rise_is_too_slow(const MuxLines *lines, uint32_t hz);

/* The measured durations of the two MPSSE pin commands. They are timed by the computer's clock, so
 * a busy computer makes them seem too long. */
typedef struct {
    /* the duration of the command 0x80, which sets the pins; muxbench assumes
     * MUX_MPSSE_COMMAND_NS */
    uint32_t set_ns;
    /* the duration of the command 0x81, which reads the pins; muxbench assumes a third of that */
    uint32_t read_ns;
} MuxCommandTimes;

/* Measures how long the pin commands take. It does not change SCL or SDA, and takes about 50 ms. */
bool mux_measure_pin_command_times(MuxEngine *engine, MuxCommandTimes *times, GError **error);
