/* The window's connection to the bench of one adapter. Call its functions on the main thread; none
 * of them waits for the bus. While the window holds the adapter, other programs can join its bench.
 *
 * Properties:
 *   "speed"       writable; in Hz, or 0 for the speed in the board file
 *   "stretch"     writable; whether the adapter always waits for clock stretching
 *   "state", "simulated", "devices"
 *   "adapter", "label", "holder", "clock-hz"   the same as in MuxBenchInfo
 *
 * Signals. Their pointers are valid only during the call.
 *   "opened"                          an adapter has been opened
 *   "entry" (const MuxEntry *)        a new log row, from any program
 *   "applied" (const MuxApplied *)    a change was written, by any program
 *   "board-changed"                   another board file is open, or the open file has changed
 *   "pins-changed"                    a pin's state has changed; also sent after "board-changed"
 *   "step" (guint index)              the window's own sequence starts this step
 *   "progress" (const MuxProgress *)  the window's own work on a memory has advanced */
#pragma once

#include "bench/boards.h"
#include "model/job-queue.h"
#include "model/messages.h"

#define MUX_ADAPTER_DEFAULT "ftdi"
#define MUX_ADAPTER_SIMULATOR "sim"

#define MUX_TYPE_CONNECTION (mux_connection_get_type())
G_DECLARE_FINAL_TYPE(MuxConnection, mux_connection, MUX, CONNECTION, GObject)

typedef enum {
    MUX_CONNECTION_DISCONNECTED, /* the user has disconnected, or has not connected yet */
    MUX_CONNECTION_ABSENT,       /* the window connects as soon as the adapter can be opened */
    MUX_CONNECTION_CONNECTING,
    MUX_CONNECTION_OPEN,
    MUX_CONNECTION_LISTENING,
} MuxConnectionState;

/* `catalog` must outlive it. Before the last unref, disconnect and wait until it is idle. */
MuxConnection *mux_connection_new(const MuxTransport *transport, MuxCatalog *catalog,
                                  MuxMessages *messages);

/* Each of these takes effect after the jobs that were queued before it. */

/* With `may_simulate`, the simulator is opened if that adapter is not plugged in. */
void mux_connection_open(MuxConnection *self, const char *adapter, bool may_simulate);
/* Opens an absent adapter if it has come back. */
void mux_connection_retry(MuxConnection *self);
/* Closes the adapter because of `why`, and waits for it to come back. */
void mux_connection_close_after_fault(MuxConnection *self, const GError *why);
/* Releases the adapter for other programs. */
void mux_connection_disconnect(MuxConnection *self);
/* Starts or stops listening. A job that is queued during listening interrupts it, and the listening
 * starts again afterwards. */
void mux_connection_set_listening(MuxConnection *self, bool listening);
/* These get and set the spike filter for listening, as mux_bench_listen takes it. A change restarts
 * the listening. */
int mux_connection_get_spike_filter_ns(MuxConnection *self);
void mux_connection_set_spike_filter_ns(MuxConnection *self, int glitch_ns);
/* Sets the speed again, and updates the properties "devices" and "clock-hz". The clock depends on
 * the slowest device. */
void mux_connection_apply_bus_speed(MuxConnection *self);
/* Takes `job`. */
void mux_connection_queue(MuxConnection *self, const MuxJobClass *class, void *job);

/* Returns the cancellable that stops the running job, between two transactions. That job's `done`
 * must reset it. */
GCancellable *mux_connection_get_cancellable(MuxConnection *self);
bool mux_connection_is_idle(MuxConnection *self);

/* The connection owns everything that these functions return. */

MuxConnectionState mux_connection_get_state(MuxConnection *self);
/* `id` is the adapter that is in use or is being waited for. `label` is NULL until that adapter has
 * been opened. */
const MuxBenchInfo *mux_connection_get_info(MuxConnection *self);
/* Whether the simulator was opened only because no adapter was found. */
bool mux_connection_is_fallback_simulator(MuxConnection *self);
/* NULL on a real adapter. */
MuxSimulator *mux_connection_get_simulator(MuxConnection *self);
/* An array of MuxDevice: the bench's list, or the last one known if the adapter is closed. */
GPtrArray *mux_connection_get_devices(MuxConnection *self);
/* The board and its pins, or the last known if the adapter is closed. Never NULL. */
const MuxBoardView *mux_connection_get_board(MuxConnection *self);
const MuxTransport *mux_connection_get_transport(MuxConnection *self);
MuxCatalog *mux_connection_get_catalog(MuxConnection *self);
MuxMessages *mux_connection_get_messages(MuxConnection *self);

/* Whether the log row ends by writing data, and so is neither a read nor a probe. */
bool mux_entry_is_write(const MuxEntry *entry);
