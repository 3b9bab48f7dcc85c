/* Functions that change the list of devices. Several kinds of calls use them. */
#pragma once

#include "bench/calls/call.h"

/* Adds `device` to the list, with the bus switches that lead to it. It replaces any chip that would
 * answer at the same address at the same time. If the user gave that chip a name, the call fails
 * unless `replace` is set. */
bool mux_call_add_device_to_list(MuxCall *call, const MuxDevice *device, bool replace,
                                 GError **error);
/* Call this after a change was written. It stores the change's labels. It also stores the device's
 * name, if the listed device has no name yet. */
bool mux_call_store_name_and_labels(MuxCall *call, const MuxChange *change, bool replace_labels,
                                    GError **error);
