/* Changes to the list of devices that other calls also use. */
#pragma once

#include "bench/calls/call.h"

/* Puts `device` on the list, with the switches that lead to it. It replaces any chip that would
 * answer together with it. Replacing a chip that the user named needs `replace`. */
bool mux_call_add_device_to_list(MuxCall *call, const MuxDevice *device, bool replace,
                                 GError **error);
/* Stores the labels of a change that was written, and its device's name if the device has none
 * yet. */
bool mux_call_store_name_and_labels(MuxCall *call, const MuxChange *change, bool replace_labels,
                                    GError **error);
