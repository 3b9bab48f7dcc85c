/* Devices as a preset. Pure. */
#pragma once

#include "board/device.h"
#include "preset/preset.h"

/* Whether the device is among "all devices" for a preset, or for sending again. A memory is not,
 * nor are plain registers that may be one; for those a sentence for the user is added to `notes`,
 * which must free it. */
bool mux_device_has_settings(const MuxDevice *device, GPtrArray *notes);

/* Adds `devices` (of MuxDevice) to a new preset, with their names, labels and known fields. The
 * switches that lead to them, and those beside these, come first; one that is not among `devices`
 * is taken from `all`, with no fields. It fails if a device is a memory or nothing is known of it,
 * or if a switch is in neither list. */
bool mux_devices_add_to_preset(const GPtrArray *devices, const GPtrArray *all, MuxPreset *preset,
                               GError **error);
