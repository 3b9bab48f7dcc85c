/* The adapters that are plugged in. The list tells the connection when its adapter is plugged in or
 * unplugged. */
#pragma once

#include "model/connection.h"

#define MUX_TYPE_ADAPTER_LIST (mux_adapter_list_get_type())
G_DECLARE_FINAL_TYPE(MuxAdapterList, mux_adapter_list, MUX, ADAPTER_LIST, GObject)

/* Creates the list, and starts watching for adapters. Stop it before the last unref. */
MuxAdapterList *mux_adapter_list_new(MuxConnection *connection);
void mux_adapter_list_stop(MuxAdapterList *self);
/* Returns the adapters, as an array of MuxAdapter. It is valid until the main loop runs again. */
const GPtrArray *mux_adapter_list_get(MuxAdapterList *self);
