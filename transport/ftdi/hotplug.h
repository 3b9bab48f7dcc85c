/* Detects when FTDI adapters are plugged in or unplugged. */
#pragma once

#include <gio/gio.h>

/* Implements MuxTransport's `watch`: it calls `changed` for each event, until it is cancelled. */
void mux_hotplug_watch(void (*changed)(void *data), void *data, GCancellable *cancellable);
