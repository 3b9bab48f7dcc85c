/* The state of a board's pin, and its effect on the chips that it powers or resets. These functions
 * do no I/O. */
#pragma once

#include "board/board.h"

typedef enum {
    MUX_PIN_UNSET,   /* an output that is not driven, or an input that was not read */
    MUX_PIN_UNKNOWN, /* a write to it failed, or its expander's state is unknown */
    MUX_PIN_LOW,
    MUX_PIN_HIGH,
} MuxPinLevel;

/* A pin's state. It needs no freeing, because its texts are from g_intern_string. */
typedef struct {
    const char *name;  /* the pin's name in the board file; the same as `place` if it has none */
    const char *place; /* where the pin is, such as "D5" or "io.p00" */
    /* The word that muxctl prints for the pin. For a board's pin it is "on", "off", "unset" or
     * "unknown". With no board file it is "low", "high", "input" or "unknown". */
    const char *value;
    MuxPinLevel level;
    MuxSource source;
    bool is_input; /* the pin is an input, so `level` was read */
    bool is_alarm; /* true if the board file marks the pin as an alarm, and the pin is on */
    /* true for a pin of the adapter that is being driven; it keeps its level only while a program
     * has the adapter open */
    bool is_held;
} MuxPinState;

/* Whether `level` means "on" for this pin. The answer is MUX_MAYBE if the level is neither LOW nor
 * HIGH. */
MuxAnswer mux_pin_is_on(const MuxBoardPin *pin, MuxPinLevel level);
/* Returns the drive (low, high or released) that turns the pin on or off. */
MuxDrive mux_pin_get_drive(const MuxBoardPin *pin, bool is_on);
/* Whether `device` is powered off or in reset when this pin has the level `level`. */
bool mux_pin_holds_device_off(const MuxBoardPin *pin, MuxPinLevel level,
                              const MuxBoardDevice *device);
/* Whether the pin powers or resets `device`. */
bool mux_pin_controls(const MuxBoardPin *pin, const MuxBoardDevice *device);
/* Fills in a MuxPinState for a board's pin, given its electrical `level`. The state also has the
 * pin's name, and says whether that level means on or off. */
MuxPinState mux_pin_make_state_from_level(const MuxBoardPin *pin, MuxPinLevel level,
                                          MuxSource source);
/* Whether `pin` is in any exclusive group. */
bool mux_pin_is_exclusive(const MuxBoard *board, const MuxBoardPin *pin);
