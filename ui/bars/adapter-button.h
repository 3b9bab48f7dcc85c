/* A button that shows the adapter in use and its clock rate. Its menu lists the other adapters and
 * the bus speeds. */
#pragma once

#include "model/adapter-list.h"

#include <adwaita.h>

#define MUX_TYPE_ADAPTER_BUTTON (mux_adapter_button_get_type())
G_DECLARE_FINAL_TYPE(MuxAdapterButton, mux_adapter_button, MUX, ADAPTER_BUTTON, AdwBin)

/* Creates the button. `connection` and `adapters` must live as long as the button. */
GtkWidget *mux_adapter_button_new(MuxConnection *connection, MuxAdapterList *adapters);
