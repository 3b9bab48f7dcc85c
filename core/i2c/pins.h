/* The spare pins of an adapter. A pin's number counts D0 to D7 as 0 to 7, and C0 to C7 as 8 to 15;
 * a set of pins has one bit for each. */
#pragma once

#include "base/error.h"

#define MUX_N_ADAPTER_PINS 16
/* D0 to D2 are the bus. */
#define MUX_FIRST_SPARE_PIN 3

typedef enum {
    MUX_DRIVE_INPUT, /* not driven; also the high level of an open-drain pin */
    MUX_DRIVE_LOW,
    MUX_DRIVE_HIGH,
} MuxDrive;

/* Reads "D5" or "c6". Returns false, with no error, for any other text. */
bool mux_adapter_pin_parse(const char *text, uint8_t *number);
/* Returns a name such as "D5". The text is never freed. */
const char *mux_adapter_pin_name(uint8_t number);
/* Returns "input", "low" or "high". */
const char *mux_drive_name(MuxDrive drive);
