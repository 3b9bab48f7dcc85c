/* The dialog with the results of a scan. For each address that answered, it lists the chips that
 * could be there. */
#pragma once

#include "bench/bench.h"
#include "dialogs/add-device.h"

#include <adwaita.h>

/* Shows the dialog for `scans` (a list of MuxScan). `devices` are the devices that already exist.
 * `add` is called with `data` for each chip that the user adds. */
void mux_scan_show(GtkWidget *parent, MuxCatalog *catalog, GPtrArray *devices, const GArray *scans,
                   MuxAddFunc add, void *data);
