/* A dialog's row that chooses a part of the bus: the adapter's own, or a bus switch's channel. */
#pragma once

#include "board/device.h"

#include <adwaita.h>

/* The row is hidden if `devices` has no bus switch. `chosen` may be NULL. */
GtkDropDown *mux_segment_choice_add(GtkListBox *list, const GPtrArray *devices,
                                    const MuxSegment *chosen);
MuxSegment mux_segment_choice_get(GtkDropDown *choice);
