/* Stores the states of devices in a preset. These functions do no I/O. */
#pragma once

#include "board/device.h"
#include "preset/preset.h"

/* Whether "save all" and "resend all" should include this device. They skip a memory, and also a
 * chip with no description that may be a memory. For such a chip, a note for the user is added to
 * the array `notes`, which must free its items. */
bool mux_device_has_settings(const MuxDevice *device, GPtrArray *notes);

/* Adds `devices` (a list of MuxDevice) to a new preset, with their names, labels and known fields.
 * Before each device, it adds the bus switches that lead to it, and the other switches on those
 * segments. A switch that is not in `devices` is taken from `all`, with no fields. It fails if a
 * device is a memory, if a device's state is unknown, or if a switch is in neither list. */
bool mux_devices_add_to_preset(const GPtrArray *devices, const GPtrArray *all, MuxPreset *preset,
                               GError **error);
