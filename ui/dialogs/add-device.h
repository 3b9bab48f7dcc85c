/* The dialog that chooses a chip type from a searchable list, and says where the chip is. */
#pragma once

#include "board/device.h"

#include <adwaita.h>

/* The user has agreed that `device` replaces any other chip at its path. */
typedef void (*MuxAddFunc)(void *data, MuxDevice *device);

/* `devices` (of MuxDevice) are those that are there already. `path`, if not NULL, is filled in. */
void mux_add_device_show(GtkWidget *parent, MuxCatalog *catalog, GPtrArray *devices,
                         const MuxPath *path, MuxAddFunc add, void *data);
