/* The poller reads each device when it is added to the bench, then at the user's rate, and whenever
 * the user asks. Polls have a lower priority than all other work on the bus. A device that a pin
 * keeps off or in reset is not polled. The properties "rate" (double, in Hz) and "paused" (boolean)
 * are writable. "active" is true while polls are really being sent. The signals are
 * "problems-changed", and "tick" each time that polls are due. */
#pragma once

#include "model/connection.h"
#include "model/range-read.h"

#define MUX_TYPE_POLLER (mux_poller_get_type())
G_DECLARE_FINAL_TYPE(MuxPoller, mux_poller, MUX, POLLER, GObject)

/* Unref it. */
MuxPoller *mux_poller_new(MuxConnection *connection);
/* These two functions read at the user's request. They do nothing unless the adapter is open. */
void mux_poller_read(MuxPoller *self, MuxDevice *device, MuxReadFlags flags);
void mux_poller_read_registers(MuxPoller *self, MuxDevice *device, const MuxRangeRead *range);
/* Returns the error of the last read of `device`, or NULL. The text is valid until the next
 * "problems-changed" signal. */
const char *mux_poller_get_problem(MuxPoller *self, const MuxDevice *device);
