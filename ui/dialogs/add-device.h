/* The Add Device dialog. The user chooses a chip type from a searchable list, and enters where the
 * chip is. */
#pragma once

#include "board/device.h"
#include "model/commands.h"

#include <adwaita.h>

/* The function that adds the chosen device. The user has already agreed that it replaces any other
 * chip at its path. When it has finished, it must call `func` with `owner`, with an error if it
 * failed. */
typedef void (*MuxAddFunc)(void *data, MuxDevice *device, MuxResultFunc func, void *owner);

/* Shows the Add Device dialog. `devices` (a list of MuxDevice) are the devices that already exist.
 * If `path` is not NULL, the dialog starts with that path. */
void mux_add_device_show(GtkWidget *parent, MuxCatalog *catalog, GPtrArray *devices,
                         const MuxPath *path, MuxAddFunc add, void *data);
