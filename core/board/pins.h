/* What is known of a pin, and what the pins of a board do to its chips. Pure. */
#pragma once

#include "board/board.h"

typedef enum {
    MUX_PIN_UNSET,   /* an output that is not driven, or an input that was not read */
    MUX_PIN_UNKNOWN, /* a write to it failed, or its expander's state is unknown */
    MUX_PIN_LOW,
    MUX_PIN_HIGH,
} MuxPinLevel;

/* A pin's state. It owns nothing: its texts are from g_intern_string. */
typedef struct {
    const char *name;  /* the board's name for it, or else `place` */
    const char *place; /* "D5" or "io.p00" */
    /* As muxctl prints it. A board's pin is "on", "off", "unset" or "unknown". An adapter's pin
     * with no board is "low", "high", "input" or "unknown". */
    const char *value;
    MuxPinLevel level;
    MuxSource source;
    bool is_input; /* the pin is an input, so `level` was read */
    bool is_alarm; /* the board calls the pin an alarm, and it is on */
    /* it is an adapter's pin, so it keeps its level only while a program holds the adapter */
    bool is_held;
} MuxPinState;

/* Whether the pin is on at that level: MUX_MAYBE unless the level is LOW or HIGH. */
MuxAnswer mux_pin_is_on(const MuxBoardPin *pin, MuxPinLevel level);
/* Returns how to drive the pin, to turn it on or off. */
MuxDrive mux_pin_get_drive(const MuxBoardPin *pin, bool is_on);
/* Whether the pin, at that level, keeps `device` without power or in reset. */
bool mux_pin_holds_device_off(const MuxBoardPin *pin, MuxPinLevel level,
                              const MuxBoardDevice *device);
/* Whether the pin powers or resets `device`. */
bool mux_pin_controls(const MuxBoardPin *pin, const MuxBoardDevice *device);
/* Returns the state of a board's pin that is at `level`. */
MuxPinState mux_pin_make_state(const MuxBoardPin *pin, MuxPinLevel level, MuxSource source);
/* Whether `pin` is in any exclusive group. */
bool mux_pin_is_exclusive(const MuxBoard *board, const MuxBoardPin *pin);
