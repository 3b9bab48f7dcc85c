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
    /* the adapter is missing or cannot be opened; the window connects as soon as it can be
     * opened */
    MUX_CONNECTION_ABSENT,
    MUX_CONNECTION_CONNECTING,
    MUX_CONNECTION_OPEN,
    MUX_CONNECTION_LISTENING,
} MuxConnectionState;

/* Creates a connection with no adapter. `catalog` must live as long as the connection. Before the
 * last unref, disconnect and wait until the connection is idle. */
MuxConnection *mux_connection_new(const MuxTransport *transport, MuxCatalog *catalog,
                                  MuxMessages *messages);

/* Each function below takes effect only after the jobs that are already queued. */

/* Opens the adapter. If it is not plugged in and `may_simulate` is set, the simulator is opened
 * instead. */
void mux_connection_open(MuxConnection *self, const char *adapter, bool may_simulate);
/* If the adapter is missing, tries to open it again. */
void mux_connection_retry(MuxConnection *self);
/* Closes the adapter because of the error `why`. The connection opens it again when it is back. */
void mux_connection_close_after_fault(MuxConnection *self, const GError *why);
/* Releases the adapter for other programs. */
void mux_connection_disconnect(MuxConnection *self);
/* Starts or stops listening. A job that is queued during listening interrupts it, and the listening
 * starts again afterwards. */
void mux_connection_set_listening(MuxConnection *self, bool listening);
/* These get and set the longest spike that listening ignores; see mux_bench_listen. Setting it
 * restarts the listening. */
int mux_connection_get_spike_filter_ns(MuxConnection *self);
void mux_connection_set_spike_filter_ns(MuxConnection *self, int glitch_ns);
/* Sets the bus speed again, and updates the properties "devices" and "clock-hz". Call it when the
 * devices change, because the slowest device limits the speed. */
void mux_connection_apply_bus_speed(MuxConnection *self);
/* Takes `job`. */
void mux_connection_queue(MuxConnection *self, const MuxJobClass *class, void *job);

/* Returns the cancellable that stops the running job between two transactions. The `done` function
 * of a cancelled job must reset it. */
GCancellable *mux_connection_get_cancellable(MuxConnection *self);
bool mux_connection_is_idle(MuxConnection *self);

/* The connection owns everything that these functions return. */

MuxConnectionState mux_connection_get_state(MuxConnection *self);
/* Returns the adapter's details. `id` is the adapter that is in use, or that the window is waiting
 * for. `label` is NULL until that adapter has been opened. */
const MuxBenchInfo *mux_connection_get_info(MuxConnection *self);
/* Whether the simulator was opened only because no adapter was found. */
bool mux_connection_is_fallback_simulator(MuxConnection *self);
/* Returns the controls of the simulator, or NULL if the adapter is a real one. */
MuxSimulator *mux_connection_get_simulator(MuxConnection *self);
/* Returns the bench's devices (a list of MuxDevice). If the adapter is closed, it returns the last
 * known list. */
GPtrArray *mux_connection_get_devices(MuxConnection *self);
/* Returns the board and its pins. If the adapter is closed, it returns the last known ones. It
 * never returns NULL. */
const MuxBoardView *mux_connection_get_board(MuxConnection *self);
const MuxTransport *mux_connection_get_transport(MuxConnection *self);
MuxCatalog *mux_connection_get_catalog(MuxConnection *self);
MuxMessages *mux_connection_get_messages(MuxConnection *self);

/* Whether the row's last message writes data. That is false for a read and for a probe. */
bool mux_entry_is_write(const MuxEntry *entry);
