/* The dialog that chooses a chip type from a searchable list, and says where the chip is. */
#pragma once

#include "board/device.h"
#include "model/commands.h"

#include <adwaita.h>

/* Called when the user has agreed that `device` replaces any other chip at its path. It must call
 * `func` with `owner` once the device has been added or refused. */
typedef void (*MuxAddFunc)(void *data, MuxDevice *device, MuxResultFunc func, void *owner);

/* `devices` (of MuxDevice) are those that are there already. `path`, if not NULL, is filled in. */
void mux_add_device_show(GtkWidget *parent, MuxCatalog *catalog, GPtrArray *devices,
                         const MuxPath *path, MuxAddFunc add, void *data);
