/* Devices as a preset. Pure. */
#pragma once

#include "board/device.h"
#include "preset/preset.h"

/* Whether "all devices" includes this device, for a preset or a resend. It does not include a
 * memory, or plain registers that may be a memory. For those it adds a sentence to `notes`, which
 * must free it. */
bool mux_device_has_settings(const MuxDevice *device, GPtrArray *notes);

/* Adds `devices` (of MuxDevice) to a new preset, with their names, labels and known fields. The
 * switches that lead to them come first, with their neighbouring switches. A switch that is not in
 * `devices` is taken from `all`, with no fields. It fails if a device is a memory, if nothing is
 * known of a device, or if a switch is in neither list. */
bool mux_devices_add_to_preset(const GPtrArray *devices, const GPtrArray *all, MuxPreset *preset,
                               GError **error);
