/* The dialog that chooses which spikes are ignored while the adapter listens. */
#pragma once

#include "model/connection.h"

#include <adwaita.h>

void mux_listen_options_show(GtkWidget *parent, MuxConnection *connection);
