/* An FTDI adapter as a passive probe: bit-bang mode with every pin an input. */
#pragma once

#include "bench/transport.h"
#include "ftdi/link.h"

/* As MuxTransport's `listen`. */
bool mux_sampler_listen(const char *adapter, MuxSampleFunc func, void *data,
                        GCancellable *cancellable, GError **error);

/* Listens for a moment, and measures how many samples come in a second. It lets go of every pin,
 * and the engine needs a new setup afterwards. False only if the adapter fails. */
bool mux_sampler_measure_rate(MuxLink *link, uint32_t *rate, GError **error);
