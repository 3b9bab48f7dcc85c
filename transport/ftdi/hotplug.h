/* Detects when FTDI adapters are plugged in or unplugged. */
#pragma once

#include <gio/gio.h>

/* As MuxTransport's `watch`. */
void mux_hotplug_watch(void (*changed)(void *data), void *data, GCancellable *cancellable);
