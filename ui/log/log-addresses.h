/* Lists the addresses in a log. Each address has a button for every chip that could be there. The
 * buttons activate the GTK action "log.name-address", with the path and the chip's id. An empty id
 * opens the list of all chips. */
#pragma once

#include "chip/catalog.h"
#include "log/store.h"

#include <gtk/gtk.h>

/* Returns a new widget with the log's current addresses, or NULL if there is nothing to list. For a
 * file, it lists all addresses. For a live bus, it lists only those with no device yet, and only if
 * a known chip can have that address. */
GtkWidget *mux_log_addresses_new(MuxLog *log, MuxCatalog *catalog, bool is_file);
