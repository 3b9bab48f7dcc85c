/* Polls the input pins at the poller's rate, with a lower priority than all other work on the bus.
 * If the writable boolean property "reads-spare" is set and no board file is open, it polls the
 * adapter's spare pins. The string property "problem" has the error of the last read, or NULL. */
#pragma once

#include "model/poller.h"

#define MUX_TYPE_PIN_POLLER (mux_pin_poller_get_type())
G_DECLARE_FINAL_TYPE(MuxPinPoller, mux_pin_poller, MUX, PIN_POLLER, GObject)

/* Unref the result. */
MuxPinPoller *mux_pin_poller_new(MuxConnection *connection, MuxPoller *poller);
/* Reads the pins once, even while polling is paused. */
void mux_pin_poller_read(MuxPinPoller *self);
