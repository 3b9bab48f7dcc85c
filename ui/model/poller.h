/* Reads the devices: each one once when it joins the bench, then at the user's rate, and whenever
 * the user asks. Polls have a lower priority than all other work on the bus. It does not poll a
 * device that a pin holds off or in reset. Properties: "rate" (double, in Hz) and "paused"
 * (boolean), both writable; "active" (boolean): polls are really being sent, since it is not paused
 * and the adapter is open. Signals: "problems-changed"; "tick", each time that polls are due. */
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
/* Why the last read of `device` failed, or NULL. It is valid until "problems-changed". */
const char *mux_poller_get_problem(MuxPoller *self, const MuxDevice *device);
