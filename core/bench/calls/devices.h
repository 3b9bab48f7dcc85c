/* Changes of the list of devices that other calls make too. */
#pragma once

#include "bench/calls/call.h"

/* Puts `device` on the list, with the switches that lead to it, in place of any chip that would
 * answer with it. A chip that the user named gives up its place only with `replace`. */
bool mux_call_add(MuxCall *call, const MuxDevice *device, bool replace, GError **error);
/* After a change was written: keeps its labels, and its device's name if that has none yet. */
bool mux_call_keep_names(MuxCall *call, const MuxChange *change, bool replace_labels,
                         GError **error);
