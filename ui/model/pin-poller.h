/* Reads the input pins at the poller's rate, with a lower priority than all other work on the bus.
 * Properties: "reads-spare" (boolean, writable): with no board file, the adapter's spare pins are
 * shown and are read; "problem" (string): why the last read failed, or NULL. */
#pragma once

#include "model/poller.h"

#define MUX_TYPE_PIN_POLLER (mux_pin_poller_get_type())
G_DECLARE_FINAL_TYPE(MuxPinPoller, mux_pin_poller, MUX, PIN_POLLER, GObject)

/* Unref the result. */
MuxPinPoller *mux_pin_poller_new(MuxConnection *connection, MuxPoller *poller);
/* Reads them once, even while polling is paused. */
void mux_pin_poller_read(MuxPinPoller *self);
