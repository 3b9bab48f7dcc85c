/* A log's addresses, each with a button for every chip that it could be. The buttons use the action
 * "log.name-address" ((ss) path, chip id). An empty id asks for the list of all chips. */
#pragma once

#include "chip/catalog.h"
#include "log/store.h"

#include <gtk/gtk.h>

/* Returns a new widget for the log as it is now, or NULL if it would be empty. For a file, it lists
 * all addresses. For a live bus, it lists only the addresses that have no chip yet and fit a known
 * chip. */
GtkWidget *mux_log_addresses_new(MuxLog *log, MuxCatalog *catalog, bool is_file);
