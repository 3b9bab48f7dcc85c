/* Measures on the adapter itself what FTDI's documents do not specify. No START is made, so no chip
 * is addressed. Each function returns false only if the adapter fails. */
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

/* Measures the rise times. It sends a STOP, and then clocks that no target listens to. It takes one
 * round trip if the lines rise at once, or else two. Both lines must be free before, and are
 * released afterwards. */
bool mux_measure_lines(MuxEngine *engine, MuxLines *lines, GError **error);

/* Whether the lines rise fast enough for the speed `hz`. */
bool mux_lines_can_carry_speed(const MuxLines *lines, uint32_t hz);
/* Returns the fastest of several usual speeds that the lines can carry. */
uint32_t mux_lines_find_top_speed(const MuxLines *lines);
/* For lines that cannot carry `hz`: the cause and the remedy. Free the result. */
char *mux_lines_describe_slowness(const MuxLines *lines, uint32_t hz);

/* The measured durations of the two MPSSE pin commands. They are timed by the computer's clock, so
 * a busy computer makes them seem too long. */
typedef struct {
    /* the command 0x80, which sets the pins; the transport assumes MUX_MPSSE_COMMAND_NS */
    uint32_t set_ns;
    /* the command 0x81, which reads the pins; the transport assumes a third of that */
    uint32_t read_ns;
} MuxCommandTimes;

/* Measures how long the pin commands take. It moves no line, and needs about 50 ms. */
bool mux_measure_pin_command_times(MuxEngine *engine, MuxCommandTimes *times, GError **error);
