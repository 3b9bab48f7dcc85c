/* Every kind of adapter, behind the one interface that the core declares. */
#pragma once

#include "bench/transport.h"

const MuxTransport *mux_get_transport_functions(void);

/* Whether `adapter` is a well-formed ADAPTER, plugged in or not. */
bool mux_adapter_check_name(const char *adapter, GError **error);
