/* Implements MuxTransport for all kinds of adapters. */
#pragma once

#include "bench/transport.h"

const MuxTransport *mux_get_transport_functions(void);

/* Checks that `adapter` has the form of an adapter's name, such as "ftdi:SERIAL". The adapter need
 * not be plugged in. */
bool mux_adapter_check_name(const char *adapter, GError **error);
