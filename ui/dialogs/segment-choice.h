/* A dialog row for choosing a segment of the bus: the adapter's own wires, or a channel of a bus
 * switch. */
#pragma once

#include "board/device.h"

#include <adwaita.h>

/* Adds the row to `list`, with the segment `chosen` selected. `chosen` may be NULL. The row is
 * hidden if `devices` has no bus switch. */
GtkDropDown *mux_segment_choice_add(GtkListBox *list, const GPtrArray *devices,
                                    const MuxSegment *chosen);
MuxSegment mux_segment_choice_get(GtkDropDown *choice);
