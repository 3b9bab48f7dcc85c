/* Prints the list of devices as lines or as JSON, in the same way for every command. */
#pragma once

#include "../cli.h"

/* Returns the length of the longest name in `devices` (a list of MuxDevice). */
int mux_devices_get_longest_name_length(const GPtrArray *devices);
/* Prints one line for the device: its name (padded to `width` characters), its chip type and its
 * path. If the chip is powered off or in reset because of a pin, the line names that pin. */
void mux_device_print(const MuxDevice *device, int width);
/* Adds a JSON array with the key "devices", which has one object for each device. */
void mux_json_add_devices(GString *json, const GPtrArray *devices);
