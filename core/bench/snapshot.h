/* Devices as a preset. Pure. */
#pragma once

#include "board/device.h"
#include "preset/preset.h"

/* Adds `devices` (of MuxDevice) to a new preset, with their names, labels and known fields. The
 * switches that lead to them, and those beside these, come first; one that is not among `devices`
 * is taken from `all`, with no fields. It fails if nothing is known of a device, or if a switch is
 * in neither list. */
bool mux_devices_add_to_preset(const GPtrArray *devices, const GPtrArray *all, MuxPreset *preset,
                               GError **error);
