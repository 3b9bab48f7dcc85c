/* Prints a pin's value as a line or as JSON, in the same way for every command. */
#pragma once

#include "../cli.h"

/* Prints "NAME=VALUE # D5 is high; sent". */
void mux_pin_print(const MuxPinState *pin);
/* Adds an object whose key is the pin's name. */
void mux_json_add_pin(GString *json, const MuxPinState *pin);
