/* Samples SCL and SDA with an FTDI adapter. It uses bit-bang mode, with every pin an input. */
#pragma once

#include "bench/transport.h"
#include "ftdi/link.h"

/* Implements MuxTransport's `listen`: it passes samples to `func` until it is cancelled. */
bool mux_sampler_listen(const char *adapter, MuxSampleFunc func, void *data,
                        GCancellable *cancellable, GError **error);

/* Samples for a moment, and measures the number of samples per second. This releases every pin, and
 * the serial engine must be set up again afterwards. Returns false only if the adapter fails. */
bool mux_sampler_measure_rate(MuxLink *link, uint32_t *rate, GError **error);
