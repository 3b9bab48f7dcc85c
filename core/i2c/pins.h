/* The spare pins of an adapter. D0 to D7 have the numbers 0 to 7, and C0 to C7 the numbers 8 to 15.
 * A set of pins is a mask with one bit for each number. */
#pragma once

#include "base/error.h"

#define MUX_N_ADAPTER_PINS 16
/* D0 to D2 are used for SCL and SDA. */
#define MUX_FIRST_SPARE_PIN 3

typedef enum {
    MUX_DRIVE_INPUT, /* the pin is not driven; an open-drain pin uses this for its high level */
    MUX_DRIVE_LOW,
    MUX_DRIVE_HIGH,
} MuxDrive;

/* Parses a pin name such as "D5" or "c6". For any other text it returns false, and sets no
 * error. */
bool mux_adapter_pin_parse(const char *text, uint8_t *number);
/* Returns a name such as "D5". The text is never freed. */
const char *mux_adapter_pin_name(uint8_t number);
/* Returns "input", "low" or "high". */
const char *mux_drive_name(MuxDrive drive);
